using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;
using PiLocator.Core.Hunts;
using PiLocator.Devices.Radios;
using PiLocator.Simulation;
using PiLocator.Station.Journals;
using PiLocator.Tests;

namespace PiLocator.Benchmarks;

/// <summary>
/// <c>pilocator run</c> started on a tenth of a core, on the journal of a vehicle that has been parked beside its beacon with a
/// 10 Hz GPS. It has an rtl_tcp server and a serial GPS to serve meanwhile.
/// </summary>
internal static class StartBenchmark
{
    private const double Share = 0.1;
    private const int Continue = 18, Stop = 19;
    private const string PageLine = "The page is at", GpsLine = "GPS ok", RadioLine = "Radio ok";

    public static async Task RunAsync(string[] arguments)
    {
        using var folder = new ScratchFolder();
        using var gps = new Pty(folder["gps"]);
        using var systemd = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
        systemd.Bind(new UnixDomainSocketEndPoint(folder["notify"]));
        using var dongle = new TcpListener(IPAddress.Loopback, 0);
        dongle.Start();
        var world = new SimulatedHunt(new Scene { DurationS = 1800 }, 1);
        var hours = arguments.Flag("--hours", 168);
        WriteParking(folder["hunts"], world, hours);

        var panel = arguments.Flag("--panel");
        string[] run =
        [
            "run", "--gps", $"serial:{gps.Path}@4800", "--radio", $"rtltcp:{dongle.LocalEndpoint}", "--data", folder["hunts"],
            "--listen", "127.0.0.1:0", "--display", panel is null ? "none" : $"{panel}:{folder["panel.png"]}",
        ];
        var program = arguments.Flag("--program") ?? Path.Combine(AppContext.BaseDirectory, "pilocator");
        var radio = world.Iq(20, new RadioTuning().Format.RateHz);
        var began = Stopwatch.StartNew();
        using var station = Process.Start(new ProcessStartInfo(program, run)
        {
            RedirectStandardOutput = true,
            Environment = { ["NOTIFY_SOCKET"] = folder["notify"] },
        })!;
        using var stop = new CancellationTokenSource();
        var throttle = new Thread(() => Throttle(station.Id, began, stop.Token));
        throttle.Start();
        var playing = LiveStationBenchmark.PlayAsync(world, radio, dongle, gps, stop.Token);
        try
        {
            var feeding = FeedingsAsync(systemd, began, stop.Token);
            var drawing = panel is null ? Task.FromResult(double.NaN) : AppearsAsync(folder["panel.png"], began);
            var said = await LinesAsync(station, began, [PageLine, GpsLine, RadioLine]);
            var pageS = await AnswersAsync(said[PageLine].Text, 0, began);
            var shownS = await AnswersAsync(said[PageLine].Text, hours * 3600, began);
            station.Refresh();
            await stop.CancelAsync();
            var fedS = await feeding;
            Figures.Header(
                "Journal", "Watchdog first fed", "Longest unfed", "GPS ok", "Radio ok", "Page answers", "Panel drawn",
                "Hunt shown", "Peak memory");
            Figures.Row(
                $"{hours} h", $"{fedS[0]:F1} s", $"{fedS.Zip(fedS.Skip(1), (a, b) => b - a).DefaultIfEmpty().Max():F1} s",
                $"{said[GpsLine].AtS:F1} s", $"{said[RadioLine].AtS:F1} s", $"{pageS:F1} s",
                panel is null ? "none" : $"{await drawing:F1} s", $"{shownS:F0} s", $"{station.PeakWorkingSet64 / 1e6:F0} MB");
        }
        finally
        {
            await stop.CancelAsync();
            await playing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            throttle.Join();
            station.Kill();
            await station.WaitForExitAsync();
        }
    }

    private static void WriteParking(string data, SimulatedHunt world, int hours)
    {
        var start = world.Scene.Start.AddHours(-hours).AddMinutes(-1);
        var parked = world.GpsEpochs[0].Fix with { SpeedMps = 0.02 };
        using var files = new HuntFiles(data, new(start, world.Scene.CarrierHz));
        files.Add(new SettingsEntry(start, new HuntSettings().WithCarrier(world.Scene.CarrierHz)));
        for (var tenth = 0L; tenth < hours * 36_000L; tenth++)
        {
            var time = start.AddMilliseconds(100 * tenth);
            files.Add(new FixEntry(parked with { Time = time, Latitude = parked.Latitude + 2e-5 * Math.Sin(tenth / 3000.0) }));
            if (tenth % 10 == 0)
                files.Add(new PingEntry(new(time, 700 + Math.Sin(tenth), 20, 0.1)));
            if (tenth % 100_000 == 0)
                files.Save(sync: true);
        }

        files.Save(sync: true);
    }

    /// <summary>Stops the process whenever it is ahead of its share, as a control group's quota does.</summary>
    private static void Throttle(int id, Stopwatch began, CancellationToken stop)
    {
        using var process = Process.GetProcessById(id);
        while (!stop.IsCancellationRequested)
        {
            process.Refresh();
            _ = kill(id, process.TotalProcessorTime > began.Elapsed * Share ? Stop : Continue);
            Thread.Sleep(10);
        }
    }

    private static async Task<List<double>> FeedingsAsync(Socket systemd, Stopwatch began, CancellationToken stop)
    {
        var fedS = new List<double>();
        var message = new byte[4096];
        try
        {
            while (true)
            {
                var length = await systemd.ReceiveAsync(message, stop);
                if (Encoding.UTF8.GetString(message, 0, length).Contains("WATCHDOG=1", StringComparison.Ordinal))
                    fedS.Add(began.Elapsed.TotalSeconds);
            }
        }
        catch (OperationCanceledException)
        {
            return fedS;
        }
    }

    /// <summary>The first line that holds each of the words, and when it came.</summary>
    private static async Task<Dictionary<string, (string Text, double AtS)>> LinesAsync(
        Process station, Stopwatch began, string[] awaited)
    {
        var said = new Dictionary<string, (string, double)>();
        while (said.Count < awaited.Length)
        {
            var line = await station.StandardOutput.ReadLineAsync() ?? throw new InvalidOperationException("The station ended.");
            if (Array.Find(awaited, line.Contains) is { } words)
                said.TryAdd(words, (line, began.Elapsed.TotalSeconds));
        }

        _ = station.StandardOutput.ReadToEndAsync();
        return said;
    }

    /// <summary>When the page's state first has so many pings.</summary>
    private static async Task<double> AnswersAsync(string pageLine, int pings, Stopwatch began)
    {
        var state = new Uri($"{pageLine.Split(' ')[^1]}api/state");
        using var page = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        while (JsonNode.Parse(await page.GetStringAsync(state))!["pings_received"]!.GetValue<int>() < pings)
            await Task.Delay(1000);
        return began.Elapsed.TotalSeconds;
    }

    private static async Task<double> AppearsAsync(string file, Stopwatch began)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        while (!File.Exists(file))
            await Task.Delay(20, patience.Token);
        return began.Elapsed.TotalSeconds;
    }

    [DllImport("libc")]
    private static extern int kill(int id, int signal);
}
