using System.Diagnostics;
using System.Net.Sockets;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;
using PiLocator.Core.Hunts;
using PiLocator.Simulation;
using PiLocator.Station.Journals;
using PiLocator.Tests;

namespace PiLocator.Benchmarks;

/// <summary>
/// <c>pilocator run</c> started on a tenth of a core, on the journal of a vehicle that has been parked beside its beacon with a
/// 10 Hz GPS.
/// </summary>
internal static class StartBenchmark
{
    private const double Share = 0.1;
    private const int Continue = 18, Stop = 19;

    public static async Task RunAsync(string[] arguments)
    {
        using var folder = new ScratchFolder();
        using var gps = new Pty(folder["gps"]);
        using var systemd = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
        systemd.Bind(new UnixDomainSocketEndPoint(folder["notify"]));
        var world = new SimulatedHunt(new Scene { DurationS = 900 }, 1);
        var hours = arguments.Flag("--hours", 168);
        WriteParking(folder["hunts"], world, hours);

        string[] run =
        [
            "run", "--gps", $"serial:{gps.Path}@4800", "--radio", $"arduino:{folder["none"]}",
            "--data", folder["hunts"], "--listen", "127.0.0.1:0", "--display", "none",
        ];
        var program = arguments.Flag("--program") ?? Path.Combine(AppContext.BaseDirectory, "pilocator");
        var began = Stopwatch.StartNew();
        using var station = Process.Start(new ProcessStartInfo(program, run)
        {
            RedirectStandardOutput = true,
            Environment = { ["NOTIFY_SOCKET"] = folder["notify"] },
        })!;
        using var stop = new CancellationTokenSource();
        var throttle = new Thread(() => Throttle(station.Id, began, stop.Token));
        throttle.Start();
        using var fixes = new Timer(_ => gps.Send(world.GpsEpochs[(int)began.Elapsed.TotalSeconds].ToNmea()), null, 50, 1000);
        try
        {
            var feeding = FeedingsAsync(systemd, began, stop.Token);
            var (pageS, gpsS, shownS) = await WatchAsync(station, began);
            station.Refresh();
            await stop.CancelAsync();
            var fedS = await feeding;
            Figures.Header("Journal", "Watchdog first fed", "Longest unfed", "Page", "GPS ok", "Hunt shown", "Peak memory");
            Figures.Row(
                $"{hours} h", $"{fedS[0]:F1} s", $"{fedS.Zip(fedS.Skip(1), (a, b) => b - a).DefaultIfEmpty().Max():F1} s",
                $"{pageS:F1} s", $"{gpsS:F1} s", $"{shownS:F0} s", $"{station.PeakWorkingSet64 / 1e6:F0} MB");
        }
        finally
        {
            await stop.CancelAsync();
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

    private static async Task<(double PageS, double GpsS, double ShownS)> WatchAsync(Process station, Stopwatch began)
    {
        double? pageS = null, gpsS = null;
        Uri? state = null;
        while (pageS is null || gpsS is null)
        {
            var line = await station.StandardOutput.ReadLineAsync() ?? throw new InvalidOperationException("The station ended.");
            if (line.Contains("GPS ok", StringComparison.Ordinal))
                gpsS ??= began.Elapsed.TotalSeconds;
            if (!line.Contains("The page is at", StringComparison.Ordinal))
                continue;
            pageS = began.Elapsed.TotalSeconds;
            state = new($"{line.Split(' ')[^1]}api/state");
        }

        _ = station.StandardOutput.ReadToEndAsync();
        using var page = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        while (JsonNode.Parse(await page.GetStringAsync(state))!["pings_received"]!.GetValue<int>() == 0)
            await Task.Delay(1000);
        return (pageS.Value, gpsS.Value, began.Elapsed.TotalSeconds);
    }

    [DllImport("libc")]
    private static extern int kill(int id, int signal);
}
