using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using PiLocator.Core.Hunts;
using PiLocator.Devices.Radios;
using PiLocator.Formats.Beacons;
using PiLocator.Formats.Recordings;
using PiLocator.Simulation;
using PiLocator.Simulation.Beacons;
using PiLocator.Simulation.Receivers;
using PiLocator.Station.Journals;
using PiLocator.Tests;

namespace PiLocator.Benchmarks;

/// <summary>
/// <c>pilocator run</c> in real time, on an rtl_tcp server and a serial GPS, with one page asking for the state as a browser's
/// does.
/// </summary>
internal static class LiveStationBenchmark
{
    private const double BlockS = 0.05;
    private const int RowS = 60, Seed = 1;

    private static readonly TimeSpan PagePoll = TimeSpan.FromSeconds(0.4);

    public static async Task RunAsync(string[] arguments)
    {
        var minutes = arguments.Flag("--minutes", 10);
        var collars = arguments.Flag("--collars", 0);
        var list = collars > 0 ? Herd.ListOf(collars, spacingHz: arguments.Flag("--apart", 10_000)) : null;
        var format = new RadioTuning { Beacons = list }.Format;
        using var folder = new ScratchFolder();
        using var gps = new Pty(folder["gps"]);
        using var dongle = new TcpListener(IPAddress.Loopback, 0);
        dongle.Start();

        // The simulator tunes 30 kHz below the carrier, and the station somewhat lower.
        var scene = new Scene { DurationS = minutes * RowS + 60, GpsRateHz = arguments.Flag("--gps-hz", 1) };
        var world = new SimulatedHunt(
            scene with { MistuningHz = scene.MistuningHz + scene.CarrierHz - format.CenterHz - 30_000 }, Seed);
        WriteEarlierPart(folder["hunts"], scene, arguments.Flag("--after", 0));
        string[] run =
        [
            "run", "--gps", $"serial:{gps.Path}@4800", "--radio", $"rtltcp:{dongle.LocalEndpoint}",
            "--data", folder["hunts"], "--listen", "127.0.0.1:0", "--display", "none",
            .. list is null ? (string[])[] : ["--beacon-list", BeaconListText.Show(list)],
        ];
        using var station = Process.Start(
            new ProcessStartInfo(arguments.Flag("--program") ?? Path.Combine(AppContext.BaseDirectory, "pilocator"), run)
            {
                RedirectStandardOutput = true,
            })!;
        using var stop = new CancellationTokenSource();
        double? snrDb = arguments.Contains("--no-beacon") ? null : arguments.Flag("--db", 20);
        var herd = list is null ? null : new Herd(world, list, Seed);
        var playing = PlayAsync(world, herd?.Iq(format) ?? world.Iq(snrDb, format.RateHz), dongle, gps, stop.Token);
        try
        {
            await WatchAsync(station, world, minutes);
        }
        finally
        {
            await stop.CancelAsync();
            await playing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            station.Kill();
            await station.WaitForExitAsync();
        }
    }

    /// <summary>A journal for the station to go on with, so that a long hunt need not be waited for.</summary>
    private static void WriteEarlierPart(string data, Scene scene, int minutes)
    {
        if (minutes == 0)
            return;

        var earlier = scene with { Start = scene.Start.AddMinutes(-minutes - 2), DurationS = minutes * RowS };
        var heard = new SimulatedHunt(earlier, Seed).Observe();
        using var files = new HuntFiles(data, new(earlier.Start, earlier.CarrierHz));
        foreach (var fix in heard.Fixes)
            files.Add(new FixEntry(fix));
        foreach (var ping in heard.Pings)
            files.Add(new PingEntry(ping));
        files.Save(sync: false);
    }

    /// <summary>Plays the radio to the first client of the server, and the GPS beside it.</summary>
    public static async Task PlayAsync(
        SimulatedHunt world, Radio radio, TcpListener dongle, Pty gps, CancellationToken stop)
    {
        using var client = await dongle.AcceptTcpClientAsync(stop);
        await client.GetStream().WriteAsync((byte[])[.. "RTL0"u8, 0, 0, 0, 5, 0, 0, 0, 29], stop);
        using var output = RecordingWriter.Cu8(new BufferedStream(client.GetStream(), 24_000));
        var samples = new float[2 * (int)(BlockS * radio.Format.RateHz)];
        var began = Stopwatch.StartNew();
        var blocksPerFix = (int)Math.Round(1 / (BlockS * world.Scene.GpsRateHz));
        for (var block = 0; radio.Read(samples) == samples.Length; block++)
        {
            if (block % blocksPerFix == 0)
                gps.Send(world.GpsEpochs[block / blocksPerFix].ToNmea());
            await Task.Delay(TimeSpan.FromSeconds(Math.Max((block + 1) * BlockS - began.Elapsed.TotalSeconds, 0)), stop);
            output.Write(samples);
        }
    }

    private static async Task WatchAsync(Process station, SimulatedHunt world, int minutes)
    {
        var line = "";
        while (!line.Contains("The page is at", StringComparison.Ordinal))
            line = await station.StandardOutput.ReadLineAsync() ?? throw new InvalidOperationException("The station has ended.");
        _ = station.StandardOutput.ReadToEndAsync();

        using var page = new HttpClient(
            new SocketsHttpHandler { UseProxy = false, AutomaticDecompression = DecompressionMethods.GZip });
        var state = new Uri($"{line.Split(' ')[^1]}api/state");
        var usedS = 0.0;
        Figures.Header("Minute", "Of a core", "Memory", "Peak memory", "Mapped files", "Pings", "Miss");
        for (var minute = 1; minute <= minutes; minute++)
        {
            var began = Stopwatch.StartNew();
            var text = "";
            for (; began.Elapsed.TotalSeconds < RowS; await Task.Delay(PagePoll))
                text = await page.GetStringAsync(state);

            station.Refresh();
            var json = JsonNode.Parse(text)!;
            var beforeS = usedS;
            usedS = station.TotalProcessorTime.TotalSeconds;
            var miss = json["list"] is { } table ? $"{table["done"]} of {table["listed"]} done"
                : json["answer"]!["candidates"]!.AsArray() is [{ } fix]
                ? $"{world.Beacon.DistanceM(new((double)fix["latitude"]!, (double)fix["longitude"]!)):F1} m"
                : "no fix";
            Figures.Row(
                $"{minute}", $"{100 * (usedS - beforeS) / began.Elapsed.TotalSeconds:F1}%", $"{station.WorkingSet64 / 1e6:F0} MB",
                $"{station.PeakWorkingSet64 / 1e6:F0} MB", MappedFiles(station), $"{json["pings_received"]}", miss);
        }
    }

    /// <summary>The resident pages of the program's own files, which the system can drop and read again. See proc(5).</summary>
    private static string MappedFiles(Process station)
    {
        var line = File.ReadLines($"/proc/{station.Id}/status").First(row => row.StartsWith("RssFile", StringComparison.Ordinal));
        var kibibytes = int.Parse(line["RssFile:".Length..^"kB".Length], CultureInfo.InvariantCulture);
        return $"{kibibytes * 1024 / 1e6:F0} MB";
    }
}
