using System.Globalization;
using System.Text.RegularExpressions;
using PiLocator.Core;
using PiLocator.Core.Geodesy;
using PiLocator.Core.Location;

namespace PiLocator.Formats.Text;

/// <summary>Values as a person types them, in a flag or a setting. A bad one is an <see cref="InputException"/>.</summary>
internal static partial class TypedValue
{
    /// <summary>Where radio waves end (ITU Radio Regulations, 1.5).</summary>
    private const double HighestHz = 3e12;

    /// <summary>A finite number, with a decimal point or comma.</summary>
    public static double Number(string text) =>
        TryNumber(text.Replace(',', '.')) ?? throw new InputException($"'{text}' is not a number");

    public static double Number(string text, double least, double most) =>
        Number(text) is var value && value >= least && value <= most
            ? value
            : throw new InputException($"{text} is not between {least} and {most}");

    /// <summary>A radio frequency: 433200000, 433.2e6, 433.2M or 433,2 MHz. A bare number under 10 000 is megahertz.</summary>
    public static double RadioFrequencyHz(string text) => Hertz(text, bare => bare < 10_000 ? 1e6 : 1);

    /// <summary>A rate or a width: 48000, 48k or 1.024M. A bare number is hertz.</summary>
    public static double FrequencyHz(string text) => Hertz(text, _ => 1);

    /// <summary>LAT,LON or LAT,LON,HEIGHT, in degrees and metres.</summary>
    public static GeoPoint Place(string text)
    {
        var (place, heightM) = PlaceAndMetres(text, "LAT,LON,HEIGHT, such as 44.901,-68.668,40");
        return place with { AltitudeM = heightM ?? 0 };
    }

    /// <summary>LAT,LON or LAT,LON,METRES.</summary>
    public static Near Near(string text)
    {
        var (place, radiusM) = PlaceAndMetres(text, "LAT,LON[,METRES], such as 44.901,-68.668,2000");
        return radiusM <= 0 ? throw new InputException($"the radius in '{text}' must be above zero") : new(place, radiusM);
    }

    /// <summary>One of an enumeration's names, in lower case with hyphens: <c>zero-crossing</c>.</summary>
    public static T Choice<T>(string text) where T : struct, Enum
    {
        var index = Array.FindIndex(Choices<T>(), name => name.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase));
        return index >= 0
            ? Enum.GetValues<T>()[index]
            : throw new InputException($"'{text}' is not one of {string.Join(", ", Choices<T>())}");
    }

    public static string[] Choices<T>() where T : struct, Enum =>
        [.. Enum.GetNames<T>().Select(name => WordBreak().Replace(name, "-").ToLowerInvariant())];

    private static double Hertz(string text, Func<double, double> bareUnitHz)
    {
        var match = FrequencyPattern().Match(text.Trim());
        if (!match.Success || TryNumber(match.Groups["number"].Value.Replace(',', '.')) is not (> 0 and var number))
            throw new InputException($"'{text}' is not a frequency; write it like 433.2M, 240k or 433200000");

        var unitHz = match.Groups["prefix"].Value.ToUpperInvariant() switch
        {
            "K" => 1e3,
            "M" => 1e6,
            "G" => 1e9,
            _ => match.Groups["hertz"].Success ? 1 : bareUnitHz(number),
        };
        return Math.Round(number * unitHz, 4) is > 0 and <= HighestHz and var hertz
            ? hertz
            : throw new InputException($"'{text}' is not a frequency that a radio can have");
    }

    private static (GeoPoint Place, double? Metres) PlaceAndMetres(string text, string form)
    {
        var parts = text.Split(',').Select(TryNumber).ToArray();
        if (parts is not [>= -90 and <= 90 and double latitude, >= -180 and <= 360 and double longitude, .. ([] or [not null])])
            throw new InputException($"'{text}' is not {form}");
        return (new(latitude, Angles.Wrap180(longitude)), parts.ElementAtOrDefault(2));
    }

    private static double? TryNumber(string text) =>
        double.TryParse(text.Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && double.IsFinite(value)
            ? value
            : null;

    [GeneratedRegex(@"^(?<number>[0-9.,]+(e[+-]?[0-9]+)?)\s*(?<prefix>[kmg])?(?<hertz>hz)?$", RegexOptions.IgnoreCase)]
    private static partial Regex FrequencyPattern();

    [GeneratedRegex("(?<=[a-z])(?=[A-Z])")]
    private static partial Regex WordBreak();
}
