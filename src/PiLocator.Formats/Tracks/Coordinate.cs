using PiLocator.Core;
using PiLocator.Formats.Tables;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Tracks;

/// <summary>A latitude or longitude in a table: -68.668, 68.668W, W 68 40.08, or 68°40'04.8"W.</summary>
internal static class Coordinate
{
    private static readonly char[] Marks = [.. "°º'′’\"″”: "];

    // Some loggers keep the hemisphere in a column of its own. Without it, Maine would lie in Kazakhstan.
    private static readonly Column NorthSouth = new("n/s", Quantity.Plain, "latns", "lathemisphere", "latdir", "latituderef", "gpslatituderef");
    private static readonly Column EastWest = new("e/w", Quantity.Plain, "lonew", "lonhemisphere", "londir", "longituderef", "gpslongituderef");

    /// <param name="hemispheres">The positive letter, then the negative.</param>
    public static double Read(Row row, Column column, string hemispheres, double most)
    {
        var text = row.Text(column);
        var beside = row.Text(hemispheres == "NS" ? NorthSouth : EastWest).ToUpperInvariant();
        var bare = text.ToUpperInvariant().Trim(hemispheres[0], hemispheres[1], ' ');
        var isNegative = bare is ['-' or '−', ..] || beside.StartsWith(hemispheres[1])
            || text.StartsWith(hemispheres[1..], StringComparison.OrdinalIgnoreCase) || text.EndsWith(hemispheres[1..], StringComparison.OrdinalIgnoreCase);

        var size = bare.Split(Marks, StringSplitOptions.RemoveEmptyEntries) switch
        {
            [var degrees, var minutes] when minutes[0] is >= '0' and <= '9' => Whole(degrees) + Sixtieths(minutes),
            [var degrees, var minutes, var seconds] => Whole(degrees) + (Whole(minutes) is < 60 and var whole ? whole + Sixtieths(seconds) : double.NaN) / 60,
            _ => Math.Abs(row.IsBlank(column) ? row.Number(column) : row.Number(column, bare.Length == text.Length ? text : bare)),
        };
        return size <= most
            ? isNegative ? -size : size
            : throw new InputException($"{column.Name} {TextInput.Quote(text)} is not in degrees");
    }

    private static double Whole(string text) =>
        NumberText.Plain(text.TrimStart('-', '−')) is >= 0 and { } value && double.IsInteger(value) ? value : double.NaN;

    private static double Sixtieths(string text) => NumberText.Plain(text.Replace(',', '.')) is >= 0 and <= 60 and { } value ? value / 60 : double.NaN;
}
