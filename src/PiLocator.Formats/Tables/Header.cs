using PiLocator.Core;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Tables;

/// <summary>The row that names a table's columns. It also shows the separator: the one with which the names come apart.</summary>
internal sealed record Header(string[] Keys, char Separator)
{
    private const string Separators = ",;\t|";

    /// <summary>Moves past titles and export details to the first line that names every needed column.</summary>
    /// <param name="what">Such as "a ping log".</param>
    public static Header Find(Input input, IEnumerator<Line> lines, string what, Column[] needed)
    {
        (Line? Line, Column[] Missing) closest = (null, needed);
        for (var tried = 0; tried <= Limits.LinesAboveHeader && lines.MoveNext(); tried++)
        {
            foreach (var header in Readings(lines.Current.Text.TrimStart('#', '%', ' ')))
            {
                if (header.Keys.Length > Limits.Columns)
                    throw input.Fault(lines.Current.Number, $"more than the limit of {Limits.Columns} columns");

                var missing = Array.FindAll(needed, column => !column.FindIn(header.Keys).Any());
                if (missing.Length == 0)
                    return header;
                if (closest.Line is null || missing.Length < closest.Missing.Length)
                    closest = (lines.Current, missing);
            }
        }

        throw NotFound(input, what, closest.Line, string.Join(" or ", closest.Missing.Select(column => column.Name)));
    }

    private static IEnumerable<Header> Readings(string line)
    {
        var separators = Separators.Where(separator => line.Contains(separator, StringComparison.Ordinal));
        return (line == "" ? "" : separators.DefaultIfEmpty(IsNamesApart(line) ? ' ' : ','))
            .Select(separator => new Header(Array.ConvertAll(Cells.Split(line, separator), Quantity.Key), separator));
    }

    // "time frequency_hz" is a header, and "Time and frequency of each beep" a title.
    private static bool IsNamesApart(string line) =>
        !line.AsSpan().ContainsAny(":.") && !line.Split(' ').Any(word => word is "and" or "of" or "the" or "&" or "vs" or "by");

    private static InputException NotFound(Input input, string what, Line? closest, string missing) =>
        closest is not { } line ? input.Fault($"not {what}: no header in the first {Limits.LinesAboveHeader} lines")
        : input.SuggestsFlags && Content.DescribeTable(line.Text) is var (other, where) && other != what
            ? input.Fault($"not {what}, having no column {missing}; it looks like {other}{where}")
        : input.Fault(line.Number, $"not {what}: there is no column {missing} in {TextInput.Quote(line.Text)}");
}
