using PiLocator.Core;
using PiLocator.Core.Hunts;
using PiLocator.Core.Location;
using PiLocator.Core.Signals;
using PiLocator.Formats.Beacons;
using PiLocator.Formats.Text;
using static PiLocator.Core.Signals.DetectOptions;
using static PiLocator.Formats.Settings.SettingUse;
using static PiLocator.Formats.Text.TypedValue;

namespace PiLocator.Formats.Settings;

/// <summary>
/// Every setting of a hunt. An entry here gives it its flag, its variable, its key in the settings file, its row in the
/// journal and its field on the page. The names are a promise: add to them, but change none.
/// </summary>
internal static class HuntSettingTable
{
    /// <summary>Doppler shift and drift alone take a beacon this far.</summary>
    private const double NarrowestSearchHz = 500;

    public static IReadOnlyList<HuntSetting> All { get; } =
    [
        new("frequency", Carrier, "HZ", "The beacon's nominal carrier [default: 433.2M]",
            (s, text) => s.WithCarrier(RadioFrequencyHz(text)),
            s => $"{s.Locate.CarrierHz / 1e6}M") { Label = "Beacon's frequency, in MHz" },

        new("beacon-list", Carrier, "TABLE",
            "Many beacons at once: a table with name and frequency, or deer 1 = 150.125; deer 2 = 150.135 [default: one beacon]",
            (s, text) => s.WithBeacons(BeaconListText.Parse(text)),
            s => BeaconListText.Show(s.Detect.Beacons)) { Label = "List of beacons" },

        new("method", Locating, Names<LocateMethod>(),
            "How to solve: paper is Eason and Patton's method as published [default: robust]",
            (s, text) => s with { Locate = s.Locate with { Method = Choice<LocateMethod>(text) } },
            s => Name<LocateMethod>(s.Locate.Method)),
        new("sideband", Locating, Names<Sideband>(),
            "upper if the pitch rises while closing, else lower [default: found from the data]",
            (s, text) => s with { Locate = s.Locate with { Sideband = Choice<Sideband>(text) } },
            s => Name(s.Locate.Sideband)),
        new("near", Locating, "LAT,LON[,METRES]", "The last known or predicted place",
            (s, text) => s with { Locate = s.Locate with { Near = PlaceText.Near(text) } },
            s => s.Locate.Near is { } near ? $"{near.Place.Latitude},{near.Place.Longitude},{near.RadiusM}".TrimEnd(',') : "")
            { Label = "Predicted landing" },
        new("ground-elevation", Locating, "M", "The ground's height above sea level where the beacon lies",
            (s, text) => s with { Locate = s.Locate with { GroundElevationM = Number(text, -500, 9000) } },
            s => $"{s.Locate.GroundElevationM}") { Label = "Ground's height, in m" },

        new("variation", Steering, "DEG",
            "Magnetic variation, east positive, for magnetic headings [default: the GPS's, or true headings]",
            (s, text) => s with { VariationDeg = Number(text, -180, 180) },
            s => $"{s.VariationDeg}"),
        new("good-enough", Steering, "M", "With a list: the ellipse's longer half-axis at which a beacon is done [default: 25]",
            (s, text) => s with { GoodEnoughM = Number(text, 1, 10_000) },
            s => $"{s.GoodEnoughM}"),

        new("detector", Detecting, Names<DetectorKind>(), "How each beep's frequency is measured [default: matched]",
            (s, text) => s with { Detect = s.Detect with { Detector = Choice<DetectorKind>(text) } },
            s => Name<DetectorKind>(s.Detect.Detector)),
        new("signal", Detecting, Names<Waveform>(),
            "What it sends: short beeps; a carrier, Morse or a homer; or FM or FSK [default: found]",
            (s, text) => s with { Detect = s.Detect with { Signal = Choice<Waveform>(text) } },
            s => Name(s.Detect.Signal)),
        new("search", Detecting, "HZ", "How far either side of the carrier to search in IQ, as from a dongle [default: 25k]",
            (s, text) => s with { Detect = s.Detect with { SearchHz = SearchWidthHz(text) } },
            s => $"{s.Detect.SearchHz}"),
        new("pitch", Detecting, "HZ",
            "Which beacon to follow: about its pitch or, in IQ, its offset from the carrier [default: found]",
            (s, text) => s with { Detect = s.Detect with { PitchHz = Number(text, -WidestSearchHz, WidestSearchHz) } },
            s => $"{s.Detect.PitchHz}"),
        new("beep-length", Detecting, "SECONDS", "How long a beep lasts [default: found]",
            (s, text) => s with { Detect = s.Detect with { BeepS = Number(text, ShortestBeepS, LongestBeepS) } },
            s => $"{s.Detect.BeepS}"),
        new("beep-period", Detecting, "SECONDS", "From one beep to the next [default: found]",
            (s, text) => s with { Detect = s.Detect with { PeriodS = Number(text, ShortestPeriodS, LongestPeriodS) } },
            s => $"{s.Detect.PeriodS}"),
    ];

    /// <summary>The defaults, with these values in their place. An empty value is the default.</summary>
    public static HuntSettings From(IEnumerable<KeyValuePair<HuntSetting, string>> values) => values
        .Where(value => value.Value.Length > 0)
        .Aggregate(new HuntSettings(), (settings, value) => value.Key.Apply(settings, value.Value));

    /// <summary>What all of several hunts were set to alike.</summary>
    public static HuntSettings Common(IReadOnlyList<HuntSettings> hunts) => From(All
        .Where(setting => hunts.All(hunt => setting.Show(hunt) == setting.Show(hunts[0])))
        .ToDictionary(setting => setting, setting => setting.Show(hunts[0])));

    public static string Names<T>() where T : struct, Enum => string.Join('|', Choices<T>());

    private static string Name<T>(T? choice) where T : struct, Enum =>
        choice is { } chosen ? Choices<T>()[Array.IndexOf(Enum.GetValues<T>(), chosen)] : "";

    private static double SearchWidthHz(string text) => FrequencyHz(text) is >= NarrowestSearchHz and <= WidestSearchHz and var hz
        ? hz
        : throw new InputException($"{text} is not between {NarrowestSearchHz} Hz and {WidestSearchHz / 1000} kHz");
}
