using System.Text.RegularExpressions;
using PiLocator.Core;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Settings;

internal readonly record struct IniEntry(long Line, string Key, string Value);

/// <summary>Lines of <c>key = value</c>, as people type them. Section headings and comments are passed over.</summary>
/// <remarks>Microsoft's INI reader knows no line numbers, and takes a comment after a value for a part of it.</remarks>
internal static partial class IniFile
{
    /// <exception cref="InputException">A line is neither a setting, a heading nor a comment.</exception>
    public static IEnumerable<IniEntry> Read(Input input)
    {
        input.LimitTo(Limits.MetadataBytes);
        foreach (var (number, raw, _) in input.Lines())
        {
            var line = Invisible().Replace(raw, "").Trim();
            if (Decoration().IsMatch(line))
                continue;

            var match = Entry().Match(line);
            yield return match.Success
                ? new(number, match.Groups["key"].Value, match.Groups["value"].Value)
                : throw input.Fault(number, "this is not a setting; write one like frequency = 433.2M, or begin a comment with #");
        }
    }

    /// <summary>Byte-order marks and zero-width spaces, which come with pasted text, and the end-of-file mark of DOS.</summary>
    [GeneratedRegex(@"[\uFEFF\u200B\u001A]")]
    private static partial Regex Invisible();

    [GeneratedRegex(@"^(\[[^\]]*\])?\s*([#;].*)?$")]
    private static partial Regex Decoration();

    [GeneratedRegex("""^(?<key>[\w -]*?\w)\s*[=:](\s*["'“‘](?<value>.*?)["'”’]|\s*?(?<value>(\S.*?)??))(\s+[#;].*)?$""")]
    private static partial Regex Entry();
}
