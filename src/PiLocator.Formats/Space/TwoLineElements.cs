using PiLocator.Core;
using PiLocator.Formats.Tables;
using PiLocator.Formats.Text;
using PiLocator.Space.Orbits;
using PiLocator.Space.Time;

namespace PiLocator.Formats.Space;

/// <summary>
/// Two-line element sets, each with or without a name above it. Columns are counted from 1, as the format's tables do.
/// </summary>
internal static class TwoLineElements
{
    private const int Width = 69, FirstYear = 57;

    public static bool IsLine(string text, char number) =>
        text.Length > Width / 2 && text[0] == number && char.IsWhiteSpace(text[1]) && char.IsAsciiDigit(text[6]);

    public static List<Elements> Read(Input input)
    {
        var (sets, name, first) = (new List<Elements>(), (string?)null, (Line?)null);
        foreach (var line in Keywords.Lines(input))
        {
            if (first is { } upper)
            {
                Keywords.At(input, line.Number, () => sets.Add(Parse(upper.Text, Checked(line.Text, '2')) with { Name = name }));
                (name, first) = (null, null);
            }
            else if (IsLine(line.Text, '1') || IsLine(line.Text, '2'))
            {
                Keywords.At(input, line.Number, () => first = line with { Text = Checked(line.Text, '1') });
            }
            else
            {
                name = OrbitMessage.CleanName(line.Text.StartsWith("0 ", StringComparison.Ordinal) ? line.Text[2..] : line.Text);
            }
        }

        return first is { } last ? throw input.Fault(last.Number, "line 1 of an element set has no line 2 after it") : sets;
    }

    /// <summary>The last digit of the sum of the digits, with 1 for each minus sign.</summary>
    public static char Checksum(string line) =>
        (char)('0' + line.Take(Width - 1).Sum(letter => char.IsAsciiDigit(letter) ? letter - '0' : letter == '-' ? 1 : 0) % 10);

    private static string Checked(string line, char number)
    {
        // Web pages keep the columns with no-break spaces.
        line = line.Replace('\u00A0', ' ').Replace('−', '-');
        if (!IsLine(line, number))
            throw new InputException($"line {number} of an element set should stand here");
        if (line.Length < Width)
            throw new InputException($"a line of an element set has {Width} characters, not {line.Length}; keep all its spaces");
        return line[Width - 1] == Checksum(line)
            ? line
            : throw new InputException($"the checksum is {Checksum(line)}, and the line ends otherwise; copy it again");
    }

    private static Elements Parse(string first, string second)
    {
        if (first[2..7] != second[2..7])
            throw new InputException("the two lines of this element set are of different satellites");
        if (first[62] == '4')
            throw new InputException("these elements are for SGP4-XP (ephemeris type 4), which is not supported");

        var (year, day) = (Field(first, 19, 20, "epoch"), Field(first, 21, 32, "epoch"));
        if (year is < 0 or > 99 || day is < 1 or >= 367)
            throw new InputException($"the epoch {TextInput.Quote(first[18..32])} is not a year and a day");

        var epoch = new DateTime((int)year + (year < FirstYear ? 2000 : 1900), 1, 1).AddDays(day - 1);
        var eccentricity = Value($"0.{second[26..33].Replace(' ', '0')}", "eccentricity");
        var (revolutions, inclinationDeg) = (Field(second, 53, 63, "mean motion"), Field(second, 9, 16, "inclination"));
        return new(Theory.Sgp4, Instant.FromUtc(epoch), revolutions, eccentricity, inclinationDeg)
        {
            Number = OrbitMessage.CleanName(first[2..7].TrimStart(' ', '0')),
            NodeDeg = Field(second, 18, 25, "node"),
            PerigeeDeg = Field(second, 35, 42, "argument of perigee"),
            AnomalyDeg = Field(second, 44, 51, "mean anomaly"),
            BStar = Value($"{first[53]}0.{first[54..59].Replace(' ', '0')}e{first[59..61].Replace(' ', '0')}", "drag term"),
        };
    }

    private static double Field(string line, int from, int to, string what) => Value(line[(from - 1)..to], what);

    private static double Value(string text, string what) =>
        NumberText.Plain(text)
            ?? throw new InputException($"this element set's {what}, {TextInput.Quote(text)}, is not a number");
}
