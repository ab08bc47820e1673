namespace PiLocator.Formats.Text;

/// <summary>All of a file's records or, of more than a fit has room for, a fair sample (Vitter's algorithm R).</summary>
/// <remarks>Every n-th record would not do: it loses a whole station where stations take turns.</remarks>
internal sealed class Reservoir<T>
{
    private readonly List<(int Index, T Record)> _kept = [];

    /// <summary>The same file always gives the same sample.</summary>
    private readonly Random _random = new(1);

    public int Seen { get; private set; }

    public void Add(T record)
    {
        if (Seen < Limits.FittedRecords)
            _kept.Add((Seen, record));
        else if (_random.Next(Seen + 1) is < Limits.FittedRecords and var place)
            _kept[place] = (Seen, record);
        Seen++;
    }

    /// <summary>In the file's order, with a warning if any were left out.</summary>
    public List<T> ToList(Input input)
    {
        if (Seen > _kept.Count)
            input.Warn($"{_kept.Count} of its {Seen} measurements are used, taken at random from all of it");
        return [.. _kept.OrderBy(each => each.Index).Select(each => each.Record)];
    }
}

internal static class Reservoir
{
    public static List<T> Sample<T>(IEnumerable<T> records, Input input)
    {
        var reservoir = new Reservoir<T>();
        foreach (var record in records)
            reservoir.Add(record);
        return reservoir.ToList(input);
    }
}
