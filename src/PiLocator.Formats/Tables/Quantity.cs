namespace PiLocator.Formats.Tables;

/// <summary>The units in which a column may be written, as factors to the one that we use.</summary>
internal sealed class Quantity
{
    public const double FootM = 0.3048, KnotMps = 1852.0 / 3600, KmhMps = 1 / 3.6, MphMps = 0.44704;

    private readonly Dictionary<string, double> _factors = [];

    private Quantity(params (string Spellings, double Factor)[] units)
    {
        foreach (var (spellings, factor) in units)
        {
            foreach (var spelling in spellings.Split(' '))
                _factors[spelling] = factor;
        }
    }

    /// <summary>No angle, speed or level does, so there 1,234 is about one.</summary>
    public bool ReachesThousands => this == Metres || this == Hertz || this == Plain;

    /// <summary>Text, a count, or a number whose unit is all in its column's name.</summary>
    public static Quantity Plain { get; } = new();

    /// <summary>A date and time. The "units" only say how it is written, which the cells show anyway.</summary>
    public static Quantity Moment { get; } =
        new(("utc gmt z zulu iso iso8601 unix epoch hhmmss yyyymmdd", 1), ("s sec seconds ms millis milliseconds us usec ns", 1));

    public static Quantity Degrees { get; } = new(
        ("deg degs degree degrees dd decimal decimaldegrees degt degtrue true wgs84 degn dege", 1),
        ("rad radians", 180 / Math.PI), ("e7", 1e-7));

    public static Quantity Metres { get; } =
        new(("m meter meters metre metres mmsl", 1), ("ft feet foot ftmsl", FootM), ("km", 1000), ("cm", 0.01), ("mm", 0.001));

    public static Quantity MetresPerSecond { get; } = new(
        ("ms mps msec meterspersecond metrespersecond", 1), ("kt kts kn knot knots", KnotMps), ("kmh kph kmph kmhr", KmhMps),
        ("mph", MphMps), ("fpm ftmin", FootM / 60), ("fps fts", FootM), ("cms", 0.01), ("mms", 0.001), ("kms", 1000));

    public static Quantity Hertz { get; } = new(("hz hertz", 1), ("khz", 1e3), ("mhz", 1e6), ("ghz", 1e9));

    public static Quantity Seconds { get; } = new(("s sec secs seconds", 1), ("ms msec millis milliseconds", 0.001));

    public static Quantity Decibels { get; } = new(("db", 1));

    /// <summary>A name or unit with all that people vary taken out: "Speed (km/h)" and "speed_kmh" have the same key.</summary>
    public static string Key(string text)
    {
        var key = new System.Text.StringBuilder(text.Length);
        foreach (var letter in text)
        {
            if (char.IsLetterOrDigit(letter))
                key.Append(char.ToLowerInvariant(letter));
            else if (letter == '°')
                key.Append("deg");
        }

        return key.ToString();
    }

    /// <summary>Null if this is not one of the quantity's units.</summary>
    public double? FactorOf(string unit) => _factors.TryGetValue(Key(unit), out var factor) ? factor : null;
}
