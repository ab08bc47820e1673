using PiLocator.Core.Geodesy;

namespace PiLocator.Core.Location.Robust;

/// <summary>The default method: search, fit every lead in full, and weigh the fits against each other and against no beacon.</summary>
internal sealed class RobustMethod(Leg[] legs, LocateOptions options)
{
    // Log odds that it takes to believe in a beacon at all, and in another carrier than the stated one.
    private const double Convincing = 6, ConvincingPerPing = 0.05, OtherCarrier = 15, CarrierTolerance = 0.04;

    // The model is never quite the world, so log odds between hypotheses count only this much.
    private const double Humility = 0.6;

    private const double LeastProbability = 0.002;
    private const int MostCandidates = 4;

    private readonly PlacePrior _prior =
        new([.. legs.SelectMany(leg => leg.Sightlines.Motions)], Array.ConvertAll(legs, leg => leg.Track), options);

    /// <summary>Searches everywhere.</summary>
    public Verdict Solve()
    {
        var survey = new Survey(legs, _prior, options);
        var leads = survey.Leads();
        var hypotheses = leads.Select(lead => new Hypothesis(legs, _prior, options, lead))
            .Where(hypothesis => double.IsFinite(hypothesis.LogEvidence)).OrderByDescending(hypothesis => hypothesis.LogEvidence).ToList();
        if (hypotheses.Count == 0)
            return Verdict.None(Reasons.NoPattern);

        var (best, chance) = (hypotheses[0], LogEvidenceOfNoBeacon());
        if (survey.AtAnyCarrier(leads[0]) is var other && Math.Abs(Math.Log(other.Scale)) > CarrierTolerance && other.Cost < leads[0].Cost - 2)
        {
            var rival = new Hypothesis(legs, _prior, options with { CarrierHz = options.CarrierHz * other.Scale }, other);
            if (rival.LogEvidence > best.LogEvidence + OtherCarrier && Convinces(rival, chance + OtherCarrier))
                return Verdict.None(Reasons.OtherCarrier(options.CarrierHz, other.Scale)) with { LogOdds = rival.LogEvidence - chance };
        }

        return Convinces(best, chance) ? Judge(hypotheses) with { LogOdds = best.LogEvidence - chance } : Verdict.None(Reasons.NoPattern);
    }

    /// <summary>Follows an earlier fix, with no search.</summary>
    public Verdict Follow(Vec3 place, double depth, ReceiverFit[] receivers)
    {
        var lead = new Lead(
            _prior.Numbers(place, depth), Array.ConvertAll(receivers, receiver => (int)receiver.Sideband),
            Array.ConvertAll(receivers, receiver => receiver.ClockErrorS));
        var hypothesis = new Hypothesis(legs, _prior, options, lead);
        return double.IsFinite(hypothesis.LogEvidence) ? Judge([hypothesis]) : Verdict.None(Reasons.NoPattern);
    }

    private static bool Convinces(Hypothesis hypothesis, double chance) =>
        hypothesis.UsedCount >= Leg.FewestPings && hypothesis.LogEvidence - chance > Convincing + ConvincingPerPing * hypothesis.UsedCount;

    // Either a pitch that wanders by itself, or pings strewn evenly over their whole range.
    private double LogEvidenceOfNoBeacon()
    {
        var wandering = new Hypothesis(legs, _prior, options, new(new double[PlacePrior.Size], new int[legs.Length], new double[legs.Length]));
        var strewn = legs.Sum(leg => -(leg.Count - 1) * Math.Log(leg.Hz.Max() - leg.Hz.Min() + 1) + Noise.LogChanceOfPitch);
        return Math.Max(wandering.LogEvidence, strewn);
    }

    private Verdict Judge(List<Hypothesis> hypotheses)
    {
        var clouds = Cloud.Merge(Clouds(hypotheses));
        var total = clouds.Sum(cloud => Math.Exp(cloud.LogMass - clouds[0].LogMass));
        var spots = clouds.Select(cloud => new Spot(cloud.Centre, Math.Exp(cloud.LogMass - clouds[0].LogMass) / total, cloud.Ellipse95()))
            .TakeWhile(spot => spot.Probability >= LeastProbability).ToArray();
        if (spots.Length is 0 or > MostCandidates || IsVague(spots[0]))
            return Verdict.None(Reasons.TooVague);

        var best = clouds[0].Hypothesis;
        var reason = spots.Length == 1 ? null : best.Signs.SequenceEqual(clouds[1].Hypothesis.Signs) ? Reasons.Mirror : Reasons.EitherSideband;
        var kept = spots.Sum(spot => spot.Probability);
        spots = Array.ConvertAll(spots, spot => spot with { Probability = spot.Probability / kept });
        return new(spots.Length == 1 ? AnswerStatus.Fix : AnswerStatus.Ambiguous, reason, spots, best.Curves) { Depth = best.Fit.Parameters[2] };
    }

    private List<Cloud> Clouds(List<Hypothesis> hypotheses)
    {
        var (clouds, walked) = (new List<Cloud>(), new List<(int[] Signs, List<Bead> Beads)>());
        foreach (var hypothesis in hypotheses)
        {
            var logOdds = Humility * (hypothesis.LogEvidence - hypotheses[0].LogEvidence);
            if (logOdds < Math.Log(LeastProbability) - 4 || walked.Exists(valley => valley.Signs.SequenceEqual(hypothesis.Signs)
                    && valley.Beads.Exists(bead => bead.LogMass > logOdds - 4 && bead.Scatter.Radii(hypothesis.Place - bead.Place) < 1)))
                continue;

            var beads = Valley.Of(hypothesis, _prior).ConvertAll(bead => bead with { LogMass = bead.LogMass + logOdds });
            walked.Add((hypothesis.Signs, beads));
            clouds.AddRange(Cloud.Split(hypothesis, beads));
        }

        return clouds;
    }

    // An ellipse that gives neither a place nor a bearing is no answer.
    private bool IsVague(Spot spot) => !(spot.Ellipse95.SemiMajorM < Locator.FurthestM
        && spot.Ellipse95.SemiMinorM < 0.4 * Math.Max((spot.Position - _prior.Footprint.Centre).Length, _prior.Footprint.RadiusM));
}
