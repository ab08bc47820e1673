using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.InteropServices;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using PiLocator.Core.Geodesy;
using PiLocator.Core.Location;
using PiLocator.Devices;
using PiLocator.Devices.Gps;
using PiLocator.Devices.Radios;
using PiLocator.Simulation;
using PiLocator.Simulation.Receivers;
using PiLocator.Station;
using PiLocator.Station.Demo;
using PiLocator.Station.Services;
using PiLocator.Station.Settings;
using PiLocator.Station.Terminal;
using PiLocator.Station.Tests.Hunting.Fakes;
using PiLocator.Station.Wiring;

namespace PiLocator.Benchmarks;

/// <summary>
/// The whole station through a day's flying, replayed at speed: a 10 Hz GPS and a sound card or a counter, which both keep dropping out.
/// </summary>
/// <remarks>The memory is this whole process's, simulator included. A solve's time is its thread's processor time.</remarks>
internal sealed class LongHuntBenchmark(bool counter, TextWriter log)
{
    private const int LegS = 1200, RateHz = 8000, GpsRateHz = 10, StepS = 2, HoursPerRow = 3;

    /// <summary>Seconds into each leg. At its start both devices are out.</summary>
    private static readonly (int From, int To) BothOut = (0, 60), GpsOut = (400, 430), RadioOut = (800, 820);

    private readonly ScriptedGps _gps = new();
    private readonly ScriptedRadio _radio = new();
    private readonly HandClock _clock = new();
    private readonly ConcurrentQueue<double> _solvesS = [];
    private readonly GeoPoint _beacon = new Scene().Region;

    public static async Task RunAsync(string[] arguments)
    {
        var data = Directory.CreateTempSubdirectory("pilocator-");
        try
        {
            await new LongHuntBenchmark(
                arguments.Contains("--counter"), arguments.Contains("--log") ? Console.Error : TextWriter.Null)
                .HuntAsync(data.FullName, arguments.Flag("--hours", 24));
        }
        finally
        {
            data.Delete(recursive: true);
        }
    }

    private async Task HuntAsync(string data, int hours)
    {
        Figures.Header("Hours", "Pings", "Solves", "Median solve", "Slowest solve", "Peak memory", "Miss", "95% ellipse");
        await WithStationAsync(data, async host =>
        {
            for (var leg = 1; leg <= hours * 3600 / LegS; leg++)
            {
                await FlyAsync(leg);
                if (leg * LegS % (HoursPerRow * 3600) == 0 || leg * LegS == hours * 3600)
                    await ReportAsync($"{leg * LegS / 3600}", host);
            }
        });
        await WithStationAsync(data, async host =>
        {
            await FlyAsync(hours * 3600 / LegS + 1);
            await ReportAsync("restarted", host);
        });
    }

    private async Task WithStationAsync(string data, Func<IHost, Task> play)
    {
        using var stop = new CancellationTokenSource();
        var settings = SettingsLoader.Apply(
            [new("", "data", data), new("", "listen", "127.0.0.1:0"), new("", "display", "none")]);
        using var host = StationHost.Build(new(settings), new(_gps, _radio, _clock), services =>
        {
            services.AddSingleton<TimeProvider>(new ThreadClock());
            new Outputs(log, log).AddTo(services);
        });
        host.Services.GetServices<IHostedService>().OfType<Solver>().Single().Timed += cost =>
            _solvesS.Enqueue(cost.TotalSeconds);
        var running = StationHost.RunAsync(host, stop.Token);
        await play(host);
        await stop.CancelAsync();
        await running;
    }

    private async Task FlyAsync(int leg)
    {
        // Each leg has its own route and noise, around the same beacon.
        var scene = new Scene { DurationS = LegS, GpsRateHz = GpsRateHz, Start = new Scene().Start.AddSeconds(leg * LegS) };
        var frame = new LocalFrame(_beacon);
        for (var round = 0; round < 3; round++)
        {
            var off = frame.ToLocal(new SimulatedHunt(scene with { DurationS = 1 }, leg).Beacon);
            var region = frame.ToPlace(frame.ToLocal(scene.Region) - off);
            scene = scene with { Region = region with { AltitudeM = _beacon.AltitudeM } };
        }

        var world = new SimulatedHunt(scene, leg);
        var radio = world.Audio(20, RateHz);
        var samples = new float[RateHz * StepS];
        var pings = world.Observe().Pings.ToLookup(ping => (int)SecondsIn(ping) / StepS * StepS);
        var zeroS = leg * LegS;
        for (var atS = 0; atS < LegS; atS += StepS)
        {
            _clock.NowS = zeroS + atS + StepS;
            GpsReport[] fixes = [.. world.GpsEpochs.Skip(atS * GpsRateHz).Take(StepS * GpsRateHz).Select(ToReport)];
            RadioReport[] heard = counter
                ? [.. pings[atS].Select(
                    ping => new CountedBeep(HandClock.Stamp(zeroS + SecondsIn(ping) + 0.05), ping.FrequencyHz))]
                : [new SampleBlock(_clock.GetTimestamp(), radio.Format, samples.AsMemory(0, radio.Read(samples)))];
            await Task.WhenAll(PlayAsync(_gps, fixes, atS, GpsOut), PlayAsync(_radio, heard, atS, RadioOut));
        }

        double SecondsIn(Ping ping) => (ping.Time - scene.Start).TotalSeconds;

        GpsReport ToReport(GpsEpoch epoch) => new(epoch.Fix, HandClock.Stamp(zeroS + epoch.AtS));
    }

    private static Task PlayAsync<T>(ScriptedDevice<T> device, T[] reports, int atS, (int From, int To) outage) =>
        atS == BothOut.From || atS == outage.From ? device.FailAsync(new DeviceException("unplugged"))
        : atS < BothOut.To || (atS > outage.From && atS < outage.To) ? Task.CompletedTask
        : Task.WhenAll(reports.Select(device.SendAsync));

    private async Task ReportAsync(string title, IHost host)
    {
        await host.Services.GetRequiredService<Pipes>().CatchUpAsync();
        var snapshot = host.Services.GetRequiredService<SnapshotBoard>().Latest;
        var solvesS = _solvesS.ToArray();
        var fix = snapshot.Answer.Candidates is [var only] ? only : null;
        _solvesS.Clear();
        using var process = Process.GetCurrentProcess();
        Figures.Row(
            title, $"{snapshot.PingsReceived}", $"{solvesS.Length}",
            $"{1000 * solvesS.Quantile(0.5):F0} ms", $"{1000 * solvesS.Quantile(1):F0} ms",
            $"{process.PeakWorkingSet64 / 1e6:F0} MB",
            fix is null ? "no fix" : $"{fix.Place.DistanceM(_beacon):F1} m", $"{fix?.Ellipse95.SemiMajorM:F1} m");
    }

    /// <summary>Its stamps are the calling thread's processor time, which other programs' load does not change.</summary>
    private sealed class ThreadClock() : HastyClock(10)
    {
        private const int ThreadCpuClock = 3;

        public override long TimestampFrequency => 1_000_000_000;

        public override long GetTimestamp()
        {
            var time = new long[2];
            return clock_gettime(ThreadCpuClock, time) == 0
                ? time[0] * TimestampFrequency + time[1]
                : throw new PlatformNotSupportedException();
        }

        [DllImport("libc")]
        private static extern int clock_gettime(int clock, [Out] long[] time);
    }
}
