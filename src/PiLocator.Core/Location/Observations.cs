using PiLocator.Core.Tracks;

namespace PiLocator.Core.Location;

/// <summary>What one vehicle recorded, with its own oscillator and clock. Both lists are in order of time.</summary>
internal sealed record Observations(IReadOnlyList<GpsFix> Fixes, IReadOnlyList<Ping> Pings);
