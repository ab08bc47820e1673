namespace PiLocator.Formats.Answers;

internal enum Units
{
    Metric,

    /// <summary>Feet and nautical miles.</summary>
    Aviation,
}

internal static class UnitText
{
    private const double FootM = 0.3048, NauticalMileM = 1852;

    /// <summary>The unit for a length: the small one up to a thousand of it.</summary>
    public static (string Name, double Metres, bool IsLarge) For(this Units units, double metres) => (units, metres) switch
    {
        (Units.Metric, < 999) => ("m", 1, false),
        (Units.Metric, _) => ("km", 1000, true),
        (_, < 999 * FootM) => ("ft", FootM, false),
        _ => ("NM", NauticalMileM, true),
    };

    /// <summary>"870 m", "2.4 km", "31 km".</summary>
    public static string Distance(this Units units, double metres) => units.Text(metres, Math.Round);

    /// <summary>"±7 m": rounded up, so that it never promises more than the ellipse does.</summary>
    public static string Error(this Units units, double metres) => $"±{units.Text(metres, Math.Ceiling)}";

    /// <summary>"41 m", "1350 ft".</summary>
    public static string Height(this Units units, double metres) =>
        units == Units.Metric ? $"{metres:F0} m" : $"{metres / FootM:F0} ft";

    /// <summary>"1.1 km/h", "0.6 kt", "24 km/h".</summary>
    public static string Speed(this Units units, double metresPerSecond)
    {
        var perHour = 3600 * metresPerSecond / (units == Units.Metric ? 1000 : NauticalMileM);
        var name = units == Units.Metric ? "km/h" : "kt";
        return perHour < 9.95 ? $"{perHour:F1} {name}" : $"{perHour:F0} {name}";
    }

    private static string Text(this Units units, double metres, Func<double, double> round)
    {
        var unit = units.For(metres);
        var count = metres / unit.Metres;
        return unit.IsLarge && count < 9.9 ? $"{round(count * 10) / 10:F1} {unit.Name}" : $"{round(count):F0} {unit.Name}";
    }
}
