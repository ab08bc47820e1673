using PiLocator.Core.Guidance;
using PiLocator.Core.Location;
using PiLocator.Simulation;
using PiLocator.Simulation.Vehicles;

namespace PiLocator.Benchmarks;

/// <summary>From the same starts, how soon a pilot who obeys the advice has a 25 m ellipse, beside one who manoeuvres at random.</summary>
internal static class GuidanceBenchmark
{
    private const double WantedM = 25, GlanceS = 4, PatienceS = 900;

    public static void Run(string[] arguments)
    {
        var draws = arguments.Flag("--draws", 30);
        Figures.Header("Vehicle", "Start", "Obeying, median s", "At random, median s", "Median ratio", "Obeying is sooner", "Inside, obeying");
        foreach (var kind in (VehicleKind[])[VehicleKind.Airplane, VehicleKind.Drone])
        {
            foreach (var reaches in (double[])[1, 3])
            {
                // The random pilot roams around a guess of the beacon's place that is off by half the reach.
                var handling = Handling.Of(kind) with { ReachM = reaches * Handling.Of(kind).ReachM };
                var pairs = Enumerable.Range(1, draws).AsParallel()
                    .Select(seed => (Obeying: Hunt(kind, handling, seed, obeys: true), Random: Hunt(kind, handling, seed, obeys: false)))
                    .ToArray();
                Figures.Row(
                    $"{kind}",
                    $"{1.5 * handling.ReachM / 1000:F1} km out",
                    $"{pairs.Select(pair => pair.Obeying.Seconds).Quantile(0.5):F0}",
                    $"{pairs.Select(pair => pair.Random.Seconds).Quantile(0.5):F0}",
                    $"{pairs.Select(pair => pair.Random.Seconds / pair.Obeying.Seconds).Quantile(0.5):F2}",
                    $"{pairs.Count(pair => pair.Obeying.Seconds < pair.Random.Seconds)} of {draws}",
                    $"{pairs.Count(pair => pair.Obeying.Inside)} of {draws}");
            }
        }
    }

    /// <summary>Seconds to a fix with a small enough ellipse, or all our patience; and whether that ellipse holds the beacon.</summary>
    private static (double Seconds, bool Inside) Hunt(VehicleKind kind, Handling handling, int seed, bool obeys)
    {
        var (vehicle, roam) = Routes.Search(handling, new Dice(seed, "route"));
        var (advisedDeg, solution) = (vehicle.HeadingDeg, (Solution?)null);
        Steer? steer = null;
        for (var nowS = GlanceS; nowS < PatienceS; nowS += GlanceS)
        {
            var way = vehicle.Travel(nowS + Trajectory.StepS, obeys ? _ => advisedDeg : roam);
            var hunt = new SimulatedHunt(Scene.For(kind) with { DurationS = nowS }, seed, way);
            var observed = hunt.Observe();
            solution = Locator.Locate([observed], new LocateOptions(), solution);
            if (solution.Answer is { Status: AnswerStatus.Fix, Candidates: [{ Ellipse95.SemiMajorM: <= WantedM } fix] })
                return (nowS, fix.RadiiTo(hunt.Beacon) <= 1);

            // The pilot turns by the cue, and so allows for the wind without knowing it.
            steer = Guide.Direct(solution.Answer, observed.Fixes, hearing: observed.Pings.Count > 0, before: steer).Steer;
            if (steer?.Turn is { } turn)
                advisedDeg = vehicle.HeadingDeg + turn.Deg;
        }

        return (PatienceS, false);
    }
}
