using System.Collections.Concurrent;

namespace PiLocator.Station.Wiring;

/// <summary>
/// Knows whether every service's loop is alive. One that waits is alive; one that has long been at the same step is not.
/// </summary>
internal sealed class Pulses(TimeProvider clock)
{
    public static readonly TimeSpan LongestStep = TimeSpan.FromSeconds(45);

    private readonly ConcurrentDictionary<Pulse, bool> _pulses = new();

    /// <summary>The name of a service that is stuck, or null.</summary>
    public string? Stuck => _pulses.Keys.FirstOrDefault(pulse => pulse.IsStuck)?.Name;

    /// <summary>Watches a loop until the pulse is disposed.</summary>
    public Pulse Start(string name, TimeSpan? longestStep = null)
    {
        var pulse = new Pulse(name, longestStep ?? LongestStep, clock, ended => _pulses.TryRemove(ended, out _));
        _pulses[pulse] = true;
        return pulse;
    }
}

internal sealed class Pulse(string name, TimeSpan longestStep, TimeProvider clock, Action<Pulse> end) : IDisposable
{
    private const long Waiting = long.MinValue;

    private long _busySince = clock.GetTimestamp();

    public string Name => name;

    public bool IsStuck =>
        Volatile.Read(ref _busySince) is not Waiting and var since && clock.GetElapsedTime(since) > longestStep;

    /// <summary>A step begins.</summary>
    public void Beat() => Volatile.Write(ref _busySince, clock.GetTimestamp());

    /// <summary>A wait begins, which may last as long as it likes.</summary>
    public void Rest() => Volatile.Write(ref _busySince, Waiting);

    /// <summary>The same items, with a rest while each is awaited and a beat when it comes.</summary>
    public async IAsyncEnumerable<T> Over<T>(IAsyncEnumerable<T> items)
    {
        Rest();
        await foreach (var item in items)
        {
            Beat();
            yield return item;
            Rest();
        }
    }

    public void Dispose() => end(this);
}
