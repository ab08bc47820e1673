using PiLocator.Core.Location.Fit;
using PiLocator.Core.Location.Model;

namespace PiLocator.Core.Location;

/// <summary>Weighs a beacon at rest against one that moves.</summary>
internal static class MotionSelection
{
    // Motion counts from these posterior log odds, one in four. Under them the ellipse is that of a beacon at rest, or else
    // every short hunt would be widened by a motion that nothing shows.
    private const double LeastLogOdds = -1.1;

    // The GPS's own error wanders, and so seems to move the beacon: by this many of its sigmas, once in a hundred hunts.
    private const double GpsWanderSigmas = 4.3;

    // A hypothesis this far behind in log evidence is not summed over its levels, which gain or lose only a few.
    private const double Negligible = 14;

    // The times from which a beacon that was at rest may have moved; also its last few steps of pitch within these.
    // Motion sets off a burst of steps, of which the first counts.
    private static readonly double[] LateStartsS = [-15, -30, -60, -120, -240];
    private const int MostStepStarts = 3;
    private const double StepsApartS = 15;

    // With this share of echoes, a shorter spell from another place is likelier a reflector's.
    private const double ManyEchoes = 0.03, LongestEchoS = 100;

    /// <summary>The hypotheses that share the posterior, best first.</summary>
    /// <param name="atRest">Settled, and best first; at least one.</param>
    public static List<Marginal> Beacons(Solve solve, List<Hypothesis> atRest)
    {
        var mostAtRest = atRest[0].LogEvidence;
        var negligible = Negligible * atRest[0].Shadowing.Temperature;
        var resting = atRest.FindAll(hypothesis => hypothesis.LogEvidence > mostAtRest - negligible);
        var moving = Moving(solve, resting);
        var most = moving.Select(hypothesis => hypothesis.LogEvidence).Append(mostAtRest).Max();

        var beacons = Summed(resting);
        var moved = Summed(moving);
        if (moved.Exists(move => beacons.TrueForAll(rest => move.LogEvidence - rest.LogEvidence > LeastLogOdds)))
            beacons.AddRange(moved);
        return [.. beacons.OrderByDescending(beacon => beacon.LogEvidence)];

        List<Marginal> Summed(List<Hypothesis> hypotheses) => hypotheses
            .FindAll(hypothesis => hypothesis.LogEvidence > most - negligible)
            .ConvertAll(hypothesis => new Marginal(solve, hypothesis));
    }

    private static List<Hypothesis> Moving(Solve solve, List<Hypothesis> resting)
    {
        var timesS = solve.Legs.SelectMany(leg => leg.TimesS).Order().ToArray();
        var atRest = resting.ConvertAll(rest => rest.TunePath());
        var entrants = resting.SelectMany((rest, i) => Hinted(rest, atRest[i], [MovingPath.Throughout(solve.Prior, timesS)]))
            .ToList();

        // A late start is lost in a path through the whole hunt. A slow one hides in the drift, and a fast one passes for a
        // step of the pitch, which leaves no hint.
        var best = resting[0];
        var earliestS = Math.Max(LateStartsS[^1], timesS[0] / 2);
        var latestS = best.Shadowing.EchoShare > ManyEchoes ? -LongestEchoS : LateStartsS[0] / 2;
        entrants.AddRange(Hinted(best, atRest[0], LateStartsS.Where(IsLate).Select(From)));
        var stepsS = best.Legs.SelectMany(leg => leg.BeforeStepsS).Where(IsLate).Order().ToArray();
        var firstsS = stepsS.Where((stepS, i) => i == 0 || stepS - stepsS[i - 1] > StepsApartS);
        entrants.AddRange(firstsS.TakeLast(MostStepStarts).Select(stepS => OnPath(best, From(stepS))));
        return Contest.Settle(solve, entrants, best.LogEvidence)
            .FindAll(hypothesis => hypothesis.TravelM > GpsWanderSigmas * solve.GpsSigmaM);

        bool IsLate(double startS) => startS >= earliestS && startS <= latestS;

        MovingPath From(double startS) => MovingPath.From(startS, solve.Prior, timesS);
    }

    // The path that fits best with the noise and the weights as they stand, if it beats staying at rest.
    private static IEnumerable<Hypothesis> Hinted(Hypothesis rest, double restLogLikelihood, IEnumerable<MovingPath> paths) =>
        paths.Select(path => OnPath(rest, path)).Select(moving => (Moving: moving, Hint: moving.TunePath() - restLogLikelihood))
            .Where(tried => tried.Hint > 0).OrderByDescending(tried => tried.Hint).Take(1).Select(tried => tried.Moving);

    private static Hypothesis OnPath(Hypothesis rest, MovingPath path) => rest.With(path, path.LogPriorOdds);
}
