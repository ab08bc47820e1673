using System.Collections.Concurrent;
using System.Text;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using PiLocator.Core.Hunts;
using PiLocator.Devices.Radios;
using PiLocator.Simulation;
using PiLocator.Simulation.Receivers;
using PiLocator.Station.Demo;
using PiLocator.Station.Settings;
using PiLocator.Station.Terminal;
using PiLocator.Station.Wiring;

namespace PiLocator.Station.Tests.Hunting.Fakes;

/// <summary>The real station, on scripted devices whose time the test sets.</summary>
internal sealed class TestStation : IAsyncDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly HandClock _clock = new();
    private readonly Lines _lines = new();
    private readonly IHost _host;
    private readonly Task _running;

    /// <param name="settings">Each as key=value.</param>
    public TestStation(string data, params string[] settings)
    {
        var given = ((string[])[$"data={data}", "listen=127.0.0.1:0", "display=none", .. settings])
            .Select(text => text.Split('=', 2))
            .Select(pair => new GivenSetting("test", pair[0], pair[1]));
        _host = StationHost.Build(new(SettingsLoader.Apply(given)), new(Gps, Radio, _clock), services =>
        {
            services.AddSingleton<TimeProvider>(new HastyClock(20));
            new Outputs(_lines, _lines).AddTo(services);
        });
        _running = StationHost.RunAsync(_host, _stop.Token);
    }

    public ScriptedGps Gps { get; } = new();

    public ScriptedRadio Radio { get; } = new();

    /// <summary>The plain lines so far.</summary>
    public IReadOnlyCollection<string> Said => _lines.All;

    public static async Task UntilAsync(Func<bool> condition)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        while (!condition())
            await Task.Delay(10, patience.Token);
    }

    public T Get<T>() where T : notnull => _host.Services.GetRequiredService<T>();

    public async Task<Snapshot> UntilAsync(Func<Snapshot, bool> condition)
    {
        var snapshot = Get<SnapshotBoard>().Latest;
        await UntilAsync(() => condition(snapshot = Get<SnapshotBoard>().Latest));
        return snapshot;
    }

    /// <summary>The snapshot once all that was played has been solved.</summary>
    public async Task<Snapshot> SettledAsync()
    {
        await Get<Pipes>().CatchUpAsync().WaitAsync(TimeSpan.FromMinutes(2));
        return Get<SnapshotBoard>().Latest;
    }

    public Task<Snapshot> ObeyAsync(HuntCommand command)
    {
        Assert.True(Get<Inbox>().Send(command));
        return SettledAsync();
    }

    /// <summary>Plays a stretch of a hunt: its fixes, and its pings as the paper's counter sends them.</summary>
    /// <param name="shift">Moves the GPS's dates.</param>
    /// <returns>How many pings were sent.</returns>
    public async Task<int> PlayAsync(SimulatedHunt world, double fromS, double toS, TimeSpan shift = default)
    {
        var pings = new Queue<(double AtS, double Hz)>(world.Observe().Pings
            .Select(ping => (AtS: (ping.Time - world.Scene.Start).TotalSeconds + 0.05, ping.FrequencyHz))
            .Where(ping => ping.AtS >= fromS && ping.AtS < toS));
        var count = pings.Count;
        foreach (var epoch in world.GpsEpochs.Where(epoch => epoch.AtS >= fromS && epoch.AtS < toS))
        {
            await SendAsync(epoch with { Fix = epoch.Fix with { Time = epoch.Fix.Time + shift } });
            while (pings.TryPeek(out var ping) && ping.AtS < epoch.AtS + 1)
                await Radio.SendAsync(new CountedBeep(At(ping.AtS), pings.Dequeue().Hz));
        }

        await SettledAsync();
        return count;
    }

    /// <summary>Plays a stretch of a hunt's fixes, and as many seconds of a radio's samples.</summary>
    public async Task<Snapshot> PlayAsync(SimulatedHunt world, Radio radio, int fromS, int toS)
    {
        const int blocksPerS = 4;
        var samples = new float[(int)radio.Format.RateHz / blocksPerS * radio.Format.FloatsPerSample];
        for (var second = fromS; second < toS; second++)
        {
            await SendAsync(world.GpsEpochs[second]);
            if (second == fromS)
                await SettledAsync();
            for (var block = 1; block <= blocksPerS; block++)
                await Radio.SendAsync(new SampleBlock(
                    At(second + (double)block / blocksPerS), radio.Format, samples.AsMemory(0, radio.Read(samples))));
        }

        return await SettledAsync();
    }

    public Task SendAsync(GpsEpoch epoch) => Gps.SendAsync(new(epoch.Valid ? epoch.Fix : null, At(epoch.AtS)));

    /// <summary>Moves the devices' clock, and gives its stamp.</summary>
    public long At(double seconds) => HandClock.Stamp(_clock.NowS = seconds);

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _running;
        _host.Dispose();
        _stop.Dispose();
        await _lines.DisposeAsync();
    }

    private sealed class Lines : TextWriter
    {
        public ConcurrentQueue<string> All { get; } = [];

        public override Encoding Encoding => Encoding.UTF8;

        public override void Write(string? value) => All.Enqueue(value ?? "");
    }
}
