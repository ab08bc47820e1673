using System.Text.RegularExpressions;
using PiLocator.Core;
using PiLocator.Core.Geodesy;
using PiLocator.Core.Location;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Settings;

/// <summary>A place as a hunter types or pastes it: in degrees, with minutes or seconds, in UTM, or as a map's link.</summary>
internal static partial class PlaceText
{
    private const string Examples = "44.901, -68.668 or N 44°54.06' W 68°40.08' or 19T 526212E 4972006N, or paste a map's link";

    /// <summary>These bound the patterns' work.</summary>
    private const int LongestTyped = 200, LongestLink = 4000;

    private const double HalfwayRoundM = 2e7;

    /// <summary>One angle without its hemisphere: degrees, then perhaps minutes, then perhaps seconds.</summary>
    private const string Angle =
        """[-+]?\d+([.,]\d+)? ?°?( ?(?<=[ °])\d+([.,]\d+)? ?'?( ?(?<=[ '])\d+([.,]\d+)? ?("|'')?)?)?""";

    /// <exception cref="InputException">It is no place. The message says what would be one.</exception>
    public static GeoPoint Place(string text) => Near(text).Place;

    /// <summary>A place, then perhaps how far off it may be: <c>,METRES</c> after plain degrees, or <c>± 2 km</c>.</summary>
    public static Near Near(string text)
    {
        var plain = Plain(text);
        if (plain.Length > (MapLink.IsIn(plain) ? LongestLink : LongestTyped))
            throw NoPlace(plain);

        if (Radius().Match(plain) is { Success: true } radius)
        {
            var metres = TypedValue.Number(radius.Groups["number"].Value) * (radius.Groups["km"].Success ? 1000 : 1);
            return metres is > 0 and <= HalfwayRoundM
                ? new(Place(plain[..radius.Index]), metres)
                : throw new InputException("the radius must be above zero, and fit on the Earth");
        }

        if (MapLink.IsIn(plain))
            return TypedValue.Near(MapLink.Coordinates(plain));
        if (PlainDegrees().IsMatch(plain))
            return TypedValue.Near(plain);

        var place = FromGrid(plain) ?? FromAngles(plain) ?? throw NoPlace(plain);
        return new(new(Math.Round(place.Latitude, 7), Math.Round(place.Longitude, 7)));
    }

    private static InputException NoPlace(string text) =>
        new($"{TextInput.Quote(text)} is not a place; write it like {Examples}");

    /// <summary>On one line, and without the signs that a phone's keyboard or a web page puts for the plain ones.</summary>
    private static string Plain(string text)
    {
        var letters = text.Where(letter => char.GetUnicodeCategory(letter) != System.Globalization.UnicodeCategory.Format)
            .Select(letter => letter switch
            {
                '−' or '–' => '-',
                'º' or '˚' => '°',
                '′' or '’' or '‘' or '´' => '\'',
                '″' or '”' or '“' => '"',
                _ => char.IsWhiteSpace(letter) ? ' ' : letter,
            });
        return string.Join(' ', string.Concat(letters).Split(' ', StringSplitOptions.RemoveEmptyEntries)).Trim('(', ')');
    }

    private static GeoPoint? FromGrid(string text)
    {
        if (Grid().Match(text) is not { Success: true, Groups: var parts })
            return null;

        double Number(string name) => TypedValue.Number(parts[name].Value);
        return Utm.ToPlace((int)Number("zone"), char.ToUpperInvariant(parts["band"].Value[0]), Number("east"), Number("north"))
            ?? throw new InputException($"{TextInput.Quote(text)} does not lie in that UTM zone; check its number and letter");
    }

    private static GeoPoint? FromAngles(string text)
    {
        if (TwoAngles().Match(text) is not { Success: true, Groups: var parts })
            return null;

        var sides = (parts["side1"].Value + parts["side2"].Value).ToUpperInvariant();
        var first = Degrees(parts["angle1"].Value, parts["side1"].Value);
        var second = Degrees(parts["angle2"].Value, parts["side2"].Value);
        GeoPoint? place = sides switch
        {
            "" or ['N' or 'S', 'E' or 'W'] => new(first, second),
            ['E' or 'W', 'N' or 'S'] => new(second, first),
            _ => null,
        };
        return place is { Latitude: >= -90 and <= 90, Longitude: >= -180 and <= 180 } ? place : null;
    }

    /// <summary>NaN for one that contradicts itself, such as 44.5° 30', 44° 75' or W -68.</summary>
    private static double Degrees(string angle, string side)
    {
        var parts = angle.TrimStart('+', '-').Split([' ', '°', '\'', '"'], StringSplitOptions.RemoveEmptyEntries)
            .Select(TypedValue.Number).ToArray();
        var hasMinus = angle[0] == '-';
        if (!parts[..^1].All(double.IsInteger) || parts[1..].Any(part => part >= 60) || (hasMinus && side != ""))
            return double.NaN;

        var size = parts.Select((part, i) => part / Math.Pow(60, i)).Sum();
        return hasMinus || side is "S" or "s" or "W" or "w" ? -size : size;
    }

    [GeneratedRegex(@",? ?(±|\+/-) ?(?<number>[^±]*?) ?((?<km>km)|m)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Radius();

    [GeneratedRegex(@"^[-+]?[\d.]+(e[-+]?\d+)?( ?, ?[-+]?[\d.]+(e[-+]?\d+)?){1,2}$", RegexOptions.IgnoreCase)]
    private static partial Regex PlainDegrees();

    [GeneratedRegex(
        @"^(UTM )?(?<zone>\d\d?) ?(?<band>[A-Z]),? (?<east>0?\d{6}(\.\d+)?)( ?m? ?E)?,? (?<north>\d{1,8}(\.\d+)?)( ?m? ?N)?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Grid();

    /// <summary>
    /// With hemispheres before, or after, or with signs. With signs alone, something must show where the first angle ends.
    /// </summary>
    [GeneratedRegex(
        $"^((?<side1>[NSEW]) ?(?<angle1>{Angle}) ?[,;/]? ?(?<side2>[NSEW]) ?(?<angle2>{Angle})"
        + $"|(?<angle1>{Angle}) ?(?<side1>[NSEW]) ?[,;/]? ?(?<angle2>{Angle}) ?(?<side2>[NSEW])"
        + $"""|(?<angle1>{Angle})( ?[;/] ?|, |(?<=[°'"]|\.\d+),| (?=[-+])| (?=[\d.,]+ ?°))(?<angle2>{Angle})"""
        + @"|(?<angle1>[-+]?\d+[.,]\d+) (?<angle2>\d+([.,]\d+)?))$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex TwoAngles();
}
