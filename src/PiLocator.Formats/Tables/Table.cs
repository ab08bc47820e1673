using PiLocator.Core;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Tables;

/// <summary>The one reader of CSV and its kin, as people save them. It streams, after a look at the first rows.</summary>
/// <example><c>Table.Open(input, "a ping log", Column.Time, Pitch).Read(row => (row.Time(), row.Number(Pitch)))</c></example>
internal sealed class Table
{
    private const int SampleRows = 500, SampleCharacters = 1 << 20;

    private readonly Input _input;
    private readonly Header _header;
    private readonly Habits _habits;
    private readonly Dictionary<Column, Placement?> _placements = [];
    private readonly List<Row> _sample = [];
    private readonly IEnumerator<Row> _rest;

    private Table(Input input, Header header, IEnumerator<Line> lines)
    {
        _input = input;
        _header = header;
        _rest = Rows(lines).GetEnumerator();
        for (var characters = 0; _sample.Count < SampleRows && characters < SampleCharacters && _rest.MoveNext();)
        {
            _sample.Add(_rest.Current);
            characters += _rest.Current.Cells.Sum(cell => cell.Length + 1);
        }

        _habits = new(header, _sample);
    }

    /// <param name="what">For messages, such as "a ping log".</param>
    /// <exception cref="InputException">The file is empty, is something else, or lacks a needed column.</exception>
    public static Table Open(Input input, string what, params Column[] needed)
    {
        if (input.Kind() != ContentKind.Text)
            throw input.IsNot(what);

        var lines = input.Lines().GetEnumerator();
        var table = new Table(input, Header.Find(input, lines, what, needed), lines);
        return Array.Find(needed, column => table._habits.IsDoubled(table.Locate(column)!)) is { } doubled
            ? throw input.Fault($"two columns are called {doubled.Name}; rename the one that is not meant")
            : table;
    }

    public bool Has(Column column) => Locate(column) is not null;

    /// <summary>Whether the header, the row below it or the cells say which unit a column is in.</summary>
    public bool NamesUnitOf(Column column) =>
        Locate(column) is { } place && (place.Factor is not null || _habits.HasUnitsInCells(column, place));

    /// <summary>
    /// Turns each row into a value. A row on which <paramref name="read"/> throws an <see cref="InputException"/> is skipped
    /// and counted; a table of mostly such rows is refused.
    /// </summary>
    public List<T> Read<T>(Func<Row, T> read) => [.. Each(read)];

    /// <summary>The same, where null passes a row over.</summary>
    public List<T> Read<T>(Func<Row, T?> read) where T : struct => [.. Each(read).OfType<T>()];

    /// <summary>The same values one by one, for a caller that packs or thins them.</summary>
    public IEnumerable<T> Each<T>(Func<Row, T> read)
    {
        var damage = new Damage(_input, "row");
        foreach (var value in Stream(read, damage.Skip))
        {
            damage.Keep();
            yield return value;
        }

        damage.Report();
    }

    /// <summary>The values one by one, with no limit on their number or on the damage. A table can be read only once.</summary>
    /// <param name="skip">Takes the line and the problem of each damaged row.</param>
    public IEnumerable<T> Stream<T>(Func<Row, T> read, Action<long, string> skip)
    {
        foreach (var row in _sample.Concat(Remaining(_rest)))
        {
            var value = default(T)!;
            if ((_habits.ProblemWith(row) ?? Damage.ProblemIn(() => value = read(row))) is { } problem)
                skip(row.Line, problem);
            else
                yield return value;
        }
    }

    public Placement? Locate(Column column) =>
        _placements.TryGetValue(column, out var place) ? place : _placements[column] = _habits.Place(column);

    private IEnumerable<Row> Rows(IEnumerator<Line> lines)
    {
        foreach (var line in Cells.JoinQuoted(Remaining(lines), _header.Separator))
        {
            var isRemark = line.Text.AsSpan().Trim() is "" or "#" or ['#', ' ' or '#', ..] or "```" or "\x1A";
            if (!isRemark && Cells.Split(line.Text, _header.Separator) is var cells && !IsBlankOrHeader(cells))
                yield return new(this, line.Number, cells, line.Ended);
        }
    }

    // Logs that were joined repeat their header.
    private bool IsBlankOrHeader(string[] cells) =>
        Array.TrueForAll(cells, cell => cell == "")
        || Quantity.Key(cells[0]) == _header.Keys[0] && cells.Select(Quantity.Key).SequenceEqual(_header.Keys);

    private static IEnumerable<T> Remaining<T>(IEnumerator<T> items)
    {
        while (items.MoveNext())
            yield return items.Current;
    }
}
