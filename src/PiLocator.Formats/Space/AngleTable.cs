using PiLocator.Core;
using PiLocator.Formats.Tables;
using PiLocator.Formats.Text;
using PiLocator.Space.Time;
using PiLocator.Space.Tracking;

namespace PiLocator.Formats.Space;

/// <summary>CSV <c>time,azimuth_deg,elevation_deg</c>: what an antenna measured, or where it is to point.</summary>
internal static class AngleTable
{
    public const string Header = "time,azimuth_deg,elevation_deg";

    private const StringSplitOptions Tidy = StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;

    private static readonly Column Azimuth = new("azimuth_deg", Quantity.Degrees, "azimuth", "az");
    private static readonly Column Elevation = new("elevation_deg", Quantity.Degrees, "elevation", "el");

    /// <summary>In order of time, each time once.</summary>
    public static List<Sighting> Read(Input input)
    {
        var rows = Table.Open(input, "a table of angles", Column.Time, Azimuth, Elevation)
            .Each(row => new Sighting(Instant.FromUtc(row.Time()), Checked(row.Number(Azimuth), row.Number(Elevation))));
        return [.. Reservoir.Sample(rows, input).OrderBy(sighting => sighting.Time).DistinctBy(sighting => sighting.Time)];
    }

    /// <summary>
    /// A line that comes in live: a row, or the two angles alone, measured now. Null for a header or an empty line.
    /// </summary>
    public static Sighting? ParseLive(string line, Instant now) =>
        line.TrimStart('\uFEFF').Split((line.AsSpan().ContainsAny(',', ';') ? ",;" : " \t").ToCharArray(), Tidy) switch
        {
            [] or [['#', ..], ..] or ["time", ['a', 'z', ..], ['e', 'l', ..], ..] => null,
            ["time", ..] => throw new InputException("live columns must come in the order time, azimuth, elevation"),
            [var azimuth, var elevation] => new(now, Checked(Keywords.ToNumber(azimuth), Keywords.ToNumber(elevation))),
            [var time, var azimuth, var elevation, ..] =>
                new(Instant.FromUtc(TimeText.Parse(time)), Checked(Keywords.ToNumber(azimuth), Keywords.ToNumber(elevation))),
            _ => throw new InputException($"{TextInput.Quote(line)} is not TIME,AZIMUTH,ELEVATION or AZIMUTH,ELEVATION"),
        };

    /// <summary>One row, without its line end. A look that is not known leaves its two cells empty.</summary>
    public static string ToRow(DateTime time, params Look?[] looks) =>
        TimeText.Format(time) + string.Concat(looks.Select(look => $",{look?.AzimuthDeg:0.0000},{look?.ElevationDeg:0.0000}"));

    private static Look Checked(double azimuthDeg, double elevationDeg) =>
        Math.Abs(azimuthDeg) <= 720 && elevationDeg is >= -90 and <= 190
        ? new(azimuthDeg, elevationDeg)
        : throw new InputException($"azimuth {azimuthDeg} and elevation {elevationDeg} are not a direction in degrees");
}
