namespace PiLocator.Core.Guidance;

/// <summary>A turn as it is said.</summary>
internal enum Cue
{
    Ahead,
    Left,
    Right,
    Back,
}

internal static class Cues
{
    /// <summary>A pilot holds a course to ten degrees, but a road or a path bends by more.</summary>
    private const double FastAheadDeg = 10, SlowAheadDeg = 25;

    /// <summary>Beyond this no side road will do, and to a pilot either way round is about as short.</summary>
    private const double BehindDeg = 135;

    /// <summary>A cue outlasts its own range by this much, so that it does not flicker at the edge.</summary>
    private const double HysteresisDeg = 12;

    /// <param name="isSlow">A car, a drone or a walker, which can turn back on the spot.</param>
    public static Cue For(Turn turn, bool isSlow, Cue? before)
    {
        var size = Math.Abs(turn.Deg);
        double Slack(Cue cue) => before == cue ? HysteresisDeg : 0;

        if (size <= (isSlow ? SlowAheadDeg : FastAheadDeg) + Slack(Cue.Ahead))
            return Cue.Ahead;
        if (size < BehindDeg - Slack(Cue.Back))
            return turn.Deg < 0 ? Cue.Left : Cue.Right;
        if (isSlow)
            return Cue.Back;
        if (before is Cue.Left or Cue.Right && size > 180 - HysteresisDeg)
            return before.Value;
        return turn.Deg < 0 ? Cue.Left : Cue.Right;
    }

    public static string Words(this Cue cue) => cue switch
    {
        Cue.Ahead => "Straight on",
        Cue.Left => "Turn left",
        Cue.Right => "Turn right",
        _ => "Turn back",
    };
}
