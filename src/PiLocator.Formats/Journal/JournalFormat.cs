using PiLocator.Core.Hunts;
using PiLocator.Core.Tracks;

namespace PiLocator.Formats.Journal;

/// <summary>A hunt as a folder of CSV files that only ever grow. This gives their text; where it is kept is the caller's affair.</summary>
/// <remarks>Columns are read by name, so one may be added within a version. A row counts only once its line has ended.</remarks>
internal static class JournalFormat
{
    public const int Version = 1;
    public const string HeaderFile = "hunt.csv", FixesFile = "fixes.csv", PingsFile = "pings.csv", EventsFile = "events.csv";

    /// <summary>The files of a hunt that has just begun, the header first.</summary>
    public static IReadOnlyList<(string File, string Text)> NewFiles(HuntHeader header) =>
    [
        (HeaderFile, $"format_version,start,frequency_hz\n{Version},{Time(header.Start)},{header.CarrierHz:0.###}\n"),
        (FixesFile, "time,latitude,longitude,altitude_m,speed_m_s,course_deg,climb_m_s,variation_deg\n"),
        (PingsFile, "time,frequency_hz,snr_db,duration_s,rejected\n"),
        (EventsFile, "time,event,latitude,longitude,altitude_m,error_m,frequency_hz,snr_db,period_s,duration_s\n"),
    ];

    /// <summary>The line to append, with its ending, and the file that takes it.</summary>
    public static (string File, string Text) Row(HuntEntry entry) => entry switch
    {
        FixEntry { Fix: var fix } => (FixesFile, $"{Time(fix.Time)},{Cells(fix)}\n"),
        PingEntry { Ping: var ping, Rejected: var rejected } =>
            (PingsFile, $"{Time(ping.Time)},{ping.FrequencyHz:F3},{ping.SnrDb:F1},{ping.DurationS:F4},{(rejected ? 1 : 0)}\n"),
        HuntEvent happening => (EventsFile, $"{Time(entry.Time)},{happening.Kind.ToString().ToLowerInvariant()},{Cells(happening)}\n"),
        _ => throw new ArgumentOutOfRangeException(nameof(entry)),
    };

    private static string Time(DateTime time) => $"{time:yyyy-MM-dd'T'HH:mm:ss.fff}Z";

    private static string Cells(GpsFix fix) =>
        $"{fix.Latitude:F8},{fix.Longitude:F8},{fix.AltitudeM:F2},{fix.SpeedMps:F3},{fix.CourseDeg:F3},{fix.ClimbMps:F3},{fix.VariationDeg:F1}";

    private static string Cells(HuntEvent happening)
    {
        var (place, beacon) = (happening.Place, happening.Beacon);
        return $"{place?.Latitude:F7},{place?.Longitude:F7},{place?.AltitudeM:F1},{happening.ErrorM:F1},"
            + $"{beacon?.FrequencyHz:F1},{beacon?.SnrDb:F1},{beacon?.PeriodS:F4},{beacon?.DurationS:F4}";
    }
}
