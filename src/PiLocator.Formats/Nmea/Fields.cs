using System.Globalization;
using PiLocator.Formats.Tables;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Nmea;

/// <summary>A sentence's fields, read strictly: one damaged sentence in 256 still has the right checksum.</summary>
internal sealed class Fields(string[] fields)
{
    private const double FastestKnots = 20_000, LowestM = -20_000, HighestM = 1e6;

    /// <summary>The first thing that was found wrong.</summary>
    public string? Problem { get; private set; }

    public bool IsClockCoarse { get; private set; }

    public int Count => fields.Length;

    public string this[int index] => index < fields.Length ? fields[index].Trim() : "";

    public Fields AtLeast(int count)
    {
        Problem ??= fields.Length < count ? "not a whole sentence" : null;
        return this;
    }

    public double? Number(int index, double least, double most) =>
        this[index] == "" ? null
        : NumberText.Plain(this[index]) is { } value && value >= least && value <= most ? value
        : Wrong<double>(index, "a plausible number");

    public double? Speed(int index) => Number(index, 0, FastestKnots);

    public double? Altitude(int index) => Number(index, LowestM, HighestM);

    public double? Course(int index) => Number(index, -180, 360) switch
    {
        < 0 and var course => course + 360,
        var course => course % 360,
    };

    /// <summary>Two fields: degrees, and E or W. It only turns a compass, so a wrong one does not spoil the fix.</summary>
    public double? Variation(int index) =>
        NumberText.Plain(this[index]) is >= 0 and <= 180 and var size ? size * Sign(index + 1, "E", "W") : null;

    /// <summary>hhmmss.sss. Null too in a leap second, for which the calendar has no room.</summary>
    public TimeSpan? Clock(int index)
    {
        var text = this[index];
        IsClockCoarse = !text.Contains('.', StringComparison.Ordinal);
        if (text == "")
            return null;
        if (Pairs(text.Split('.')[0]) is not [< 24 and var hour, < 60 and var minute, <= 60]
            || Unsigned(text.AsSpan(4)) is not { } second)
            return Wrong<TimeSpan>(index, "a time");
        return second < 60 ? new TimeSpan(hour, minute, 0) + TimeSpan.FromMilliseconds((long)Math.Round(second * 1000)) : null;
    }

    /// <summary>ddmmyy.</summary>
    public DateTime? Date(int index) =>
        this[index] is "" or "000000" ? null
        : Pairs(this[index]) is [var day, var month, var year]
            && TimeText.Day(TimeText.FullYear(year), month, day) is { } date ? date
        : Wrong<DateTime>(index, "a date");

    /// <summary>Four fields: ddmm.mmm, N or S, dddmm.mmm, E or W. Some receivers send zeros until they have a fix.</summary>
    public (double, double)? Place(int index) =>
        (Degrees(index, "N", "S", 90), Degrees(index + 2, "E", "W", 180)) is ({ } latitude, { } longitude) and not (0, 0)
            ? (latitude, longitude)
            : null;

    private double? Degrees(int index, string positive, string negative, double most)
    {
        if (this[index] == "")
            return null;
        return Unsigned(this[index]) is { } packed && packed % 100 <= 60 && packed <= most * 100
            && Sign(index + 1, positive, negative) is { } sign
            ? sign * (Math.Floor(packed / 100) + packed % 100 / 60)
            : Wrong<double>(index, "a position");
    }

    private int? Sign(int index, string positive, string negative) =>
        this[index] == positive ? 1 : this[index] == negative ? -1 : null;

    private static double? Unsigned(ReadOnlySpan<char> text) =>
        double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var value) && value >= 0
            ? value
            : null;

    private static int[] Pairs(string text) =>
        text.Length == 6 && int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var digits)
            ? [digits / 10_000, digits / 100 % 100, digits % 100]
            : [];

    private T? Wrong<T>(int index, string expected) where T : struct
    {
        Problem ??= $"{TextInput.Quote(this[index])} is not {expected}";
        return null;
    }
}
