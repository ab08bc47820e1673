using PiLocator.Benchmarks.Signals;
using PiLocator.Core.Hunts;
using PiLocator.Core.Hunts.Beacons;
using PiLocator.Core.Location;
using PiLocator.Devices.Radios;
using PiLocator.Formats.Beacons;
using PiLocator.Formats.Recordings;
using PiLocator.Simulation;
using PiLocator.Simulation.Beacons;
using PiLocator.Tests;

namespace PiLocator.Benchmarks;

/// <summary>What a list costs beside one beacon, and what is gained from all that its beacons have in common.</summary>
internal static class CollarsBenchmark
{
    /// <summary>A start that was noted by hand.</summary>
    private const double ClockErrorS = 0.4;

    /// <summary>The whole <c>locate</c> command in processor time, start-up included. One collar is sought among 18.</summary>
    public static void Cost(string[] arguments)
    {
        var hunt = new SimulatedHunt(new() { DurationS = arguments.Flag("--seconds", 420), Oscillator = Oscillator.Tcxo }, 1);
        var program = arguments.Flag("--program") ?? Path.Combine(AppContext.BaseDirectory, "pilocator");
        using var folder = new ScratchFolder();
        File.WriteAllText(folder["gps.nmea"], hunt.Nmea());
        Figures.Header("Collars", "Apart", "Rate", "CPU", "Times one collar");
        double? oneS = null;
        (int Count, double ApartHz)[] lists = [(18, 10_000), (50, 4000), (50, 10_000)];
        foreach (var (count, apartHz) in lists)
        {
            var list = Herd.ListOf(count, spacingHz: apartHz);
            var herd = new Herd(hunt, list, seed: 1);
            var radio = herd.Iq(new RadioTuning { Beacons = list }.Format);
            File.WriteAllText(folder["collars.csv"], BeaconListText.ToTable(list));
            using (var writer = RecordingWriter.Cu8(File.Create(folder["band.cu8"])))
            {
                foreach (var block in radio.Blocks())
                    writer.Write(block.Span);
            }

            string[] locate =
            [
                program, "locate", "--gps", folder["gps.nmea"], "--iq", folder["band.cu8"], "--start", $"{hunt.Scene.Start:s}Z",
                "--sample-rate", $"{radio.Format.RateHz}", "--center", $"{radio.Format.CenterHz}",
            ];
            if (oneS is null)
                Row(1,
                    [.. locate, "--frequency", $"{herd.Collars.First(collar => collar.Place is not null).Listed!.FrequencyHz}"]);
            Row(count, [.. locate, "--beacons", folder["collars.csv"]]);

            void Row(int sought, string[] command)
            {
                var cpuS = Math.Min(SpeedBenchmark.Time(command).CpuS, SpeedBenchmark.Time(command).CpuS);
                oneS ??= cpuS;
                Figures.Row($"{sought}", $"{apartHz / 1000} kHz", $"{radio.Format.RateHz / 1000} kS/s", $"{cpuS:F2} s",
                    $"{cpuS / oneS:F1}");
            }
        }
    }

    /// <summary>On pings with the detector's noise, and no samples.</summary>
    public static void Gain(string[] arguments)
    {
        Figures.Header("Dongle", "Flight", "Solved", "Fixes", "Median miss", "Median ellipse", "Inside");
        (string Name, Oscillator Drift)[] dongles = [("TCXO", Oscillator.Tcxo), ("Crystal", Oscillator.Crystal)];
        foreach (var (name, drift) in dongles)
        {
            var scene = new Scene { DurationS = arguments.Flag("--seconds", 300), Oscillator = drift };
            var draws = Enumerable.Range(arguments.Flag("--seed", 1), arguments.Flag("--draws", 6))
                .SelectMany(seed => Draw(scene, seed)).ToArray();
            Row("each alone", [.. draws.Select(draw => (draw.Collar, draw.Alone))]);
            Row("as a list", [.. draws.Select(draw => (draw.Collar, draw.Listed))]);

            void Row(string way, (Collar Collar, Answer Answer)[] answers)
            {
                var fixes = answers.Where(each => each.Answer.Status == AnswerStatus.Fix)
                    .Select(each => (Truth: each.Collar.Place!.Value, Fix: each.Answer.Candidates[0])).ToArray();
                Figures.Row(
                    name, $"{scene.DurationS} s", way, $"{fixes.Length} of {answers.Length}",
                    $"{Median(fixes.Select(each => each.Fix.Place.DistanceM(each.Truth))):F1} m",
                    $"{Median(fixes.Select(each => each.Fix.Ellipse95.SemiMajorM)):F1} m",
                    $"{fixes.Count(each => each.Fix.RadiiTo(each.Truth) <= 1)}");
            }
        }
    }

    private static double Median(IEnumerable<double> values) =>
        values.Order().ToArray() is [_, ..] all ? all[all.Length / 2] : double.NaN;

    private static IEnumerable<(Collar Collar, Answer Alone, Answer Listed)> Draw(Scene scene, int seed)
    {
        var hunt = new SimulatedHunt(scene, seed);
        var herd = new Herd(hunt, Herd.ListOf(18), seed);
        var fixes = hunt.Observe().Fixes;
        var pings = herd.Pings().Select(ping => ping with { Time = ping.Time.AddSeconds(ClockErrorS) }).ToArray();
        var table = ListLogs.Locate(new("", fixes), new Named<IReadOnlyList<Ping>>("", pings), new HuntSettings()
            .WithBeacons(herd.List)).Table;
        foreach (var row in table.Rows.Where(row => row.Heard is not null))
        {
            var (id, heardHz, _, _) = row.Heard!;
            var own = pings.Where(ping => ping.TransmitterId == id)
                .Select(ping => ping with { FrequencyHz = ping.FrequencyHz - heardHz });
            var alone = Locator.Locate([new(fixes, [.. own])], new() { CarrierHz = heardHz });
            yield return (herd.Collars[id - 1], alone.Answer, row.Answer);
        }
    }
}
