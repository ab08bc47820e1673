using System.Collections;

namespace PiLocator.Core.Tracks;

/// <summary>A log's records. Those past an ordinary log's length are rounded, into a fraction of their usual memory.</summary>
/// <remarks>It grows and is sorted without a second copy of the packed ones.</remarks>
internal abstract class PackedList<T, TPacked> : IReadOnlyList<T> where TPacked : struct
{
    /// <summary>So many are kept as they came: 3.6 hours at 10 Hz, in 16 MB.</summary>
    public const int MostExact = 1 << 17;

    /// <summary>A page stays off the large-object heap.</summary>
    private const int PageLength = 1024;

    private const int Absent = int.MinValue;

    private readonly List<T> _exact = [];
    private readonly List<TPacked[]> _pages = [];

    public int Count { get; private set; }

    public T this[int index]
    {
        get => index < MostExact ? _exact[index] : Unpack(PackedAt(index));
        set
        {
            if (index < MostExact)
                _exact[index] = value;
            else
                PackedAt(index) = Pack(value);
        }
    }

    public void Add(T record)
    {
        if (Count < MostExact)
            _exact.Add(record);
        else if (Count == MostExact + _pages.Count * PageLength)
            _pages.Add(new TPacked[PageLength]);
        this[Count++] = record;
    }

    public void AddRange(IEnumerable<T> records)
    {
        foreach (var record in records)
            Add(record);
    }

    public void ChangeEach(Func<T, T> change)
    {
        for (var i = 0; i < Count; i++)
            this[i] = change(this[i]);
    }

    /// <summary>Keeps only the first so many.</summary>
    public void Truncate(int count)
    {
        Count = Math.Min(count, Count);
        if (Count < _exact.Count)
            _exact.RemoveRange(Count, _exact.Count - Count);
        var pages = (Count - _exact.Count + PageLength - 1) / PageLength;
        _pages.RemoveRange(pages, _pages.Count - pages);
    }

    /// <summary>Records with one time stay in their order. Most logs are in order already, and are spared the sort.</summary>
    public void SortByTime()
    {
        if (Enumerable.Range(0, Count).All(i => i == 0 || TimeAt(i) >= TimeAt(i - 1)))
            return;

        var sources = Enumerable.Range(0, Count).ToArray();
        Array.Sort(sources, (a, b) => (TimeAt(a), a).CompareTo((TimeAt(b), b)));

        // Each cycle of the permutation is turned by one place.
        for (var start = 0; start < Count; start++)
        {
            var displaced = this[start];
            for (var to = start; sources[to] != to;)
            {
                var from = sources[to];
                this[to] = from == start ? displaced : this[from];
                sources[to] = to;
                to = from;
            }
        }
    }

    public IEnumerator<T> GetEnumerator()
    {
        for (var i = 0; i < Count; i++)
            yield return this[i];
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>A number as a count of steps. With a power of ten of them, a decimal comes back as it was written.</summary>
    protected static int ToSteps(double? value, double stepsPerUnit) => value is { } known && !double.IsNaN(known)
        ? (int)Math.Clamp(Math.Round(known * stepsPerUnit), -int.MaxValue, int.MaxValue)
        : Absent;

    protected static double? FromSteps(int steps, double stepsPerUnit) => steps == Absent ? null : steps / stepsPerUnit;

    protected abstract TPacked Pack(T record);

    protected abstract T Unpack(in TPacked packed);

    protected abstract DateTime TimeOf(T record);

    protected abstract DateTime TimeOf(in TPacked packed);

    private DateTime TimeAt(int index) => index < MostExact ? TimeOf(_exact[index]) : TimeOf(PackedAt(index));

    private ref TPacked PackedAt(int index)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)Count, nameof(index));
        return ref _pages[(index - MostExact) / PageLength][(index - MostExact) % PageLength];
    }
}
