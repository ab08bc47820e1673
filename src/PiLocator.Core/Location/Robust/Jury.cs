namespace PiLocator.Core.Location.Robust;

/// <summary>Turns fitted hypotheses into candidates, and says whether they make a fix.</summary>
internal sealed class Jury(PlacePrior prior, SecondThoughts secondThoughts)
{
    // The model is never quite the world, so log odds between hypotheses count only this much.
    private const double Humility = 0.6;

    // A lesser place is not mentioned; and a hypothesis this much lighter again, as a log, is not even walked.
    private const double LeastProbability = 0.002, Negligible = 4;

    // Shares of false pings: above the first the ellipse is widened, and above the second there is no answer.
    private const double HarmlessClutter = 0.45, MostClutter = 0.75, DoublingClutter = 0.2;

    private const double ClearDb = 7.5, DoubtPerDb = 0.11, MostFaintDoubt = 0.35;

    // An ellipse wider than this share of its distance gives neither a place nor a bearing.
    private const double WidestShare = 0.7;

    private const int MostCandidates = 4;

    /// <param name="hypotheses">At least one, best first.</param>
    public Verdict Judge(List<Hypothesis> hypotheses)
    {
        var clouds = Cloud.Merge(Clouds(hypotheses)).SelectMany(cloud => cloud.EachSideOf(prior.Footprint)).ToList();
        clouds.Sort((a, b) => b.LogMass.CompareTo(a.LogMass));
        var (best, mostLogMass) = (clouds[0].Hypothesis, clouds[0].LogMass);
        var total = clouds.Sum(Weight);
        clouds.RemoveAll(cloud => !(Weight(cloud) >= LeastProbability * total));
        if (clouds.Count is 0 or > MostCandidates)
            return Verdict.None(Reasons.TooVague);
        if (best.Clutter > MostClutter)
            return Verdict.None(Reasons.Cluttered);

        var spots = clouds is [var only]
            ? [Fix(only, Humility * (best.LogEvidence - hypotheses[0].LogEvidence))]
            : clouds.ConvertAll(cloud =>
                new Spot(cloud.Centre, Weight(cloud) / clouds.Sum(Weight), cloud.Scatter.Ellipse.Scaled(Doubt(best))));
        if (!IsSharp(spots[0]))
            return Verdict.None(Reasons.TooVague);

        var reason = clouds is not [_, var second, ..] ? null
            : !best.SharesSigns(second.Hypothesis) ? Reasons.EitherSideband
            : Reasons.Mirror;
        var status = reason is null ? AnswerStatus.Fix : AnswerStatus.Ambiguous;
        return new(status, reason, spots, best.Curves) { Depth = best.ToLead().Depth };

        double Weight(Cloud cloud) => Math.Exp(cloud.LogMass - mostLogMass);
    }

    // The hunter acts on a lone candidate, so its ellipse also takes in the second thoughts, each by its evidence.
    // They are cases of the same explanation, not rivals to it, so their odds count in full.
    private Spot Fix(Cloud cloud, double ownLogOdds)
    {
        var best = cloud.Hypothesis;
        var beads = from other in secondThoughts.About(best)
                    let logOdds = other.LogEvidence - best.LogEvidence
                    where logOdds > Math.Log(LeastProbability) - Negligible
                    from bead in new Valley(other, prior).Beads()
                    select bead with { LogMass = bead.LogMass + logOdds + ownLogOdds };
        var whole = cloud.With(beads);
        return new(whole.Centre, 1, whole.Stretched().Scaled(Doubt(best)));
    }

    // Among many false pings some always happen to fit, and flatter the place that chose them. So do the peaks of noise that
    // a detector takes for faint beeps, since it looks for them where it expects one.
    private static double Doubt(Hypothesis best)
    {
        var faintDb = ClearDb - best.Curves.Max(curve => curve.Leg.Pitches.UsualDb ?? ClearDb);
        return (1 + Math.Pow(Math.Max(best.Clutter - HarmlessClutter, 0) / DoublingClutter, 2))
            * (1 + Math.Clamp(DoubtPerDb * faintDb, 0, MostFaintDoubt));
    }

    private List<Cloud> Clouds(List<Hypothesis> hypotheses)
    {
        var (clouds, walked) = (new List<Cloud>(), new List<(Hypothesis Of, List<Bead> Beads)>());
        foreach (var hypothesis in hypotheses)
        {
            var logOdds = Humility * (hypothesis.LogEvidence - hypotheses[0].LogEvidence);
            if (logOdds < Math.Log(LeastProbability) - Negligible || walked.Exists(valley => Covers(valley.Of, valley.Beads)))
                continue;

            var beads = new Valley(hypothesis, prior).Beads().ConvertAll(bead => bead with { LogMass = bead.LogMass + logOdds });
            walked.Add((hypothesis, beads));
            clouds.AddRange(Cloud.Split(hypothesis, beads));

            // One that does without some pings may lie in another's valley, and yet have a far wider one of its own.
            bool Covers(Hypothesis other, List<Bead> beads) => other.SharesSigns(hypothesis)
                && (other.UsedCount <= hypothesis.UsedCount || other.Fit.LogDeterminant < hypothesis.Fit.LogDeterminant + 1)
                && beads.Exists(bead => bead.LogMass > logOdds - Negligible
                    && bead.Scatter.Radii(hypothesis.Place - bead.Place) < 1);
        }

        return clouds;
    }

    private bool IsSharp(Spot spot)
    {
        var distanceM = Math.Max((spot.Position - prior.Footprint.Centre).Length, prior.Footprint.RadiusM);
        return spot.Ellipse95.SemiMajorM < 2 * Locator.FurthestM && spot.Ellipse95.SemiMinorM < WidestShare * distanceM;
    }
}
