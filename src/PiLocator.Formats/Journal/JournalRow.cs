using PiLocator.Core;
using PiLocator.Formats.Tables;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Journal;

/// <summary>One row of a journal. A cell that is not what is asked for throws an <see cref="InputException"/>.</summary>
internal abstract class JournalRow
{
    /// <summary>False for a last row with no line end.</summary>
    public abstract bool Ended { get; }

    /// <summary>Empty where the column or the cell is missing.</summary>
    public abstract string Text(Column column);

    public abstract DateTime Time(Column column);

    /// <summary>Null where the column is missing or the cell is empty.</summary>
    public abstract double? OptionalNumber(Column column);

    public DateTime Time() => Time(Column.Time);

    public double Number(Column column, double least, double most) =>
        OptionalNumber(column, least, most) ?? throw new InputException($"{column.Name} is missing");

    public double? OptionalNumber(Column column, double least, double most) =>
        OptionalNumber(column) is not { } value ? null
        : value >= least && value <= most ? value
        : throw new InputException($"{column.Name} {TextInput.Quote(Text(column))} is not between {least} and {most}");
}

/// <summary>A row of a file that another program, such as a spreadsheet, has saved in its own way.</summary>
internal sealed class RewrittenRow(Row row) : JournalRow
{
    public override bool Ended => row.Ended;

    public override string Text(Column column) => row.Text(column);

    public override DateTime Time(Column column) => row.Time(column, Column.Date);

    public override double? OptionalNumber(Column column) => row.OptionalNumber(column);
}
