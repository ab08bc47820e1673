using PiLocator.Core;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Tables;

/// <summary>The one reader of CSV and its kin, as people save them. It streams, and learns the file's habits from its first rows.</summary>
/// <example><code>Table.Open(input, "a ping log", Column.Time, Frequency).Read(row => new Ping(row.Time(), row.Number(Frequency)))</code></example>
internal sealed class Table
{
    private const int SampleRows = 500;

    private readonly Input _input;
    private readonly Header _header;
    private readonly Dictionary<Column, Placement?> _placements = [];
    private readonly IEnumerator<Row> _rest;
    private readonly List<Row> _sample = [];
    private readonly Row? _units;
    private readonly int _usualWidth;

    private Table(Input input, Header header, IEnumerator<Line> lines)
    {
        (_input, _header) = (input, header);
        _rest = Rows(lines).GetEnumerator();
        while (_sample.Count < SampleRows && _rest.MoveNext())
            _sample.Add(_rest.Current);
        if (_sample is [var first, ..] && first.IsUnits)
            (_units, _sample) = (first, _sample[1..]);

        // Some programs leave off empty cells at the end. Where nearly all rows are full, a short one is torn.
        var widths = _sample.SkipLast(1).Select(row => row.Cells.Length).Order().ToList();
        _usualWidth = Math.Min(header.Keys.Length, widths.Count == 0 ? 0 : widths[widths.Count / 10]);
    }

    /// <summary>For a file that we append to: a row with no line end is torn, and is passed over without a warning.</summary>
    public bool SkipsTornRow { get; set; }

    /// <param name="what">For messages, such as "a ping log".</param>
    /// <exception cref="InputException">The file is empty, is something else, or lacks a needed column.</exception>
    public static Table Open(Input input, string what, params Column[] needed) =>
        Open(input, what, header => [.. needed.Where(column => column.FindIn(header.Keys) is null)]);

    /// <summary>For a table that may have one of several sets of columns.</summary>
    public static Table Open(Input input, string what, Func<Header, Column[]> missingFrom)
    {
        if (input.Kind() != ContentKind.Text)
            throw input.IsNot(what);
        var lines = input.Lines().GetEnumerator();
        return new(input, Header.Find(input, lines, what, missingFrom), lines);
    }

    public bool Has(Column column) => Locate(column) is not null;

    /// <summary>Whether the header, the row below it or the cells say which unit a column is in.</summary>
    public bool NamesUnitOf(Column column) => Locate(column) is { } place
        && (place.Factor is not null || SampleOf(place.Index).Any(cell => column.Quantity.FactorOf(NumberText.SplitUnit(cell).Unit) is not null));

    /// <summary>
    /// Turns each row into a value, or into null to pass it over. A row on which <paramref name="read"/> throws an
    /// <see cref="InputException"/> is skipped and counted; a table of mostly such rows is refused.
    /// </summary>
    public List<T> Read<T>(Func<Row, T?> read) where T : struct
    {
        var values = new List<T>();
        ForEach(row =>
        {
            if (read(row) is { } value)
                values.Add(value);
        });
        return values;
    }

    /// <summary>Turns each row into a value. Damaged rows are skipped and counted; a table of mostly such rows is refused.</summary>
    public List<T> Read<T>(Func<Row, T> read)
    {
        var values = new List<T>();
        ForEach(row => values.Add(read(row)));
        return values;
    }

    public Placement? Locate(Column column)
    {
        if (!_placements.TryGetValue(column, out var place))
            _placements[column] = place = column.FindIn(_header.Keys) is { } found ? Study(column, found) : null;
        return place;
    }

    private void ForEach(Action<Row> take)
    {
        var damage = new Damage(_input, "row");
        foreach (var row in _sample.Concat(Remaining(_rest)).Where(row => (row.Ended || !SkipsTornRow) && !IsRepeatedHeader(row)))
        {
            if (ProblemWith(row, take) is { } problem)
                damage.Skip(row.Line, problem);
            else
                damage.Keep();
        }

        damage.Report();
    }

    private string? ProblemWith(Row row, Action<Row> take)
    {
        var (width, named) = (row.Cells.Length, _header.Keys.Length);
        if (width < _usualWidth)
            return $"only {width} of {named} cells";
        if (width > named && row.Cells.Skip(named).Any(cell => cell != ""))
            return $"{width} cells under {named} names{(_header.Separator == ',' ? "; with decimal commas, separate the cells by semicolons" : "")}";
        try
        {
            take(row);
            return null;
        }
        catch (InputException fault)
        {
            return fault.Message;
        }
    }

    private Placement Study(Column column, Placement place)
    {
        var cells = SampleOf(place.Index).ToList();
        if (column.Quantity == Quantity.Moment)
            return place with { DateOrder = cells.Select(TimeText.OrderShownBy).FirstOrDefault(order => order != DateOrder.Unknown) };

        return place with
        {
            Factor = place.Factor ?? column.Quantity.FactorOf(_units?.Cells.ElementAtOrDefault(place.Index) ?? ""),
            DecimalMark = MarkShownBy(cells) ?? MarkOfUndecided(column, cells),
        };
    }

    /// <summary>For a column of numbers such as 1,234 or 1.234. No angle, speed or level reaches a thousand.</summary>
    private char? MarkOfUndecided(Column column, List<string> cells)
    {
        var hasComma = cells.Any(cell => cell.Contains(',', StringComparison.Ordinal));
        return column.Quantity != Quantity.Metres && column.Quantity != Quantity.Hertz && column.Quantity != Quantity.Plain
            ? hasComma ? ',' : '.'
            : MarkShownBy(_sample.SelectMany(row => row.Cells)) ?? (hasComma && _header.Separator == ';' ? ',' : null);
    }

    private static char? MarkShownBy(IEnumerable<string> cells) => cells
        .Select(cell => NumberText.SplitUnit(cell).Number)
        .Select(number => NumberText.DecimalMarkShownBy(number) is { } mark && NumberText.Parse(number, mark) is not null ? mark : (char?)null)
        .FirstOrDefault(mark => mark is not null);

    private IEnumerable<string> SampleOf(int index) => _sample.Where(row => index < row.Cells.Length).Select(row => row.Cells[index]);

    // Logs that were joined repeat their header.
    private bool IsRepeatedHeader(Row row) => row.Cells.Select(Quantity.Key).Zip(_header.Keys).All(pair => pair.First == pair.Second);

    private IEnumerable<Row> Rows(IEnumerator<Line> lines) => Cells.JoinQuoted(Remaining(lines), _header.Separator)
        .Where(line => line.Text.AsSpan().TrimStart() is not ([] or ['#', ' ' or '#', ..] or "#" or "```" or "\x1A"))
        .Select(line => new Row(this, line.Number, Cells.Split(line.Text, _header.Separator), line.Ended))
        .Where(row => row.Cells.Any(cell => cell != ""));

    private static IEnumerable<T> Remaining<T>(IEnumerator<T> items)
    {
        while (items.MoveNext())
            yield return items.Current;
    }
}
