using PiLocator.Core.Hunts;
using PiLocator.Formats.Pings;
using PiLocator.Formats.Text;
using PiLocator.Formats.Tracks;

namespace PiLocator.Formats.Journal;

/// <summary>
/// A hunt as a folder of CSV files that only ever grow. This gives their text; where it is kept is the caller's affair.
/// </summary>
/// <remarks>Columns are read by name, so one may be added within a version. A row counts only once its line has ended.</remarks>
internal static class JournalFormat
{
    public const int Version = 1;
    public const string HeaderFile = "hunt.csv", FixesFile = "fixes.csv", PingsFile = "pings.csv", EventsFile = "events.csv";

    /// <summary>The files of a hunt that has just begun, the header first.</summary>
    public static IReadOnlyList<(string File, string Text)> NewFiles(HuntHeader header) =>
    [
        (HeaderFile, $"format_version,start,frequency_hz\n{Version},{TimeText.Format(header.Start)},{header.CarrierHz:0.###}\n"),
        (FixesFile, $"{TrackTable.Header},climb_m_s,variation_deg\n"),
        (PingsFile, $"{PingLog.Header},rejected\n"),
        (EventsFile, "time,event,latitude,longitude,altitude_m,error_m,frequency_hz,snr_db,period_s,duration_s\n"),
    ];

    /// <summary>The line to append, with its ending, and the file that takes it.</summary>
    public static (string File, string Text) Row(HuntEntry entry) => entry switch
    {
        FixEntry { Fix: var fix } => (FixesFile, $"{TrackTable.ToRow(fix)},{fix.ClimbMps:F3},{fix.VariationDeg:F1}\n"),
        PingEntry { Ping: var ping, Rejected: var rejected } => (PingsFile, $"{PingLog.ToRow(ping)},{(rejected ? 1 : 0)}\n"),
        HuntEvent happening => (EventsFile, $"{TimeText.Format(entry.Time)},{Cells(happening)}\n"),
        _ => throw new ArgumentOutOfRangeException(nameof(entry)),
    };

    private static string Cells(HuntEvent happening)
    {
        var (place, beacon) = (happening.Place, happening.Beacon);
        return $"{happening.Kind.ToString().ToLowerInvariant()},"
            + $"{place?.Latitude:F7},{place?.Longitude:F7},{place?.AltitudeM:F1},{happening.ErrorM:F1},"
            + $"{beacon?.FrequencyHz:F1},{beacon?.SnrDb:F1},{beacon?.PeriodS:F4},{beacon?.DurationS:F4}";
    }
}
