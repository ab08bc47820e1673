using PiLocator.Core.Signals.Collars;
using PiLocator.Devices.Gps;
using PiLocator.Devices.Panels;
using PiLocator.Devices.Radios;
using PiLocator.Formats.Answers;
using PiLocator.Formats.Beacons;
using PiLocator.Formats.Settings;
using PiLocator.Formats.Text;
using static PiLocator.Formats.Text.TypedValue;
using static PiLocator.Station.Settings.SettingValue;

namespace PiLocator.Station.Settings;

/// <summary>
/// Every setting: the station's own, and those of the hunt. The names are a promise: add to them, but change none.
/// </summary>
internal static class SettingTable
{
    public static IReadOnlyList<Setting> All { get; } =
    [
        new("gps", "SOURCE",
            "auto, serial:PATH[@BAUD], gpsd[:HOST:PORT], mavlink:udp:HOST:PORT or mavlink:PATH[@BAUD] [default: auto]",
            (s, text) => s with { Gps = Source(text, (name, hardware) => GpsSources.Create(name, hardware)) }),
        new("radio", "SOURCE", "auto, arduino:PATH[@BAUD], rtlsdr[:SERIAL], rtltcp:HOST:PORT or alsa[:DEVICE] [default: auto]",
            (s, text) => s with { Radio = Source(text, (name, hardware) => RadioSources.Create(name, s.Tuning, hardware)) }),
        .. HuntSettingTable.All.Select(OfHunt),
        new("beacons", Setting.File, BeaconListText.Help,
            (s, path) => s with { Hunt = s.Hunt.WithBeacons(ReadList(path)) }),

        new("data", Setting.Folder, "Where hunts are kept [default for run: ~/.local/share/pilocator/hunts]",
            (s, text) => s with { Data = FolderToBe(text) }),
        new("listen", "HOST:PORT",
            "Where the page is served; 0.0.0.0:4332 lets a phone in, with the key [default: 127.0.0.1:4332]",
            (s, text) => s with { Listen = Address(text, s.Listen) }),
        new("page-name", "HOST", "A host name for the page, beside this machine's own", (s, text) => s with { PageName = text }),
        new("tiles", Setting.File, "A PMTiles or MBTiles map for the page", (s, text) => s with { Tiles = text }),

        new("display", "PANEL", $"{PanelChoice.Forms} [default: auto, which finds an OLED]",
            (s, text) => s with { Display = PanelChoice.Parse(text) }),
        new("display-units", HuntSettingTable.Names<Units>(),
            "The panel's lengths: aviation is feet and nautical miles [default: metric]",
            (s, text) => s with { DisplayUnits = Choice<Units>(text) }),
        new("display-flip", Setting.Switch, "The panel is mounted upside down",
            (s, text) => s with { DisplayUpsideDown = YesOrNo(text) }),
        new("pins", "NAME:GPIO,...",
            $"Where the buttons, the LED and the TFT's lines are; none leaves one out [default: {new Pins()}]",
            (s, text) => s with { Pins = Pins.Parse(text) }),

        new("gain", "DB", "A dongle's gain; lower it if the station warns of overload",
            (s, text) => s with { Tuning = s.Tuning with { GainDb = Number(text, -10, 60) } })
            { Show = s => $"{s.Tuning.GainDb ?? RadioTuning.DefaultGainDb}", Label = "Gain, in dB" },
        new("ppm", "N", "A dongle's frequency error, in parts per million [default: 0]",
            (s, text) => s with { Tuning = s.Tuning with { Ppm = (int)Math.Round(Number(text, -1000, 1000)) } })
            { Show = s => $"{s.Tuning.Ppm}" },
        new("bias-tee", Setting.Switch, "Power an amplifier through a dongle's antenna socket",
            (s, text) => s with { Tuning = s.Tuning with { BiasTee = YesOrNo(text) } }),

        new("record", Setting.Switch,
            "Keep the samples around the beacon with the hunt or, if none is heard, 30 s of all; with a list, none",
            (s, text) => s with { Record = YesOrNo(text) }) { Show = s => s.Record ? "yes" : "no", Label = "Record samples" },
        new("record-limit", "MB", "The most that one hunt's recordings may take [default: 500]",
            (s, text) => s with { RecordLimitBytes = (long)(Number(text, 0.1, 1e6) * 1e6) }),
        new("statustext", Setting.Switch, "Send the fix to a drone's ground station, as MAVLink STATUSTEXT",
            (s, text) => s with { StatusText = YesOrNo(text) }),
        new("mavlink-silent", Setting.Switch, "Send nothing to an autopilot: no heartbeat, no request for messages, no text",
            (s, text) => s with { MavlinkSilent = YesOrNo(text) }),
        new("chasemapper", "HOST[:PORT]", "Send the fix to chasemapper, as a Horus UDP payload summary [port: 55672]",
            (s, text) => s with { Chasemapper = HostAndPort(text, 55672) }),
    ];

    /// <summary>Those that the page may change. None is a path, an address or a device.</summary>
    public static IReadOnlyList<PageSetting<StationSettings>> OnPage { get; } =
    [
        .. SettingsForm.OfHunt.Select(each => new PageSetting<StationSettings>(
            each.Name, each.ValueName, each.Description, each.Label,
            (s, text) => s with { Hunt = each.Apply(s.Hunt, text) }, s => each.Show(s.Hunt))),
        .. All.Where(each => each.Show is not null).Select(each =>
            new PageSetting<StationSettings>(each.Name, each.ValueName, each.Description, each.Label, each.Apply, each.Show!)),
    ];

    /// <summary>It is read before there is a display, so a row that is left out is named on standard error.</summary>
    private static BeaconList ReadList(string path) =>
        InputFile.Read(path, BeaconListText.Read, warning => Console.Error.WriteLine($"pilocator: warning: {warning}"));

    private static Setting OfHunt(HuntSetting setting) =>
        new(setting.Name, setting.ValueName, setting.Description, (s, text) => s with { Hunt = setting.Apply(s.Hunt, text) });
}
