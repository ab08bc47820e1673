namespace PiLocator.Core.Location;

/// <summary>Solves several vehicles' legs as one, having first held each against the others.</summary>
/// <remarks>One fit of them all would take a leg that heard something else for mere noise, and say nothing.</remarks>
internal static class Pooling
{
    // A leg disagrees with a place that lies this far outside all of its own ellipses.
    private const double DisagreeingRadii = 2.5;

    public static MethodResult Search(Leg[] legs, LocateOptions options)
    {
        var alone = Array.ConvertAll(legs, leg => new RobustMethod([leg], options).Search());
        var sound = Enumerable.Range(0, legs.Length).Where(leg => !IsFaulty(alone[leg])).ToList();
        var leftOut = Enumerable.Range(0, legs.Length).Except(sound).Select(leg => (legs[leg], alone[leg].Reason!)).ToArray();
        if (sound.Count == 0)
            return alone[0] with { LeftOut = leftOut };

        var pooled = sound is [var only]
            ? alone[only]
            : new RobustMethod([.. sound.Select(leg => legs[leg])], options).Search();

        // A beacon that some leg sees moving may well be elsewhere in another.
        var moves = sound.Exists(leg => alone[leg].Candidates is [{ Velocity: not null }, ..]);
        if (!moves && sound.Exists(leg => Disagrees(alone[leg], pooled)))
            pooled = MethodResult.None(Reasons.NotOneBeacon);

        var outvoted = pooled.Reason == Reasons.NotOneBeacon ? sound.FindAll(leg => IsOutvoted(alone[leg], alone)) : [];
        return pooled with { LeftOut = leftOut, Disagreeing = outvoted.ConvertAll(leg => legs[leg]) };
    }

    // It is at odds with most of the other legs that give a place. Of two that differ, both are.
    private static bool IsOutvoted(MethodResult own, MethodResult[] all)
    {
        var others = Array.FindAll(all, other => !ReferenceEquals(other, own) && other.Candidates.Count > 0);
        return 2 * others.Count(other => Disagrees(own, other) && Disagrees(other, own)) > others.Length;
    }

    private static bool IsFaulty(MethodResult result) =>
        result.Reason?.Kind is ReasonKind.NotOneBeacon or ReasonKind.OtherCarrier or ReasonKind.WrongSampleRate;

    private static bool Disagrees(MethodResult own, MethodResult other) => own.Candidates.Count > 0
        && other.Candidates is [var best, ..]
        && own.Candidates.All(candidate => candidate.Ellipse95.Radii(best.Position - candidate.Position) > DisagreeingRadii);
}
