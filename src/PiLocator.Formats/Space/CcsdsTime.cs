using System.Globalization;
using System.Text.RegularExpressions;
using PiLocator.Core;
using PiLocator.Formats.Text;
using PiLocator.Space.Time;

namespace PiLocator.Formats.Space;

/// <summary>Times in CCSDS messages: by month and day or by day of the year, on the scale that TIME_SYSTEM names.</summary>
internal static partial class CcsdsTime
{
    public static TimeScale Scale(string name) => name.ToUpperInvariant() switch
    {
        "UTC" => TimeScale.Utc,
        "TAI" => TimeScale.Tai,
        "TT" => TimeScale.Tt,
        "GPS" => TimeScale.Gps,
        "TDB" => TimeScale.Tdb,
        _ => throw new InputException($"the time system {TextInput.Quote(name)} is not supported; use UTC, TAI, TT, GPS or TDB"),
    };

    public static Instant Parse(string text, TimeScale scale)
    {
        if (Pattern().Match(text) is not { Success: true } match)
            return Instant.From(TimeText.Parse(text), scale);

        var year = Whole("year");
        var day = match.Groups["month"].Success
            ? TimeText.Day(year, Whole("month"), Whole("day"))
            : TimeText.Day(year, 1, 1)?.AddDays(Whole("day") - 1);

        // Seconds are added on the even scale, so that 23:59:60 is the leap second itself.
        return day?.Year == year
            ? Instant.From(day.Value.AddHours(Whole("hour")).AddMinutes(Whole("minute")), scale)
                + double.Parse(match.Groups["second"].ValueSpan, CultureInfo.InvariantCulture)
            : throw new InputException($"{TextInput.Quote(text)} is not a date");

        int Whole(string group) => int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture);
    }

    public static string Format(Instant time) => time.Utc.ToString("yyyy-MM-dd'T'HH:mm:ss.ffffff", CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^(?<year>[0-9]{4})-((?<month>[0-9]{2})-(?<day>[0-9]{2})|(?<day>[0-9]{3}))"
        + @"T(?<hour>[01][0-9]|2[0-3]):(?<minute>[0-5][0-9]):(?<second>([0-5][0-9]|60)(\.[0-9]*)?)Z?$")]
    private static partial Regex Pattern();
}
