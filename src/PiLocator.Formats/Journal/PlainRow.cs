using System.Buffers.Text;
using System.Globalization;
using System.Text;
using PiLocator.Core;
using PiLocator.Formats.Tables;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Journal;

/// <summary>
/// A row as we write it, read where it lies in the file's buffer. One object serves for each row in turn, since a week's
/// journal has millions.
/// </summary>
internal sealed class PlainRow(string heading) : JournalRow
{
    /// <summary>A double holds every whole number of so many digits, so one division rounds such a decimal correctly.</summary>
    private const int ExactDigits = 15;

    private static readonly double[] PowersOfTen =
        [.. Enumerable.Range(0, ExactDigits + 1).Select(exponent => Math.Pow(10, exponent))];

    private readonly string[] _names = heading.Split(',');
    private readonly Dictionary<Column, int> _places = [];
    private readonly List<Range> _cells = [];
    private ReadOnlyMemory<byte> _line;
    private bool _ended;

    public override bool Ended => _ended;

    /// <summary>The number of its cells, counted no further than the limit of columns.</summary>
    public int Width => _cells.Count;

    public void MoveTo(ReadOnlyMemory<byte> line, bool ended)
    {
        _line = line;
        _ended = ended;
        _cells.Clear();
        var bytes = line.Span;
        var start = 0;
        var isQuoted = false;
        for (var at = 0; at < bytes.Length && Width < Limits.Columns; at++)
        {
            isQuoted ^= bytes[at] == '"';
            if (bytes[at] != ',' || isQuoted)
                continue;
            _cells.Add(start..at);
            start = at + 1;
        }

        _cells.Add(start..bytes.Length);
    }

    public override string Text(Column column) => Cells.ToText(Encoding.UTF8.GetString(Cell(column)));

    public override DateTime Time(Column column)
    {
        // 2026-05-10T14:03:07.250Z lacks only four digits of the form that .NET reads without a string.
        const int beforeZone = 23;
        var cell = Cell(column);
        Span<byte> padded = stackalloc byte[beforeZone + 5];
        if (cell.Length == beforeZone + 1 && cell[beforeZone] == 'Z')
        {
            cell.CopyTo(padded);
            "0000Z"u8.CopyTo(padded[beforeZone..]);
            if (Utf8Parser.TryParse(padded, out DateTime time, out _, 'O') && time.Year is >= 1980 and <= 3000)
                return time;
        }

        // Without its whole year, it is the rest of a row whose beginning is lost.
        return cell is [_, _, _, _, (byte)'-', ..]
            ? TimeText.Parse(Text(column))
            : throw new InputException($"{TextInput.Quote(Text(column))} is not a date and time");
    }

    public override double? OptionalNumber(Column column)
    {
        var cell = Cell(column);
        if (cell.IsEmpty)
            return null;
        if (ShortDecimal(cell) is { } exact)
            return exact;
        return double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : throw new InputException($"{column.Name} {TextInput.Quote(Text(column))} is not a number");
    }

    /// <summary>Several times as fast as the general parser. Null for anything but a number such as -68.66789100.</summary>
    private static double? ShortDecimal(ReadOnlySpan<byte> cell)
    {
        var isNegative = cell[0] == '-';
        var digits = isNegative ? cell[1..] : cell;
        if (digits.Length > ExactDigits || digits is [] or [(byte)'.'])
            return null;

        var whole = 0L;
        int? decimals = null;
        for (var at = 0; at < digits.Length; at++)
        {
            if (char.IsAsciiDigit((char)digits[at]))
                whole = 10 * whole + (digits[at] - '0');
            else if (digits[at] == '.' && decimals is null)
                decimals = digits.Length - at - 1;
            else
                return null;
        }

        return (isNegative ? -whole : whole) / PowersOfTen[decimals ?? 0];
    }

    private ReadOnlySpan<byte> Cell(Column column)
    {
        if (!_places.TryGetValue(column, out var place))
            _places[column] = place = Array.IndexOf(_names, column.Name);
        var cell = place >= 0 && place < Width ? _line.Span[_cells[place]].Trim((byte)' ') : [];
        return cell is [(byte)'"', .. var quoted, (byte)'"'] ? quoted : cell;
    }
}
