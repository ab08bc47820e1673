using PiLocator.Core.Location.Fit;
using PiLocator.Core.Location.Model;
using PiLocator.Core.Location.Search;

namespace PiLocator.Core.Location;

/// <summary>Weighs the best beacon against a wrong carrier or sample rate, against several beacons, and against none.</summary>
internal sealed class ModelSelection(Solve solve)
{
    // A place is given only at these log odds on one beacon, 100 to 1.
    private const double ConvincingLogOdds = 4.6;

    // The prior against another hunt's beeps, and against transmitters that take turns: one hunt in fifty.
    private const double ForeignLogOdds = -4;

    // The prior against a wrong carrier is steep, because the search for it is not paid for in the evidence. A wrong sample
    // rate has paid about 6 already, in the clock's prior.
    private const double WrongCarrierLogOdds = -15, WrongRateLogOdds = -2;

    // No crystal and no slipping sound card is this far off; 44.1 kHz taken for 48 is 8%.
    private const double MostClockRate = 0.02;

    // A fit must rest on more pings than it has unknowns: the place, the pitch, its slope and the clock.
    private const double FewestDirect = 7;

    /// <summary>The log odds on one beacon, and why no place can be given, if none can.</summary>
    /// <param name="atRest">The best hypothesis at rest.</param>
    public (double LogOdds, Reason? Refusal) Judge(Marginal best, Hypothesis atRest)
    {
        var beacon = best.LogEvidence;
        var stray = solve.Legs.Sum(work => -work.Leg.Count * Math.Log(work.Leg.Pitches.SpanHz));
        var drifting = LogEvidence(new(solve, Drift.Warming), beacon);
        var swinging = LogEvidence(new(solve, Drift.Swinging, ForeignLogOdds), beacon);

        // A moving beacon can mimic several at rest, and its fit then shows their steps best.
        var takingTurns = new[] { atRest, best.Hypothesis }.Distinct().Max(start => TakingTurns(start, beacon));
        var foreign = Math.Max(swinging, takingTurns);
        var logOdds = beacon - Math.Max(Math.Max(stray, drifting), foreign);
        var isTelling = best.Hypothesis.DirectCount >= FewestDirect;
        if (logOdds > ConvincingLogOdds && isTelling)
            return (logOdds, WrongSetting(best));

        var reason = stray > Math.Max(drifting, foreign) ? Reasons.Cluttered
            : foreign > Math.Max(drifting, beacon) ? Reasons.NotOneBeacon
            : !solve.Legs.Any(work => work.Leg.Turns) ? Reasons.NoTurnYet
            : logOdds > 0 ? Reasons.TooVague
            : Reasons.NoPattern;
        return (Math.Min(logOdds, 0), reason);
    }

    /// <summary>The guess at another carrier or sample rate that beats the best beacon, fitted; else null.</summary>
    public Marginal? BetterSetting(Marginal best, IEnumerable<InitialGuess> rivals)
    {
        var leader = best;
        foreach (var guess in rivals)
        {
            var logOdds = guess.CarrierRatio == 1 ? WrongRateLogOdds : WrongCarrierLogOdds;
            var hypothesis = new Hypothesis(solve, BeaconPath.AtRest(solve.Prior), guess, logOdds);
            if (Settled(hypothesis, leader.LogEvidence) is { } rival && rival.LogEvidence > leader.LogEvidence)
                leader = rival;
        }

        return leader == best ? null : leader;
    }

    private Reason? WrongSetting(Marginal best)
    {
        var rate = best.ClockRates.MaxBy(Math.Abs);
        var carrierRatio = best.Hypothesis.Guess!.CarrierRatio;
        return Math.Abs(rate) > MostClockRate ? Reasons.WrongSampleRate(1 + rate)
            : carrierRatio != 1 ? Reasons.OtherCarrier(solve.Options.CarrierHz, carrierRatio)
            : null;
    }

    private double TakingTurns(Hypothesis start, double toBeat)
    {
        var firstS = solve.Legs.Min(work => work.TimesS[0]);
        var path = new TakingTurnsPath(solve.Prior, firstS, start.Legs.SelectMany(leg => leg.BeforeStepsS));
        if (!path.AreTurns)
            return double.NegativeInfinity;

        var turns = start.With(path, ForeignLogOdds);
        var logEvidence = LogEvidence(turns, toBeat);
        return path.AreSeveral(turns.Parameters) ? logEvidence : double.NegativeInfinity;
    }

    // One that is given up early lies too far behind for the rest of its rise to matter.
    private double LogEvidence(Hypothesis hypothesis, double toBeat) =>
        Settled(hypothesis, toBeat)?.LogEvidence ?? hypothesis.LogEvidence;

    /// <summary>Null if it was given up.</summary>
    private Marginal? Settled(Hypothesis hypothesis, double toBeat) =>
        Contest.Settle(solve, [hypothesis], toBeat) is [] ? null : new Marginal(solve, hypothesis);
}
