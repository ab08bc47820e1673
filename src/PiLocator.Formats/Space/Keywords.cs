using PiLocator.Core;
using PiLocator.Formats.Tables;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Space;

/// <summary>The KEYWORD = value pairs of one CCSDS block, from whichever notation they came in.</summary>
internal sealed class Keywords
{
    private readonly Dictionary<string, string> _values = [];

    /// <summary>Null where it is missing or empty.</summary>
    public string? this[string keyword]
    {
        get => _values.GetValueOrDefault(Quantity.Key(keyword)) is { Length: > 0 } value ? value : null;
        set => _values[Quantity.Key(keyword)] = value?.Replace('\u00A0', ' ').Trim() ?? "";
    }

    /// <summary>The lines that say something, trimmed.</summary>
    public static IEnumerable<Line> Lines(Input input) => input.Lines()
        .Select(line => line with { Text = line.Text.Trim().TrimEnd('\x1A') })
        .Where(line => line.Text is not ("" or ['#' or '%', ..] or "```")
            && !line.Text.StartsWith("COMMENT", StringComparison.OrdinalIgnoreCase));

    /// <summary>A line's keyword in capitals, and what follows its equals sign, if it has one.</summary>
    public static (string Keyword, string? Value) Split(string line)
    {
        var parts = line.Split('=', 2, StringSplitOptions.TrimEntries);
        return (parts[0].ToUpperInvariant(), parts.ElementAtOrDefault(1));
    }

    public static string[] Words(string text) => text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    public static double ToNumber(string text, double most = 1e15) =>
        NumberText.Plain(text.Replace('−', '-')) is { } number && Math.Abs(number) <= most
            ? number
            : throw new InputException($"{TextInput.Quote(text)} is not a number that can stand here");

    /// <summary>Runs a step of reading, and puts the file and the line in front of what it finds wrong.</summary>
    public static void At(Input input, long line, Action read)
    {
        try
        {
            read();
        }
        catch (InputException fault)
        {
            throw input.Fault(line, fault.Message);
        }
    }

    public bool Has(string keyword) => _values.ContainsKey(Quantity.Key(keyword));

    public string Text(string keyword) => this[keyword] ?? throw new InputException($"{keyword} is missing");

    /// <summary>A code or a catalogue number, without the zeros that spreadsheets put before it or after a point.</summary>
    public string? Code(string keyword) => this[keyword]?.Split('.')[0].TrimStart('0');

    /// <summary>With a decimal point or comma. A unit in brackets may follow, and must be the standard's.</summary>
    public double Number(string keyword, string? unit = null)
    {
        var parts = Text(keyword).TrimEnd(']').Split('[', 2, StringSplitOptions.TrimEntries);
        if (parts is [_, var given] && unit is not null && !given.Equals(unit, StringComparison.OrdinalIgnoreCase))
            throw new InputException($"{keyword} must be in {unit}, not in {TextInput.Quote(given)}");
        return NumberText.Plain(parts[0].Replace(',', '.').Replace('−', '-'))
            ?? throw new InputException($"{keyword} {TextInput.Quote(parts[0])} is not a number");
    }

    public static void RequireEarth(string centre)
    {
        if (!centre.Equals("EARTH", StringComparison.OrdinalIgnoreCase))
            throw new InputException($"the centre {TextInput.Quote(centre)} is not supported; give the orbit about EARTH");
    }
}
