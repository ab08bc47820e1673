using PiLocator.Core.Location;
using PiLocator.Formats.Beacons;
using PiLocator.Formats.Tables;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Pings;

/// <summary>The ping log: CSV <c>time,frequency_hz</c>, then any of <c>snr_db,duration_s,sigma_hz</c>.</summary>
internal static class PingLog
{
    /// <summary>These columns are a promise. Any later one goes in <see cref="FullHeader"/>.</summary>
    public const string Header = "time,frequency_hz,snr_db,duration_s";

    public const string FullHeader = $"{Header},sigma_hz";

    /// <summary>No real ping comes near these, so a cell beyond them is damaged.</summary>
    private const double MostHz = 1e12, MostDb = 300, LongestS = 3600;

    /// <summary>So many pings that all lie within this are likely in kilohertz or megahertz: noise alone spreads wider.</summary>
    private const double LeastSpreadHz = 0.5;

    private const int PingsToJudge = 10;

    /// <summary>The last digit that is written. A smaller sigma would be written as zero.</summary>
    private const double ResolutionHz = 0.001;

    public static Column Frequency { get; } =
        new("frequency_hz", Quantity.Hertz, "frequency", "freq", "pitch", "tone", "doppler", "f");

    private static Column Snr { get; } = new("snr_db", Quantity.Decibels, "snr");

    private static Column Duration { get; } = new("duration_s", Quantity.Seconds, "duration");

    private static Column Sigma { get; } = new("sigma_hz", Quantity.Hertz);

    /// <summary>The pings in order of time, each once. A log with a header alone has none.</summary>
    public static IReadOnlyList<Ping> Read(Input input)
    {
        var table = Table.Open(input, Content.PingLog, Column.Time, Frequency);
        PingList pings = [.. table.Each(FromRow)];
        if (ListPingLog.HoldsSeveral(table, pings))
            throw input.Fault("it holds the pings of several beacons; give their list with --beacons");

        pings.SortByTime();
        DropRepeats(pings);
        pings.CheckSeconds(ping => ping.Time, input);
        return table.NamesUnitOf(Frequency) || pings.Count < PingsToJudge || SpreadOf(pings) is 0 or > LeastSpreadHz
            ? pings
            : throw input.Fault("the frequencies hardly change, and may not be hertz; call them frequency_hz, _khz or _mhz");
    }

    public static Ping FromRow(Row row)
    {
        var ping = new Ping(
            row.Time(),
            row.Number(Frequency, -MostHz, MostHz),
            row.OptionalNumber(Snr, -MostDb, MostDb),
            row.OptionalNumber(Duration, 0, LongestS));

        // No ping is exact, so a sigma of zero can only stand for one that is not known.
        var sigmaHz = row.OptionalNumber(Sigma, 0, MostHz);
        return ping with { SigmaHz = sigmaHz > 0 ? sigmaHz : null };
    }

    /// <summary>One row under <see cref="Header"/>, without its line end.</summary>
    public static string ToRow(Ping ping) =>
        FormattableString.Invariant($"{TimeText.Format(ping.Time)},{ping.FrequencyHz:F3},{ping.SnrDb:F1},{ping.DurationS:F4}");

    /// <summary>The same under <see cref="FullHeader"/>.</summary>
    public static string ToFullRow(Ping ping) => FormattableString.Invariant($"{ToRow(ping)},{RoundedSigmaHz(ping):F3}");

    /// <summary>To the last digit that is written, and never zero.</summary>
    public static double? RoundedSigmaHz(Ping ping) =>
        ping.SigmaHz is { } sigmaHz ? Math.Round(Math.Max(sigmaHz, ResolutionHz), 3) : null;

    public static void Write(TextWriter output, IEnumerable<Ping> pings)
    {
        output.Write($"{Header}\n");
        foreach (var ping in pings)
            output.Write($"{ToRow(ping)}\n");
    }

    private static void DropRepeats(PingList pings)
    {
        var kept = 0;
        var atThisTime = new HashSet<double>();
        foreach (var ping in pings)
        {
            if (kept > 0 && pings[kept - 1].Time != ping.Time)
                atThisTime = [];
            if (atThisTime.Add(ping.FrequencyHz))
                pings[kept++] = ping;
        }

        pings.Truncate(kept);
    }

    private static double SpreadOf(PingList pings) => pings.Max(ping => ping.FrequencyHz) - pings.Min(ping => ping.FrequencyHz);
}
