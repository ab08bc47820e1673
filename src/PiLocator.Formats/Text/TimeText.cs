using System.Globalization;
using System.Text.RegularExpressions;
using PiLocator.Core;

namespace PiLocator.Formats.Text;

/// <summary>Which comes first in a date such as 10/05/2026.</summary>
internal enum DateOrder
{
    Unknown,
    DayFirst,
    MonthFirst,
}

/// <summary>Times as programs and people write them. One with no zone is UTC.</summary>
internal static partial class TimeText
{
    private const int FirstYear = 1950, LastYear = 2200, MonthsInYear = 12, MostOffsetHours = 14;
    private const DateTimeStyles AsUtc = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal;
    private const string Example = "write it like 2026-05-10T14:03:07.250Z";

    /// <summary>ISO 8601 in UTC, to the nearest millisecond.</summary>
    public static string Format(DateTime time) =>
        time.AddTicks(TimeSpan.TicksPerMillisecond / 2).ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);

    /// <exception cref="InputException">It is no date and time, or can be read in two ways.</exception>
    public static DateTime Parse(string text) => Parse(text, DateOrder.Unknown);

    /// <inheritdoc cref="Parse(string)"/>
    public static DateTime Parse(string text, DateOrder order)
    {
        text = text.Trim();
        var time = Iso(text) ?? SinceUnixEpoch(text) ?? Spelled(text, order);
        return time is { Year: >= FirstYear and <= LastYear } known
            ? known
            : throw new InputException($"{TextInput.Quote(text)} is not a date and time; {Example}");
    }

    /// <summary>For the ends of a span, where a date alone, with its year first, is the start of that day.</summary>
    public static DateTime ParseDayOrTime(string text) =>
        YearFirst().IsMatch(text.Trim()) && Date(text.Trim(), DateOrder.Unknown) is { } day ? day : Parse(text);

    /// <summary>The order that a date gives away, by a day above 12.</summary>
    public static DateOrder OrderShownBy(string text) =>
        text.AsSpan().IndexOfAny("-/.") is not (1 or 2) || YearLast().Match(text) is not { Success: true } date
            ? DateOrder.Unknown
        : Whole(date, "a") > MonthsInYear ? DateOrder.DayFirst
        : Whole(date, "b") > MonthsInYear ? DateOrder.MonthFirst
        : DateOrder.Unknown;

    /// <summary>A day in UTC, or null if there is none such.</summary>
    public static DateTime? Day(int year, int month, int day) =>
        year is >= FirstYear and <= LastYear && month is >= 1 and <= MonthsInYear
        && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateTime(year, month, day, 0, 0, 0, DateTimeKind.Utc)
            : null;

    /// <summary>A year that was written with two digits lies in the GPS era, from 1980.</summary>
    public static int FullYear(int year) => year + year switch { < 80 => 2000, < 100 => 1900, _ => 0 };

    /// <summary>The moment with this time of day that lies nearest to another, which carries a log over midnight.</summary>
    public static DateTime Nearest(TimeSpan timeOfDay, DateTime near)
    {
        var sameDay = near.Date + timeOfDay;
        return sameDay.AddDays(Math.Round((near - sameDay).TotalDays));
    }

    // Nearly every time is of this form, and is spared the regular expressions' start-up.
    private static DateTime? Iso(string text) =>
        DateTime.TryParseExact(text, "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", CultureInfo.InvariantCulture, AsUtc, out var time)
            ? time
            : null;

    /// <summary>Seconds, milliseconds, microseconds or nanoseconds, told by their size: the years 1998 to 2099.</summary>
    private static DateTime? SinceUnixEpoch(string text)
    {
        // A spreadsheet's 1.77842E+09 has lost the seconds.
        if (text.IndexOfAny(['E', 'e']) is >= 0 and < 11
            || !decimal.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var count))
            return null;
        for (var step = 0; step < 4; step++, count /= 1000)
        {
            if (count is >= 900_000_000 and < 4_100_000_000)
                return DateTime.UnixEpoch.AddTicks((long)(count * TimeSpan.TicksPerSecond));
        }

        return null;
    }

    private static DateTime? Spelled(string text, DateOrder order)
    {
        if (text.Length > 64 || DateAndClock().Match(text) is not { Success: true } match)
            return null;
        var hour = Whole(match, "hour");
        var minute = Whole(match, "minute");
        var half = match.Groups["half"].Value.ToUpperInvariant();
        var second = double.Parse($"0{match.Groups["second"].Value.Replace(',', '.')}", CultureInfo.InvariantCulture);
        var zoneHours = Whole(match, "zoneHours");
        var zoneMinutes = Whole(match, "zoneMinutes");
        if (hour > (half == "" ? 23 : 12) || minute > 59 || second >= 61 || zoneHours > MostOffsetHours || zoneMinutes > 59)
            return null;

        hour = half switch { "A" => hour % 12, "P" => hour % 12 + 12, _ => hour };
        var aheadMinutes = (match.Groups["sign"].Value == "+" ? 1 : -1) * (zoneHours * 60 + zoneMinutes);
        return Date(match.Groups["date"].Value, order)?.AddMinutes(hour * 60 + minute - aheadMinutes)
            .AddTicks((long)Math.Round(second * TimeSpan.TicksPerSecond));
    }

    private static DateTime? Date(string text, DateOrder order)
    {
        if (YearFirst().Match(text) is { Success: true } iso)
            return Day(Whole(iso, "year"), Whole(iso, "month"), Whole(iso, "day"));
        if (YearLast().Match(text) is not { Success: true } date || date.Length < text.Length)
        {
            return NamedMonth().IsMatch(text) && DateTime.TryParse(text, CultureInfo.InvariantCulture, AsUtc, out var named)
                ? named.Date
                : null;
        }

        var a = Whole(date, "a");
        var b = Whole(date, "b");
        var isShort = date.Groups["year"].Length == 2;
        var year = isShort ? FullYear(Whole(date, "year")) : Whole(date, "year");
        var isDotted = text.Contains('.', StringComparison.Ordinal);
        if (isShort && !isDotted)
            throw new InputException($"{TextInput.Quote(text)} has no year of four digits; {Example}");
        return (order == DateOrder.Unknown ? OrderShownBy(text) : order) switch
        {
            DateOrder.MonthFirst => Day(year, a, b),
            DateOrder.Unknown when a != b && !isDotted =>
                throw new InputException($"{TextInput.Quote(text)} may have the day or the month first; {Example}"),
            _ => Day(year, b, a),
        };
    }

    private static int Whole(Match match, string group) =>
        match.Groups[group] is { Success: true } digits ? int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex("""
        ^( (?<date>.{6,}?) (T|_|,?\s+) | (?<date>[0-9]{8}) (?=[0-9]{6}) )
        ( (?<hour>[0-9]{1,2}) : (?<minute>[0-9]{2}) (: (?<second>[0-9]{2}([.,][0-9]+)?))?
        | (?<hour>[0-9]{2}) (?<minute>[0-9]{2}) (?<second>[0-9]{2}([.,][0-9]+)?) )
        \s* ((?<half>[AP])\.?M\.?)? \s* (Z|UTC?|GMT)?
        \s* ((?<sign>[-+−]) (?<zoneHours>[0-9]{1,2}?) (:?(?<zoneMinutes>[0-9]{2}))? (\s*UTC)?)?$
        """, RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex DateAndClock();

    [GeneratedRegex("^(?<year>[0-9]{4})([-/.:](?<month>[0-9]{1,2})[-/.:](?<day>[0-9]{1,2})|(?<month>[0-9]{2})(?<day>[0-9]{2}))$")]
    private static partial Regex YearFirst();

    [GeneratedRegex("^(?<a>[0-9]{1,2})[-/.](?<b>[0-9]{1,2})[-/.](?<year>[0-9]{4}|[0-9]{2})")]
    private static partial Regex YearLast();

    // Without a day and a year, the framework would take them from today.
    [GeneratedRegex(@"^(?=.*[A-Za-z]{3})(?=.*\b[0-9]{4}\b)(?=.*\b[0-9]{1,2}\b)")]
    private static partial Regex NamedMonth();
}
