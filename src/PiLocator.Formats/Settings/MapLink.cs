using System.Text.RegularExpressions;
using PiLocator.Core;

namespace PiLocator.Formats.Settings;

/// <summary>The place in a link that a map app shares. Nothing is fetched, so a shortened link has none.</summary>
internal static partial class MapLink
{
    public static bool IsIn(string text) => Link().IsMatch(text);

    /// <summary>The text of its coordinates: those of its pin or, without one, of the middle of its map.</summary>
    public static string Coordinates(string text)
    {
        var link = Uri.UnescapeDataString(Link().Match(text).Value.Replace('+', ' '));
        Regex[] pins = [GooglePin(), NamedPair(), Pin()];
        var found = (NamesPlace().IsMatch(link) ? pins : [.. pins, Middle()])
            .Select(pattern => pattern.Matches(link).LastOrDefault())
            .FirstOrDefault(match => match is not null);

        // Yandex puts the longitude first, a route has several pins, and geo:0,0 stands for an address.
        var misleads = link.Contains("yandex.", StringComparison.OrdinalIgnoreCase)
            || link.Contains("/maps/dir/", StringComparison.Ordinal) && !link.Contains("destination=", StringComparison.Ordinal)
            || $"{found?.Groups["lat"]}{found?.Groups["lon"]}".Trim('0', '.') == "";
        return found is not null && !misleads
            ? $"{found.Groups["lat"].Value},{found.Groups["lon"].Value}"
            : throw new InputException("that link does not hold one place's coordinates; copy the numbers from the map instead");
    }

    private const string Lat = @"(?<lat>-?\d{1,2}(\.\d+)?)", Lon = @"(?<lon>-?\d{1,3}(\.\d+)?)(?![\d.])";

    [GeneratedRegex(@"(https?://|\bgeo:)\S+", RegexOptions.IgnoreCase)]
    private static partial Regex Link();

    /// <summary>Its map shows a place or a route, which may lie far from the middle.</summary>
    [GeneratedRegex(@"/maps/(place|search)/[^@]|/directions|[?&]route=")]
    private static partial Regex NamesPlace();

    [GeneratedRegex($"!3d{Lat}!4d{Lon}")]
    private static partial Regex GooglePin();

    /// <summary>OpenStreetMap's marker, and many others'.</summary>
    [GeneratedRegex($"[?&#](mlat|lat|latitude)={Lat}&(mlon|lon|lng|longitude)={Lon}")]
    private static partial Regex NamedPair();

    [GeneratedRegex($"([?&](q|query|daddr|destination|coordinate|pin)=(loc:)?|/(place|search)/){Lat}, *{Lon}")]
    private static partial Regex Pin();

    /// <summary>RFC 5870, Google, Apple, SondeHub and Bing, then OpenStreetMap.</summary>
    [GeneratedRegex($@"(^(?i:geo):|/@|[?&!](ll|center|mc|cp)=){Lat}[,~] *{Lon}|#map=[\d.]+/{Lat}/{Lon}")]
    private static partial Regex Middle();
}
