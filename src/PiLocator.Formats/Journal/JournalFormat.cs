using System.Reflection;
using PiLocator.Core.Hunts;
using PiLocator.Core.Location;
using PiLocator.Core.Tracks;
using PiLocator.Formats.Pings;
using PiLocator.Formats.Settings;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Journal;

/// <summary>
/// A hunt as a folder of CSV files that only ever grow. This gives their text; where it is kept is the caller's affair.
/// </summary>
/// <remarks>
/// A row counts only once its line has ended. Format 2 adds the settings' file, and columns at the ends of format 1's rows.
/// A hunt that began in format 1 keeps its headings, so it goes on without those columns.
/// </remarks>
internal static class JournalFormat
{
    public const string
        HeaderFile = "hunt.csv",
        FixesFile = "fixes.csv",
        PingsFile = "pings.csv",
        EventsFile = "events.csv",
        SettingsFile = "settings.csv",
        MessagesFile = "messages.csv",
        TakenUpFile = "taken-up.csv";

    public static string? ThisVersion { get; } = VersionOf(Assembly.GetEntryAssembly());

    public static string? VersionOf(Assembly? program) =>
        program?.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion;

    /// <summary>The files of a hunt that has no entry yet, the header first.</summary>
    public static IReadOnlyList<(string File, string Text)> NewFiles(HuntHeader hunt) =>
    [
        (HeaderFile, Line(hunt, "format_version,start,frequency_hz", "written_by") + Line(
            hunt, $"{hunt.FormatVersion},{TimeText.Format(hunt.Start)},{hunt.CarrierHz:0.###}", hunt.WrittenBy ?? ThisVersion)),
        (FixesFile, Line(hunt, "time,latitude,longitude,altitude_m,speed_m_s,course_deg,climb_m_s,variation_deg", "accuracy_m")),
        (PingsFile, Line(hunt, "time,frequency_hz,snr_db,duration_s,rejected", "sigma_hz,transmitter")),
        (EventsFile, Line(
            hunt, "time,event,latitude,longitude,altitude_m,error_m,frequency_hz,snr_db,period_s,duration_s", "transmitter")),
        (SettingsFile, "time,setting,value\n"),
        (MessagesFile, "time,message\n"),
        (TakenUpFile, "time,event\n"),
    ];

    /// <summary>Without its line end.</summary>
    public static string HeadingOf(string file, int formatVersion = HuntHeader.LatestFormat) =>
        NewFiles(new(default, 0) { FormatVersion = formatVersion }).First(each => each.File == file).Text.Split('\n')[0];

    /// <summary>The text to append, with its line ending, and the file that takes it.</summary>
    public static (string File, string Text) Row(HuntHeader hunt, HuntEntry entry)
    {
        var time = TimeText.Format(entry.Time);
        return entry switch
        {
            FixEntry { Fix: var fix } => (FixesFile, Line(hunt, $"{time},{Cells(fix)}", $"{fix.AccuracyM:0.0#}")),
            PingEntry { Ping: var ping } =>
                (PingsFile, Line(hunt, $"{time},{Cells(ping)}", $"{PingLog.RoundedSigmaHz(ping):F3},{ping.TransmitterId}")),
            HuntEvent happening => (EventsFile, Line(hunt, $"{time},{Cells(happening)}", $"{happening.TransmitterId}")),
            SettingsEntry { Settings: var settings } => (SettingsFile, string.Concat(
                HuntSettingTable.All.Select(setting => $"{time},{setting.Name},{Quoted(setting.Show(settings))}\n"))),
            MessageEntry { Text: var text } => (MessagesFile, $"{time},{Tables.Cells.FromText(text)}\n"),
            TakeUpEntry => (TakenUpFile, $"{time},take-up\n"),
            _ => throw new ArgumentOutOfRangeException(nameof(entry)),
        };
    }

    private static string Line(HuntHeader hunt, string cells, string? sinceFormat2) =>
        hunt.FormatVersion == 1 ? $"{cells}\n" : $"{cells},{sinceFormat2}\n";

    private static string Quoted(string value) => value.Contains(',') ? $"\"{value}\"" : value;

    private static string Cells(GpsFix fix)
    {
        var courseDeg = fix.CourseDeg is { } known ? Math.Round(known, 3) % 360 : (double?)null;
        return $"{fix.Latitude:F8},{fix.Longitude:F8},{fix.AltitudeM:0.0##},{fix.SpeedMps:F3},{courseDeg:0.0##},"
            + $"{fix.ClimbMps:F3},{fix.VariationDeg:F1}";
    }

    private static string Cells(Ping ping)
    {
        var rejected = ping.Admitted switch { true => "0", false => "1", null => "" };
        return $"{ping.FrequencyHz:F3},{ping.SnrDb:F1},{ping.DurationS:F4},{rejected}";
    }

    private static string Cells(HuntEvent happening)
    {
        var place = happening.Place;
        var beacon = happening.Beacon;
        return $"{happening.Kind.ToString().ToLowerInvariant()},"
            + $"{place?.Latitude:F7},{place?.Longitude:F7},{place?.AltitudeM:F1},{happening.ErrorM:F1},"
            + $"{beacon?.FrequencyHz:F1},{beacon?.SnrDb:F1},{beacon?.PeriodS:F4},{beacon?.DurationS:F4}";
    }
}
