using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Threading.Channels;
using PiLocator.Devices;
using PiLocator.Devices.Gps;
using PiLocator.Devices.Radios;

namespace PiLocator.Station.Tests.Hunting.Fakes;

/// <summary>A device that reports what it is told to. Each call returns once the station has dealt with it.</summary>
internal abstract class ScriptedDevice<TReport> : ISource<TReport>
{
    private readonly Channel<(TReport? Report, Exception? Fault, TaskCompletionSource Done)> _script =
        Channel.CreateUnbounded<(TReport?, Exception?, TaskCompletionSource)>();

    public string Name => "scripted";

    /// <summary>How often the station has connected.</summary>
    public int Connections { get; private set; }

    /// <summary>While it is set, connecting fails at once.</summary>
    public string? Absence { get; set; }

    public Task SendAsync(TReport report) => PlayAsync(report, null);

    public Task FailAsync(Exception fault) => PlayAsync(default, fault);

    public async IAsyncEnumerable<TReport> ReadAsync([EnumeratorCancellation] CancellationToken cancel)
    {
        Connections++;
        if (Absence is { } absence)
            throw new DeviceException(absence);

        await foreach (var (report, fault, done) in _script.Reader.ReadAllAsync(cancel))
        {
            try
            {
                yield return fault is null ? report! : throw fault;
            }
            finally
            {
                done.SetResult();
            }
        }
    }

    private Task PlayAsync(TReport? report, Exception? fault)
    {
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _script.Writer.TryWrite((report, fault, done));
        return done.Task.WaitAsync(TimeSpan.FromMinutes(2));
    }
}

internal sealed class ScriptedGps : ScriptedDevice<GpsReport>, IGpsSource
{
    public ConcurrentQueue<string> Announced { get; } = [];

    public bool Announce(string text)
    {
        Announced.Enqueue(text);
        return true;
    }
}

internal sealed class ScriptedRadio : ScriptedDevice<RadioReport>, IRadioSource;

/// <summary>
/// The system's clock, with timers that run out many times sooner and a date that jumps by years each time it is read.
/// </summary>
internal class HastyClock(double haste) : TimeProvider
{
    public override DateTimeOffset GetUtcNow() => DateTimeOffset.UnixEpoch.AddYears(Random.Shared.Next(100));

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) =>
        base.CreateTimer(callback, state, Hasten(dueTime), Hasten(period));

    private TimeSpan Hasten(TimeSpan span) =>
        span > TimeSpan.Zero ? TimeSpan.FromMilliseconds(Math.Ceiling(span.TotalMilliseconds / haste)) : span;
}
