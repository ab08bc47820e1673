using PiLocator.Core.Geodesy;

namespace PiLocator.Core.Location.Robust;

/// <summary>The default method: search, fit every lead in full, and weigh the fits against each other and against no beacon.</summary>
internal sealed class RobustMethod(Leg[] legs, LocateOptions options)
{
    // Log odds that it takes to believe in a beacon at all, and in another carrier than the stated one.
    private const double Convincing = 6, ConvincingPerPing = 0.05, OtherCarrier = 15, CarrierTolerance = 0.04;

    // Log odds against a pitch that swings by itself. Without them no short track could ever convince.
    private const double UnlikelySwings = 8;

    private const double HeavyLeverage = 0.15;

    // The model is never quite the world, so log odds between hypotheses count only this much.
    private const double Humility = 0.6;

    private const double LeastProbability = 0.002, WidestShare = 0.7, HarmlessClutter = 0.45, MostClutter = 0.75;
    private const int MostCandidates = 4, MostShakes = 3;

    private static readonly int[] ShunnedCounts = [1, 3, 6];

    private readonly PlacePrior _prior =
        new([.. legs.SelectMany(leg => leg.Sightlines.Motions)], Array.ConvertAll(legs, leg => leg.Track), options);

    /// <summary>Searches everywhere.</summary>
    public Verdict Solve()
    {
        var survey = new Survey(legs, _prior, options);
        var leads = survey.Leads();
        var hypotheses = Fit(leads);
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
        return Fit([lead]) is [_, ..] hypotheses ? Judge(hypotheses) : Verdict.None(Reasons.NoPattern);
    }

    /// <summary>The leads fitted in full, best first.</summary>
    private List<Hypothesis> Fit(List<Lead> leads)
    {
        var (hypotheses, shaken) = (new List<Hypothesis>(), default(Hypothesis));
        for (var round = 0; round <= MostShakes && leads.Count > 0; round++)
        {
            hypotheses.AddRange(leads.Select(lead => new Hypothesis(legs, _prior, options, lead)).Where(fit => double.IsFinite(fit.LogEvidence)));
            hypotheses.Sort((a, b) => b.LogEvidence.CompareTo(a.LogEvidence));
            if (hypotheses.Count == 0 || hypotheses[0].LogEvidence < shaken?.LogEvidence + 1)
                break;

            // A false ping at the end of a track, or alone in a fade, bends the fit to itself and so seems true. Try without such.
            shaken = hypotheses[0];
            var (pillars, lead) = (shaken.Pillars(HeavyLeverage), shaken.ToLead());
            leads = [.. ShunnedCounts.Select(count => Math.Min(count, pillars.Count)).Distinct().Where(count => count > 0)
                .Select(count => lead with { Shunned = pillars[..count] })];
        }

        return hypotheses;
    }

    private static bool Convinces(Hypothesis hypothesis, double chance) =>
        hypothesis.UsedCount >= Leg.FewestPings && hypothesis.LogEvidence - chance > Convincing + ConvincingPerPing * hypothesis.UsedCount;

    // A pitch that drifts or swings by itself, or pings strewn evenly over their whole range.
    private double LogEvidenceOfNoBeacon()
    {
        var nowhere = new Lead(new double[PlacePrior.Size], new int[legs.Length], new double[legs.Length]);
        var drifting = new Hypothesis(legs, _prior, options, nowhere).LogEvidence;
        var swinging = new Hypothesis(legs, _prior, options, nowhere, Drift.Swinging).LogEvidence - UnlikelySwings;
        var strewn = legs.Sum(leg => -(leg.Count - 1) * Math.Log(leg.Hz.Max() - leg.Hz.Min() + 1) + Noise.LogChanceOfPitch);
        return Math.Max(Math.Max(drifting, swinging), strewn);
    }

    private Verdict Judge(List<Hypothesis> hypotheses)
    {
        var clouds = Cloud.Merge(Clouds(hypotheses)).SelectMany(cloud => cloud.EachSideOf(_prior.Footprint)).OrderByDescending(cloud => cloud.LogMass).ToList();
        var total = clouds.Sum(cloud => Math.Exp(cloud.LogMass - clouds[0].LogMass));
        var spots = clouds.Select(cloud => new Spot(cloud.Centre, Math.Exp(cloud.LogMass - clouds[0].LogMass) / total, cloud.Scatter.Ellipse))
            .TakeWhile(spot => spot.Probability >= LeastProbability).ToArray();
        if (spots is [var only])
            spots = [only with { Ellipse95 = clouds[0].Stretched() }];
        if (spots.Length is 0 or > MostCandidates || IsVague(spots[0]))
            return Verdict.None(Reasons.TooVague);

        var best = clouds[0].Hypothesis;
        if (best.Clutter > MostClutter)
            return Verdict.None(Reasons.Cluttered);

        // Among many false pings some always happen to fit, and flatter the place that chose them.
        var doubt = 1 + Math.Pow(Math.Max(best.Clutter - HarmlessClutter, 0) * 5, 2);
        var reason = spots.Length == 1 ? null : best.Signs.SequenceEqual(clouds[1].Hypothesis.Signs) ? Reasons.Mirror : Reasons.EitherSideband;
        var kept = spots.Sum(spot => spot.Probability);
        spots = Array.ConvertAll(spots, spot => new Spot(spot.Position, spot.Probability / kept, spot.Ellipse95.Scaled(doubt)));
        return new(spots.Length == 1 ? AnswerStatus.Fix : AnswerStatus.Ambiguous, reason, spots, best.Curves) { Depth = best.Fit.Parameters[2] };
    }

    private List<Cloud> Clouds(List<Hypothesis> hypotheses)
    {
        var (clouds, walked) = (new List<Cloud>(), new List<(Hypothesis Of, List<Bead> Beads)>());
        foreach (var hypothesis in hypotheses)
        {
            var logOdds = Humility * (hypothesis.LogEvidence - hypotheses[0].LogEvidence);
            if (logOdds < Math.Log(LeastProbability) - 4 || walked.Exists(valley => valley.Of.Signs.SequenceEqual(hypothesis.Signs)
                    && (valley.Of.UsedCount <= hypothesis.UsedCount || valley.Of.Fit.LogDeterminant < hypothesis.Fit.LogDeterminant + 1)
                    && valley.Beads.Exists(bead => bead.LogMass > logOdds - 4 && bead.Scatter.Radii(hypothesis.Place - bead.Place) < 1)))
                continue;

            var beads = new Valley(hypothesis, _prior).Beads().ConvertAll(bead => bead with { LogMass = bead.LogMass + logOdds });
            walked.Add((hypothesis, beads));
            clouds.AddRange(Cloud.Split(hypothesis, beads));
        }

        return clouds;
    }

    // An ellipse that gives neither a place nor a bearing is no answer.
    private bool IsVague(Spot spot) => !(spot.Ellipse95.SemiMajorM < 2 * Locator.FurthestM
        && spot.Ellipse95.SemiMinorM < WidestShare * Math.Max((spot.Position - _prior.Footprint.Centre).Length, _prior.Footprint.RadiusM));
}
