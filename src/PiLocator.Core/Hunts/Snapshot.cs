using PiLocator.Core.Geodesy;
using PiLocator.Core.Guidance;
using PiLocator.Core.Hunts.Beacons;
using PiLocator.Core.Location;
using PiLocator.Core.Signals;
using PiLocator.Core.Tracks;

namespace PiLocator.Core.Hunts;

/// <summary>
/// All that a display may show, at one moment. Nothing in it ever changes, and parts that are as before are the same objects.
/// </summary>
/// <param name="Answer">With distances from the latest position.</param>
internal sealed record Snapshot(Answer Answer, Directions Directions)
{
    /// <summary>Until the GPS has told the time, the latest saved hunt or null.</summary>
    public HuntHeader? Hunt { get; init; }

    /// <summary>By the GPS; null until a hunt is under way.</summary>
    public DateTime? Time { get; init; }

    /// <summary>The hunt was taken up from its journal.</summary>
    public bool Resumed { get; init; }

    public bool Paused { get; init; }

    /// <summary>The last known or predicted place, from the settings.</summary>
    public Near? Near { get; init; }

    /// <summary>In this hunt, rejected ones too.</summary>
    public int PingsReceived { get; init; }

    /// <summary>The latest solve: the fitted pings and the heat map.</summary>
    public Findings? Findings { get; init; }

    /// <summary>
    /// Null without a list. With one, the answer, the directions and the findings are those of its chosen beacon.
    /// </summary>
    public BeaconTable? Beacons { get; init; }

    /// <summary>Where the hunter is now; null while the GPS has no fresh fix.</summary>
    public GpsFix? Position { get; init; }

    /// <summary>The whole way, thinned for drawing. Enumerate it: indexing is slower.</summary>
    public IReadOnlyList<GpsFix> Track { get; init; } = [];

    public IReadOnlyList<Mark> Marks { get; init; } = [];

    public GeoPoint? MarkAverage => Mark.Average(Marks);

    public DeviceStatus Gps { get; init; } = new(DeviceState.Missing, "No GPS");

    public DeviceStatus Radio { get; init; } = new(DeviceState.Missing, "No radio");

    /// <summary>The latest beep, with or without a GPS.</summary>
    public LastBeep? LastBeep { get; init; }

    /// <summary>The spectrum, the noise floor and the beacons heard; null with a counter, which knows none of them.</summary>
    public DetectorStatus? Detector { get; init; }

    /// <summary>In decibels from full scale in one hertz, also while no beacon is heard.</summary>
    public double? NoiseFloorDb { get; init; }

    /// <summary>What is wrong, other than with the two devices.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>On the journal's disk.</summary>
    public long? FreeBytes { get; init; }

    /// <summary>Where a simulated beacon lay. The demo reveals it only once its last answer is in.</summary>
    public GeoPoint? Truth { get; init; }

    /// <summary>Where the hunter says that the beacon really lay.</summary>
    public GeoPoint? Found { get; init; }

    /// <summary>Before there is a hunt.</summary>
    public static Snapshot Empty(double carrierHz)
    {
        var answer = Answer.None(Reasons.WaitingForGps, carrierHz);
        return new(answer, Guide.Direct(answer, []));
    }
}

internal enum DeviceState
{
    /// <summary>Not connected; the station keeps trying.</summary>
    Missing,

    /// <summary>Connected, but not as it should be: no fix, a frozen position, an overload.</summary>
    Troubled,
    Working,
}

/// <param name="Summary">A few words that fit the smallest display: "No GPS", "GPS stale", "Radio ok".</param>
/// <param name="Detail">The cause and what to do or, when it works, the device's name.</param>
internal sealed record DeviceStatus(DeviceState State, string Summary, string? Detail = null);

/// <param name="Number">Rises with each beep, so that a display can blink or sound once for it.</param>
/// <param name="FrequencyHz">The pitch or, from IQ, the offset from the carrier.</param>
/// <param name="AgeS">Since it was reported.</param>
internal sealed record LastBeep(long Number, double FrequencyHz, double? SnrDb, double AgeS);
