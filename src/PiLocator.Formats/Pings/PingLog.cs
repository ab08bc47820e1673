using PiLocator.Core.Location;
using PiLocator.Formats.Tables;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Pings;

/// <summary>The ping log: CSV <c>time,frequency_hz</c>, then any of <c>snr_db,duration_s</c>.</summary>
internal static class PingLog
{
    public const string Header = "time,frequency_hz,snr_db,duration_s";

    private const double MostHz = 1e12, MostDb = 300, LongestS = 3600;

    public static Column Frequency { get; } = new("frequency_hz", Quantity.Hertz, "frequency", "freq", "pitch", "tone", "doppler", "f");

    private static Column Snr { get; } = new("snr_db", Quantity.Decibels, "snr");

    private static Column Duration { get; } = new("duration_s", Quantity.Seconds, "duration");

    /// <summary>The pings in order of time, each once. A log with a header alone has none.</summary>
    public static IReadOnlyList<Ping> Read(Input input)
    {
        var table = Table.Open(input, "a ping log", Column.Time, Frequency);
        var rows = table.Read(FromRow);
        List<Ping> pings = [.. rows.OrderBy(ping => ping.Time).DistinctBy(ping => (ping.Time, ping.FrequencyHz))];

        // A spreadsheet saves a time as it shows it, often without the seconds.
        if (pings.Count > 2 && pings.TrueForAll(ping => ping.Time.Ticks % TimeSpan.TicksPerMinute == 0) && pings.DistinctBy(ping => ping.Time).Count() < pings.Count)
            throw input.Fault("the times have lost their seconds; in a spreadsheet, format them as yyyy-mm-dd hh:mm:ss.000 before saving");
        return pings;
    }

    public static Ping FromRow(Row row) => new(
        row.Time(), row.Number(Frequency, -MostHz, MostHz), row.OptionalNumber(Snr, -MostDb, MostDb), row.OptionalNumber(Duration, 0, LongestS));

    /// <summary>One row, without its line end.</summary>
    public static string ToRow(Ping ping) =>
        FormattableString.Invariant($"{TimeText.Format(ping.Time)},{ping.FrequencyHz:F3},{ping.SnrDb:F1},{ping.DurationS:F4}");

    public static void Write(TextWriter output, IEnumerable<Ping> pings)
    {
        output.Write($"{Header}\n");
        foreach (var ping in pings)
            output.Write($"{ToRow(ping)}\n");
    }
}
