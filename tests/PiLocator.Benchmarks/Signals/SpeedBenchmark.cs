using System.Diagnostics;
using System.Globalization;
using System.Numerics;
using PiLocator.Core.Signals;
using PiLocator.Drawing.Plots;
using PiLocator.Formats.Recordings;
using PiLocator.Simulation;

namespace PiLocator.Benchmarks.Signals;

/// <summary>
/// The whole <c>pings</c> command against rtl_433 on the same file of IQ, in processor time, start-up included.
/// </summary>
internal static class SpeedBenchmark
{
    private const int RateHz = 1_024_000;
    private const double BeaconDb = 20;

    public static void Run(string[] arguments)
    {
        var hunt = new SimulatedHunt(new() { DurationS = arguments.Flag("--seconds", 600) }, seed: 1);
        var program = arguments.Flag("--program") ?? Path.Combine(AppContext.BaseDirectory, "pilocator");
        var folder = Directory.CreateTempSubdirectory("pilocator-");
        try
        {
            Figures.Header("Recording", "Program", "Pings", "CPU", "Times real time", "Times rtl_433");
            var file = Path.Combine(folder.FullName, "dongle.cu8");
            var beacon = Race(hunt, BeaconDb, program, file);
            var silent = Race(hunt, null, program, file);
            new Plot(
                $"{hunt.Scene.DurationS:F0} s of IQ at 1.024 MS/s", new("vector width (bits)"), new("CPU time (s)", Log: true),
            [
                new("pings, with a beacon", beacon.Ours, SeriesStyle.LineAndPoints),
                new("pings, searching all the time", silent.Ours, SeriesStyle.LineAndPoints),
                new("rtl_433", silent.Ours.Select(point => (point.Bits, silent.PeerS)), SeriesStyle.Dashed),
            ]).Save(arguments, "listening-speed.png");
        }
        finally
        {
            folder.Delete(recursive: true);
        }

        Console.WriteLine();
        Figures.Header("Recording", "Blocks pushed in the second half", "Of them, blocks that allocated");
        CountAllocations(hunt, BeaconDb);
        CountAllocations(hunt, null);
    }

    private static string Name(double? db) => db is null ? "no beacon" : $"beacon at {db} dB";

    private static (double PeerS, List<(double Bits, double CpuS)> Ours) Race(
        SimulatedHunt hunt, double? db, string program, string file)
    {
        var radio = hunt.Iq(db, RateHz);
        using (var writer = RecordingWriter.Cu8(File.Create(file)))
        {
            foreach (var block in radio.Blocks())
                writer.Write(block.Span);
        }

        var (peerS, _) = Time("rtl_433", "-c", "0", "-s", $"{RateHz}", "-r", file);
        Figures.Row(Name(db), "rtl_433", "", $"{peerS:F2} s", $"{hunt.Scene.DurationS / peerS:F0}", "1");
        var ours = new List<(double, double)>();
        foreach (var bits in new[] { 8 * Vector<byte>.Count, 128 }.Distinct())
        {
            // Without AVX, as on a Pi: 128-bit vectors throughout, in the libraries too.
            var (cpuS, lines) = Time(
                $"DOTNET_EnableAVX={(bits > 128 ? 1 : 0)}", program, "pings", "--iq", file,
                    "--sample-rate", $"{RateHz}", "--center", $"{radio.Format.CenterHz}");
            Figures.Row(Name(db), $"pings, {bits} bits", $"{lines - 1}", $"{cpuS:F2} s",
                $"{hunt.Scene.DurationS / cpuS:F0}", $"{peerS / cpuS:F1}");
            ours.Add((bits, cpuS));
        }

        return (peerS, ours);
    }

    /// <summary>User and system time, by the shell's own count, and how many lines were printed.</summary>
    public static (double CpuS, int Lines) Time(params string[] command)
    {
        const string Script = "TIMEFORMAT='%U %S'; time env \"$@\" 2>/dev/null";
        using var shell = Process.Start(new ProcessStartInfo("bash", ["-c", Script, "bash", .. command])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["LC_ALL"] = "C" },
        })!;
        var lines = shell.StandardOutput.ReadToEnd().Count('\n');
        var times = shell.StandardError.ReadToEnd();
        shell.WaitForExit();
        return shell.ExitCode > 1
            ? throw new InvalidOperationException(
            $"'{string.Join(' ', command)}' ended with status {shell.ExitCode}. Is it installed?")
            : (times.Split(' ').Sum(seconds => double.Parse(seconds, CultureInfo.InvariantCulture)), lines);
    }

    private static void CountAllocations(SimulatedHunt hunt, double? db)
    {
        var radio = hunt.Iq(db, RateHz);
        var detector = BeepDetectors.Create(radio.Format, new());
        var beeps = new List<Beep>(hunt.Beeps.Count);
        var floats = 0L;
        var blocks = 0;
        var allocating = 0;
        foreach (var block in radio.Blocks())
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            detector.Push(block.Span, beeps);
            floats += block.Length;
            if (floats <= hunt.Scene.DurationS * RateHz)
                continue;
            blocks++;
            if (GC.GetAllocatedBytesForCurrentThread() > before)
                allocating++;
        }

        Figures.Row(Name(db), $"{blocks}", $"{allocating}");
    }
}
