namespace PiLocator.Formats.Text;

/// <summary>Records that each bear a time.</summary>
internal static class Timeline
{
    /// <summary>A spreadsheet saves a time as it shows it, often without the seconds. Many rows then share each minute.</summary>
    /// <param name="records">In order of time.</param>
    public static void CheckSeconds<T>(this IReadOnlyList<T> records, Func<T, DateTime> timeOf, Input input)
    {
        const int rowsInMinute = 3;
        if (records.Count == 0 || records.Any(record => timeOf(record).Ticks % TimeSpan.TicksPerMinute != 0))
            return;

        var minutes = 1 + Enumerable.Range(1, records.Count - 1).Count(i => timeOf(records[i]) != timeOf(records[i - 1]));
        if (records.Count >= rowsInMinute * minutes)
            throw input.Fault("the times have lost their seconds; in a spreadsheet, format them as yyyy-mm-dd hh:mm:ss.000");
    }
}
