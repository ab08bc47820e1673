using PiLocator.Core.Geodesy;

namespace PiLocator.Core.Location.Robust;

/// <summary>The default method: search, fit each lead in full, and weigh the fits against each other and no beacon.</summary>
internal sealed class RobustMethod(Leg[] legs, LocateOptions options)
{
    // Log odds that it takes to believe in a beacon at all. They rise with the pings, as a model's small faults add up.
    private const double LeastConvincing = 6, ConvincingPerPing = 0.05, MostConvincing = 20;

    // Log odds against a pitch that swings by itself. Without them no short track could ever convince.
    private const double UnlikelySwings = 8;

    // Log odds that it takes to believe in another carrier than the stated one, and the least difference that counts.
    private const double OtherCarrier = 15, CarrierTolerance = 0.04;

    private const double HeavyLeverage = 0.15, MisleadingClutter = 0.12, BesideS = 6;
    private const int MostShakes = 3;

    private static readonly int[] ShunnedCounts = [1, 3, 6];

    private readonly PlacePrior _prior =
        new([.. legs.SelectMany(leg => leg.Sightlines.Motions)], Array.ConvertAll(legs, leg => leg.Track), options);

    /// <summary>Searches everywhere.</summary>
    public Verdict Solve()
    {
        var survey = new Survey(legs, _prior, options, shunned: []);
        var leads = survey.Leads();
        if (Fit(leads) is not [var best, ..] hypotheses)
            return Verdict.None(Reasons.NoPattern);

        var chance = LogEvidenceOfNoBeacon();
        if (survey.AtAnyCarrier(leads[0]) is { } other && Math.Abs(Math.Log(other.Scale)) > CarrierTolerance)
        {
            var rival = new Hypothesis(legs, _prior, options with { CarrierHz = options.CarrierHz * other.Scale }, other);
            var reason = Reasons.OtherCarrier(options.CarrierHz, other.Scale);
            if (rival.LogEvidence > best.LogEvidence + OtherCarrier && Convinces(rival, chance + OtherCarrier))
                return Verdict.None(reason) with { LogOdds = rival.LogEvidence - chance };
        }

        return Convinces(best, chance)
            ? Judge(hypotheses) with { LogOdds = best.LogEvidence - chance }
            : Verdict.None(Reasons.NoPattern);
    }

    /// <summary>Follows an earlier fix, with no search.</summary>
    public Verdict Follow(Vec3 place, double depth, ReceiverFit[] receivers)
    {
        var lead = new Lead(
            _prior.Numbers(place, depth), Array.ConvertAll(receivers, receiver => (int)receiver.Sideband),
            Array.ConvertAll(receivers, receiver => receiver.ClockErrorS));
        return Fit([lead]) is [_, ..] hypotheses ? Judge(hypotheses) : Verdict.None(Reasons.NoPattern);
    }

    private Verdict Judge(List<Hypothesis> hypotheses) => new Jury(_prior, new(legs, _prior, options)).Judge(hypotheses);

    private static bool Convinces(Hypothesis hypothesis, double chance) => hypothesis.UsedCount >= Leg.FewestPings
        && hypothesis.LogEvidence - chance > Math.Min(LeastConvincing + ConvincingPerPing * hypothesis.UsedCount, MostConvincing);

    /// <summary>The leads fitted in full, best first. The best is shaken for as long as that turns up a better one.</summary>
    private List<Hypothesis> Fit(List<Lead> leads)
    {
        var (hypotheses, toBeat) = (new List<Hypothesis>(), double.NegativeInfinity);
        for (var shakes = 0; ; shakes++)
        {
            hypotheses.AddRange(leads.Select(lead => new Hypothesis(legs, _prior, options, lead)));
            hypotheses.RemoveAll(hypothesis => !double.IsFinite(hypothesis.LogEvidence));
            hypotheses.Sort((a, b) => b.LogEvidence.CompareTo(a.LogEvidence));
            if (hypotheses is not [var best, ..] || best.LogEvidence < toBeat || shakes == MostShakes)
                return hypotheses;
            (leads, toBeat) = (Shake(best), best.LogEvidence + 1);
        }
    }

    // A false ping at the end of a track, or alone in a fade, bends the fit to itself and so seems true. These leads do without.
    private List<Lead> Shake(Hypothesis hypothesis)
    {
        var (pillars, lead) = (hypothesis.Pillars(HeavyLeverage), hypothesis.ToLead());
        var leads = ShunnedCounts.Select(count => Math.Min(count, pillars.Count)).Distinct().Where(count => count > 0)
            .Select(count => lead with { Shunned = pillars[..count] }).ToList();
        if (leads.Count == 0 || hypothesis.Clutter < MisleadingClutter)
            return leads;

        // Where false pings are common, one may shield another beside it, and they may have misled the survey too.
        var (first, timesS) = (pillars[0], legs[pillars[0].Leg].TimesS);
        var beside = Enumerable.Range(0, timesS.Length).Where(ping => Math.Abs(timesS[ping] - timesS[first.Ping]) < BesideS);
        Pillar[] shunned = [.. leads[^1].Shunned, .. beside.Select(ping => first with { Ping = ping })];
        var others = new Survey(legs, _prior, options, shunned).Leads(hopelessCost: double.PositiveInfinity);
        return [.. leads, .. others.Append(lead).Select(other => other with { Shunned = shunned })];
    }

    // A pitch that drifts or swings by itself, or pings strewn evenly over their whole range.
    private double LogEvidenceOfNoBeacon()
    {
        var nowhere = new Lead(new double[PlacePrior.Size], new int[legs.Length], new double[legs.Length]);
        var drifting = new Hypothesis(legs, _prior, options, nowhere).LogEvidence;
        var swinging = new Hypothesis(legs, _prior, options, nowhere, Drift.Swinging).LogEvidence - UnlikelySwings;
        var strewn = legs.Sum(leg => Noise.LogChanceOfPitch - (leg.Count - 1) * Math.Log(leg.Pitches.RangeHz + 1));
        return Math.Max(Math.Max(drifting, swinging), strewn);
    }
}
