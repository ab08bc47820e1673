using PiLocator.Core.Geodesy;

namespace PiLocator.Core.Location;

internal enum LocateMethod
{
    Robust,
    Paper,
}

/// <summary>Upper sideband hears the pitch rise while closing; lower and CW-reverse hear it fall.</summary>
internal enum Sideband
{
    Upper = 1,
    Lower = -1,
}

/// <summary>The last known or predicted place, and how far off it may be.</summary>
internal sealed record Near(GeoPoint Place, double? RadiusM = null);

/// <summary>What the hunter knows. Whatever is null is found from the data.</summary>
internal sealed record LocateOptions
{
    public double CarrierHz { get; init; } = Doppler.DefaultCarrierHz;

    public LocateMethod Method { get; init; }

    public Sideband? Sideband { get; init; }

    public Near? Near { get; init; }

    public double? GroundElevationM { get; init; }

    /// <summary>Whether the vehicle flies, which says how far below it the beacon may lie.</summary>
    public bool? Airborne { get; init; }

    /// <summary>One sigma of the error of the pings' clock against the GPS's.</summary>
    public double ClockSigmaS { get; init; } = 0.55;

    /// <summary>The shift for each metre a second of closing speed.</summary>
    public double HzPerMps => CarrierHz / Doppler.SpeedOfLightMps;

    /// <summary>
    /// Thins each vehicle's pings to the most telling ones, so that a solve's cost is bounded however long the hunt.
    /// </summary>
    public bool Thin { get; init; }
}
