using System.Globalization;
using PiLocator.Core;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Tables;

/// <summary>Numbers as spreadsheets write them: with a decimal point or comma, grouped thousands, and a unit.</summary>
internal static class NumberText
{
    private const string GroupMarks = " \u00A0\u202F\u2009'’";

    /// <summary>A finite number with a decimal point, and nothing else.</summary>
    public static double? Plain(ReadOnlySpan<char> text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : null;

    /// <summary>Splits "12,5 km/h" after its last digit.</summary>
    public static (string Number, string Unit) SplitUnit(string text)
    {
        var end = text.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        end += text.AsSpan(end).StartsWith('.') ? 1 : 0;
        return (text[..end], text[end..].Trim());
    }

    /// <summary>The decimal mark that a number gives away. 1,234 and 1.234 give none.</summary>
    public static char? DecimalMarkShownBy(string number)
    {
        var last = number.AsSpan().LastIndexOfAny('.', ',');
        if (last < 0)
            return null;
        if (number.IndexOf(number[last], StringComparison.Ordinal) < last)
            return number[last] == '.' ? ',' : '.';

        var whole = number.AsSpan(0, last).TrimStart("+-−");
        return number.Length - last == 4 && whole is [not '0', ..] && whole.Length <= 3 ? null : number[last];
    }

    /// <param name="decimalMark">The one that the rest of the table uses, if that is known.</param>
    /// <exception cref="InputException">It can be read in two ways.</exception>
    public static double? Parse(string number, char? decimalMark)
    {
        var mark = DecimalMarkShownBy(number) ?? decimalMark ?? '.';
        var text = number.Replace('−', '-');
        if (mark == '.' && Plain(text) is { } plain)
            return plain;

        var point = text.IndexOf(mark, StringComparison.Ordinal) is >= 0 and var at ? at : text.Length;
        var groups = text[..point].Split([mark == '.' ? ',' : '.', .. GroupMarks]);
        if (groups is [var first, _, ..] && (first.TrimStart('+', '-').Length > 3 || groups[1..].Any(group => group.Length != 3)))
            return null;

        var value = Plain(string.Concat(groups) + text[point..].Replace(mark, '.'));
        return value is null || (DecimalMarkShownBy(number) ?? decimalMark) is not null || !text.AsSpan().Contains(',')
            ? value
            : throw new InputException($"the comma in {TextInput.Quote(number)} may mark decimals or thousands; use a point");
    }
}
