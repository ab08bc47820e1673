using PiLocator.Core.Geodesy;
using PiLocator.Core.Location;
using PiLocator.Simulation.Beacons;
using PiLocator.Simulation.Receivers;
using PiLocator.Simulation.Vehicles;

namespace PiLocator.Simulation;

/// <summary>A kind of hunt, from which a seed draws one. By default, the paper's flight on good gear.</summary>
internal sealed record Scene
{
    public VehicleKind Vehicle { get; init; }

    public Route Route { get; init; }

    public double DurationS { get; init; } = 600;

    /// <summary>The beacon lies within two kilometres of here, at this altitude: by default, in the woods of Maine.</summary>
    public GeoPoint Region { get; init; } = new(44.96, -68.55, 45);

    public DateTime Start { get; init; } = new(2026, 5, 10, 14, 0, 0, DateTimeKind.Utc);

    public double CarrierHz { get; init; } = Doppler.DefaultCarrierHz;

    /// <summary>Null at rest.</summary>
    public BeaconMotion? Motion { get; init; }

    /// <summary>Null for one beacon alone.</summary>
    public Foxes? Foxes { get; init; }

    /// <summary>What a recording holds. The ping log always has beeps.</summary>
    public Sending Sending { get; init; }

    public double BeepLengthS { get; init; } = 0.1;

    public double BeepPeriodS { get; init; } = 1;

    /// <summary>For a logger that measures a carrier once for each fix: how long after it.</summary>
    public double? BeepAfterFixS { get; init; }

    /// <summary>One sigma of the period's slow wander, as a share of it.</summary>
    public double PeriodWander { get; init; }

    public Oscillator Oscillator { get; init; } = Oscillator.Steady;

    /// <summary>How often the operator turns the dial.</summary>
    public int Retunes { get; init; }

    /// <summary>One sigma of a frequency error that lasts some seconds.</summary>
    public double MultipathHz { get; init; }

    /// <summary>Null for the direct path alone.</summary>
    public Reflectors? Reflectors { get; init; }

    /// <summary>The audio pitch at rest.</summary>
    public double PitchHz { get; init; } = 750;

    public Sideband Sideband { get; init; } = Sideband.Upper;

    /// <summary>How far from its nominal carrier a dongle hears the beacon.</summary>
    public double MistuningHz { get; init; } = 3200;

    public GpsErrors Gps { get; init; } = new();

    public double GpsRateHz { get; init; } = 1;

    /// <summary>How far the GPS's velocity trails its position.</summary>
    public double VelocityLagS { get; init; }

    /// <summary>Stretches of 15 to 30 seconds without a fix.</summary>
    public int Outages { get; init; }

    /// <summary>One sigma of a logged ping's frequency.</summary>
    public double PingNoiseHz { get; init; } = 0.5;

    /// <summary>The share of logged pings with a wild frequency.</summary>
    public double MiscountedShare { get; init; } = 0.02;

    /// <summary>The share of beeps that fade out of the ping log, in runs.</summary>
    public double LostShare { get; init; } = 0.1;

    /// <summary>How late the ping log's clock is against the GPS's.</summary>
    public double ClockErrorS { get; init; }

    /// <summary>The share that the radio's clock gains. Sound taken at 44.1 kHz and labelled 48 has 44.1 / 48 − 1.</summary>
    public double ClockRate { get; init; }

    /// <summary>A search as that vehicle would make it: a car hears echoes, and a drone has a fast GPS.</summary>
    public static Scene For(VehicleKind vehicle) => vehicle switch
    {
        VehicleKind.Car => new() { Vehicle = vehicle, MultipathHz = 1.5, LostShare = 0.3 },
        VehicleKind.Drone => new() { Vehicle = vehicle, DurationS = 300, GpsRateHz = 5, PingNoiseHz = 0.3 },
        _ => new(),
    };
}
