using nietras.SeparatedValues;
using PiLocator.Formats.Text;
using static System.StringSplitOptions;

namespace PiLocator.Formats.Tables;

/// <summary>The cells of one row (RFC 4180), taken apart and put together.</summary>
internal static class Cells
{
    /// <summary>A quote that stays open for more lines than this is a stray one, and must not swallow the rows below.</summary>
    private const int MostLinesInRow = 20;

    public static string[] Split(string row, char separator)
    {
        if (!HasQuotedCell(row, separator))
            return row.Split(separator, TrimEntries | (separator == ' ' ? RemoveEmptyEntries : None));

        using var reader = Sep.New(separator)
            .Reader(usual => usual with { HasHeader = false, Unescape = true, Trim = SepTrim.All, DisableColCountCheck = true })
            .FromText(row);
        return reader.MoveNext() ? reader.Current[..].ToStringsArray() : [];
    }

    /// <summary>Joins the lines of each row that has a line end inside a quoted cell.</summary>
    public static IEnumerable<Line> JoinQuoted(IEnumerable<Line> lines, char separator)
    {
        var open = new List<Line>();
        foreach (var line in lines)
        {
            var isUnbalanced = line.Text.AsSpan().Count('"') % 2 == 1;
            if (open.Count > 0 && isUnbalanced && ClosesCell(line.Text, separator))
            {
                yield return new(open[0].Number, string.Join('\n', open.Append(line).Select(part => part.Text)), line.Ended);
                open.Clear();
                continue;
            }

            if (isUnbalanced || open.Count == MostLinesInRow)
            {
                foreach (var stray in open)
                    yield return stray;
                open.Clear();
            }

            if (open.Count > 0 || isUnbalanced && HasQuotedCell(line.Text, separator))
                open.Add(line);
            else
                yield return line;
        }

        foreach (var stray in open)
            yield return stray;
    }

    /// <summary>A user's text as a cell that a spreadsheet shows, and never runs as a formula. It stays on one line.</summary>
    public static string FromText(string text)
    {
        text = string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter)).Trim();
        if (NeedsGuard(text))
            text = $"'{text}";
        return text.AsSpan().ContainsAny(",;\"") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }

    /// <summary>Takes off the apostrophe that <see cref="FromText"/> put on.</summary>
    public static string ToText(string cell) => cell.StartsWith('\'') && NeedsGuard(cell) ? cell[1..] : cell;

    private static bool NeedsGuard(string text) => text.AsSpan().TrimStart('\'') is ['=' or '+' or '-' or '@', ..];

    // The quote in 44°54'03"N opens nothing.
    private static bool HasQuotedCell(string row, char separator) =>
        row.IndexOf('"', StringComparison.Ordinal) is >= 0 and var quote
        && (row.AsSpan(0, quote).TrimEnd(' ') is var before && before.IsEmpty || before[^1] == separator || separator == ' ');

    private static bool ClosesCell(string line, char separator)
    {
        var unescaped = line.Replace("\"\"", "", StringComparison.Ordinal);
        var after = unescaped.AsSpan(unescaped.IndexOf('"', StringComparison.Ordinal) + 1);
        return after.IsEmpty || after[0] == separator;
    }
}
