using System.Net;
using PiLocator.Core.Hunts;
using PiLocator.Devices.Panels;
using PiLocator.Devices.Radios;
using PiLocator.Formats.Answers;

namespace PiLocator.Station.Settings;

/// <summary>
/// How a station is set up. <see cref="SettingTable"/> gives each setting its name, its meaning and its parser.
/// </summary>
internal sealed record StationSettings
{
    public string Gps { get; init; } = "auto";

    public string Radio { get; init; } = "auto";

    /// <summary>Holds a folder for each hunt, and no other folder.</summary>
    public string Data { get; init; } = DefaultData();

    public IPEndPoint Listen { get; init; } = new(IPAddress.Loopback, 4332);

    /// <summary>A host name for the page, beside this machine's own.</summary>
    public string? PageName { get; init; }

    /// <summary>A map file, unless one was loaded from the page.</summary>
    public string? Tiles { get; init; }

    /// <summary>Null for none.</summary>
    public PanelChoice? Display { get; init; } = PanelChoice.Auto;

    public Units DisplayUnits { get; init; }

    public bool DisplayUpsideDown { get; init; }

    public Pins Pins { get; init; } = new();

    public HuntSettings Hunt { get; init; } = new();

    /// <summary>A dongle's own settings, on the hunt's band.</summary>
    public RadioTuning Tuning
    {
        get => field with { CarrierHz = CarrierHz, SearchHz = Hunt.Detect.SearchHz, Beacons = Hunt.Detect.Beacons };
        init;
    } = new();

    public bool Record { get; init; }

    /// <summary>For each hunt.</summary>
    public long RecordLimitBytes { get; init; } = 500_000_000;

    public bool StatusText { get; init; }

    public bool MavlinkSilent { get; init; }

    public DnsEndPoint? Chasemapper { get; init; }

    /// <summary>The names of those that a flag or a variable gave. The page shows them as locked.</summary>
    public IReadOnlyCollection<string> Fixed { get; init; } = [];

    /// <summary>The devices are simulated: no earlier hunt is taken up, and a busy port gives way to a free one.</summary>
    public bool IsDemo { get; init; }

    /// <summary>The services' log goes to standard error.</summary>
    public bool LogsDiagnostics { get; init; }

    public double CarrierHz => Hunt.CarrierHz;

    /// <summary>What a fault report needs of the settings that are no part of a hunt's own.</summary>
    public string Receiver => $"Set to gain {Tuning.GainTenthsDb / 10.0}, ppm {Tuning.Ppm}, "
        + $"bias-tee {(Tuning.BiasTee ? "yes" : "no")}, record {(Record ? "yes" : "no")}.";

    private static string DefaultData() => Environment.GetEnvironmentVariable("STATE_DIRECTORY") is { Length: > 0 } state
        ? Path.Combine(state, "hunts")
        : Path.Combine(
            Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
            "pilocator",
            "hunts");
}
