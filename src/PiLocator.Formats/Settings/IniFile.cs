using System.Buffers;
using PiLocator.Core;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Settings;

internal readonly record struct IniEntry(long Line, string Key, string Value);

/// <summary>Lines of <c>key = value</c>, as people type them. Section headings and comments are passed over.</summary>
/// <remarks>Microsoft's INI reader knows no line numbers, and takes a comment after a value for a part of it.</remarks>
internal static class IniFile
{
    private const int LongestKey = 64;

    private static readonly SearchValues<char> Quotes = SearchValues.Create("\"'“”„‘’"), Separators = SearchValues.Create("=:");

    /// <exception cref="InputException">A line is neither a setting, a heading nor a comment.</exception>
    public static IEnumerable<IniEntry> Read(Input input)
    {
        input.LimitTo(Limits.MetadataBytes);
        foreach (var (number, text, _) in input.Lines())
        {
            // Zero-width spaces come with pasted text, and DOS ended a file with Ctrl-Z.
            var line = string.Concat(text.Where(letter => letter is not ('\u200B' or '\u001A'))).Trim();
            if (WithoutComment(line) is [] or ['[', .., ']'])
                continue;

            yield return line.AsSpan().IndexOfAny(Separators) is > 0 and < LongestKey and var split
                && !line[..split].Trim().Any(char.IsControl)
                ? new(number, line[..split].Trim(), Value(line[(split + 1)..].Trim()))
                : throw input.Fault(number, $"{TextInput.Quote(line)} is not a setting; write one like frequency = 433.2M");
        }
    }

    private static string Value(string text) =>
        text is [var first, .. var rest] && Quotes.Contains(first) && rest.AsSpan().IndexOfAny(Quotes) is >= 0 and var end
            && WithoutComment(rest[(end + 1)..]) == ""
            ? rest[..end]
            : WithoutComment(text);

    /// <summary>A comment begins with # or ; at the start of a word.</summary>
    private static string WithoutComment(string text) =>
        string.Concat(text.TakeWhile((letter, i) => letter is not ('#' or ';') || (i > 0 && !char.IsWhiteSpace(text[i - 1]))))
            .Trim();
}
