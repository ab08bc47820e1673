using PiLocator.Core.Tracks;

namespace PiLocator.Core.Location;

/// <summary>What one vehicle recorded, with its own oscillator and clock. All lists are in order of time.</summary>
internal sealed record Observations(IReadOnlyList<GpsFix> Fixes, IReadOnlyList<Ping> Pings)
{
    /// <summary>When the station restarted or its radio reconnected: there the pitch and the clock's offset may step.</summary>
    public IReadOnlyList<DateTime> Breaks { get; init; } = [];

    /// <summary>The same, with the pings' clock put forward.</summary>
    public Observations Later(double seconds) =>
        new(Fixes, [.. Pings.Select(ping => ping with { Time = ping.Time.AddSeconds(seconds) })])
        {
            Breaks = [.. Breaks.Select(time => time.AddSeconds(seconds))],
        };
}
