using System.Globalization;
using System.Text;

namespace PiLocator.Formats.Journal;

/// <summary>One whole line of a journal's file. A cell that is missing, empty or unreadable is null.</summary>
internal readonly struct JournalRow(string[] columns, string[] cells)
{
    private const int LongestLine = 1000;

    public string? Text(string column) => Array.IndexOf(columns, column) is >= 0 and var index ? cells.ElementAtOrDefault(index) : null;

    public double? Number(string column) =>
        double.TryParse(Text(column), NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value) ? value : null;

    public DateTime? Time(string column) =>
        DateTime.TryParse(Text(column), CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal | DateTimeStyles.AssumeUniversal, out var time)
            ? time
            : null;

    /// <summary>The rows under the heading. A last line with no ending was torn by a power cut, and is left out.</summary>
    public static IEnumerable<JournalRow> ReadAll(TextReader text)
    {
        var line = new StringBuilder();
        string[]? columns = null;
        for (var letter = text.Read(); letter >= 0; letter = text.Read())
        {
            if (letter != '\n')
            {
                line.Append((char)letter, line.Length < LongestLine ? 1 : 0);
                continue;
            }

            var cells = line.ToString().Split(',', StringSplitOptions.TrimEntries);
            line.Clear();
            if (columns is null)
                columns = cells;
            else
                yield return new(columns, cells);
        }
    }
}
