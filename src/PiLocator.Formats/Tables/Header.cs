using PiLocator.Core;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Tables;

/// <summary>The row that names a table's columns. It also shows the separator: the one with which the names come apart.</summary>
internal sealed record Header(string[] Keys, char Separator)
{
    private const string Separators = ",;\t| ";

    /// <summary>Moves past titles and export details to the first line that names every needed column.</summary>
    /// <param name="what">Such as "a ping log".</param>
    public static Header Find(Input input, IEnumerator<Line> lines, string what, Func<Header, Column[]> missingFrom)
    {
        (Line Line, Column[] Missing) closest = (default, missingFrom(new([], ',')));
        for (var tried = 0; tried <= Limits.LinesAboveHeader && lines.MoveNext(); tried++)
        {
            var line = lines.Current;
            foreach (var separator in Separators.Where(separator => separator == ',' || line.Text.Contains(separator, StringComparison.Ordinal)))
            {
                var header = new Header([.. Cells.Split(line.Text.TrimStart('#', '%', ' '), separator).Select(Quantity.Key)], separator);
                if (header.Keys.Length > Limits.Columns && separator != ' ')
                    throw input.Fault(line.Number, $"more than the limit of {Limits.Columns} columns");

                // Words with spaces between them are a header only if they are nothing else.
                var missing = missingFrom(header);
                if (missing.Length == 0 && (separator != ' ' || IsOnlyNames(line.Text)))
                    return header;
                if (line.Text.Trim() != "" && missing.Length > 0 && (closest.Line.Text is null || separator != ' ' && missing.Length < closest.Missing.Length))
                    closest = (line, missing);
            }
        }

        throw NotFound(input, what, closest.Line, closest.Missing);
    }

    private static bool IsOnlyNames(string line) =>
        !line.AsSpan().ContainsAny(",;\t|:.") && !line.Contains(" and ", StringComparison.OrdinalIgnoreCase);

    private static InputException NotFound(Input input, string what, Line closest, Column[] missing)
    {
        var names = string.Join(" or ", missing.Select(column => column.Name));
        return closest.Text is null ? input.Fault($"not {what}: no header in the first {Limits.LinesAboveHeader} lines")
            : Content.DescribeTable(closest.Text) is { } other && !other.StartsWith(what, StringComparison.Ordinal) && !(what == "a GPS log" && other.EndsWith("--gps", StringComparison.Ordinal))
                ? input.Fault($"not {what}, having no column {names}; it looks like {other}")
            : input.Fault(closest.Number, $"not {what}: there is no column {names} in {TextInput.Quote(closest.Text)}");
    }
}
