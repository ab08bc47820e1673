using PiLocator.Core.Location;
using PiLocator.Core.Signals;
using PiLocator.Simulation;
using PiLocator.Simulation.Beacons;

namespace PiLocator.Benchmarks.Signals;

/// <summary>From IQ with spurs in it to a place, on four-minute flights: each kind of transmitter, ever fainter.</summary>
internal static class TransmittersBenchmark
{
    private const double RateHz = 16_000, StepDb = 3;

    /// <summary>A simulated strength is the energy in 100 ms.</summary>
    private const double TenthDb = -10;

    private static readonly (Sending Sending, double CarrierHz, double FirstDbHz)[] Kinds =
    [
        (Sending.Carrier, 433.2e6, 11),
        (Sending.Morse, 433.2e6, 20),
        (Sending.Homer, 121.5e6, 22),
        (Sending.Fm, 146.565e6, 39),
        (Sending.Rtty, 434.65e6, 29),
        (Sending.Fsk, 434.2e6, 32),
    ];

    public static void Run(string[] arguments)
    {
        Figures.Header("Transmitter", "C/N0", "Fixes", "Median miss", "Fixes inside the 95% ellipse", "Furthest, in radii");
        foreach (var (sending, carrierHz, firstDbHz) in Kinds)
        {
            var scene = new Scene { DurationS = 240, Sending = sending, CarrierHz = carrierHz, MistuningHz = 1200 };
            for (var step = 0; step < arguments.Flag("--steps", 3); step++)
            {
                var dbHz = firstDbHz - step * StepDb;
                var results = arguments.Seeds(10).Select(seed => Try(new(scene, seed), dbHz)).ToList();
                var fixes = results.FindAll(result => double.IsFinite(result.MissM));
                var medianM = results.Select(result => result.MissM).Quantile(0.5);
                Figures.Row(
                    $"{sending}", $"{dbHz} dB-Hz", $"{fixes.Count} of {results.Count}",
                    double.IsFinite(medianM) ? $"{medianM:F1} m" : "no fix",
                    $"{fixes.Count(fix => fix.Radii <= 1)}", fixes.Count > 0 ? $"{fixes.Max(fix => fix.Radii):F1}" : "");
            }
        }
    }

    private static (double MissM, double Radii) Try(SimulatedHunt hunt, double dbHz)
    {
        var radio = hunt.Iq(dbHz + TenthDb, RateHz);
        var logged = hunt.Observe();
        var start = hunt.Scene.Start;
        var hearing = Hearing.Of(radio.Format, radio.Blocks(), new() { CarrierHz = hunt.Scene.CarrierHz }, logged.Fixes, start);
        var heard = new Observations(logged.Fixes, [.. hearing.Beeps.Select(beep => beep.ToPing(start))]);
        var answer = Locator.Locate([heard], new() { CarrierHz = hunt.Scene.CarrierHz }).Answer;
        return answer is { Status: AnswerStatus.Fix, Candidates: [var fix] }
            ? (fix.Place.DistanceM(hunt.Beacon), fix.RadiiTo(hunt.Beacon))
            : (double.PositiveInfinity, double.NaN);
    }
}
