namespace PiLocator.Formats.Text;

/// <summary>Records that each bear a time.</summary>
internal static class Timeline
{
    /// <summary>In order of time, and otherwise as they were. Most logs are in order already, and are spared the sort.</summary>
    public static List<T> SortedBy<T>(this List<T> records, Func<T, DateTime> timeOf)
    {
        for (var index = 1; index < records.Count; index++)
        {
            if (timeOf(records[index]) < timeOf(records[index - 1]))
                return [.. records.OrderBy(timeOf)];
        }

        return records;
    }

    /// <summary>A spreadsheet saves a time as it shows it, often without the seconds. Many rows then share each minute.</summary>
    public static void CheckSeconds<T>(this List<T> records, Func<T, DateTime> timeOf, Input input)
    {
        const int rowsInMinute = 3;
        if (records.TrueForAll(record => timeOf(record).Ticks % TimeSpan.TicksPerMinute == 0)
            && records.Count > 0 && records.Count >= rowsInMinute * records.DistinctBy(timeOf).Count())
            throw input.Fault("the times have lost their seconds; in a spreadsheet, format them as yyyy-mm-dd hh:mm:ss.000");
    }
}
