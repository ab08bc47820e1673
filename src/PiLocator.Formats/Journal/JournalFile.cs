using System.Text;
using PiLocator.Core;
using PiLocator.Formats.Tables;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Journal;

/// <summary>One file of a hunt. Whatever has happened to it, each row that can still be read is given, as a stream.</summary>
/// <param name="open">Gives null where the file is missing.</param>
/// <param name="needed">The columns by which its heading is found, once another program has saved it.</param>
internal sealed class JournalFile(string name, Func<Stream?> open, params Column[] needed)
{
    /// <summary>The smallest sector, so damage to the heading shows within it.</summary>
    public const int HeadBytes = 512;

    /// <summary>Some ten minutes of rows.</summary>
    private const int TailBytes = 60_000;

    public string Name => name;

    /// <summary>A row from before this time is a deleted hunt's, left in a sector that this file was given.</summary>
    public DateTime Earliest { get; set; }

    /// <summary>What was lost, as of the last reading to its end.</summary>
    public string? Damage { get; private set; }

    public bool IsMissing { get; private set; }

    /// <summary>
    /// Whether another program has saved a file in its own way. One that is damaged has not, even if its heading is gone.
    /// </summary>
    public static bool IsRewritten(string name, ReadOnlySpan<byte> head)
    {
        head = head[..Math.Min(head.Length, HeadBytes)];
        if (TextInput.EncodingOf(head) is UnicodeEncoding or UTF32Encoding)
            return true;
        if (JournalLines.HasZerosOrNoise(head) || !head.ContainsAny("\r\n"u8))
            return false;

        // A spreadsheet that keeps the heading may still write the times otherwise, or units behind the numbers.
        var holdsText = name is JournalFormat.SettingsFile or JournalFormat.MessagesFile;
        return HeadingIn(name, head) is not { } heading
            || Encoding.Latin1.GetString(head[(heading.Length + 1)..]).Split('\n') is [var first, _, ..]
                && (!first.Contains("Z,", StringComparison.Ordinal) || (!holdsText && first.Contains(' ')));
    }

    /// <summary>The heading that it begins with, where that is one of ours.</summary>
    public string? Heading()
    {
        using var stream = open();
        return stream is null ? null : HeadingIn(name, new JournalLines(stream).Head);
    }

    /// <param name="parse">Gives null to pass a row over, and throws an <see cref="InputException"/> on a damaged one.</param>
    /// <param name="timeOf">For saying which rows were lost.</param>
    public IEnumerable<T> Read<T>(Func<JournalRow, T?> parse, Func<T, DateTime> timeOf) where T : class
    {
        using var stream = open();
        var lines = new JournalLines(stream ?? Stream.Null);
        if (lines.Head.IsEmpty)
        {
            IsMissing = stream is null;
            Damage = IsMissing ? "it is missing" : "it is empty";
            yield break;
        }

        var loss = new JournalLoss();
        var values = IsRewritten(name, lines.Head)
            ? Kept(Rewritten(parse, loss), timeOf, DateTime.MinValue, loss)
            : Kept(Plain(lines, parse, loss), timeOf, Earliest, loss);
        foreach (var value in values)
            yield return value;

        Damage = loss.Description;
    }

    /// <summary>The last row, for which only the file's end is read where that will do.</summary>
    public T? Last<T>(Func<JournalRow, T?> parse, Func<T, DateTime> timeOf) where T : class
    {
        using (var stream = open())
        {
            if (stream is { CanSeek: true, Length: > TailBytes } && !IsRewritten(name, new JournalLines(stream).Head))
            {
                stream.Position = stream.Length - TailBytes;
                if (Kept(Plain(new(stream), parse, new()), timeOf, Earliest, new()).LastOrDefault() is { } last)
                    return last;
            }
        }

        return Read(parse, timeOf).LastOrDefault();
    }

    /// <summary>Every format's heading begins with that of the first.</summary>
    private static string? HeadingIn(string name, ReadOnlySpan<byte> head) =>
        head.IndexOf((byte)'\n') is > 0 and < HeadBytes and var end && Encoding.Latin1.GetString(head[..end]) is var line
            && $"{line},".StartsWith($"{JournalFormat.HeadingOf(name, formatVersion: 1)},", StringComparison.Ordinal)
            && line.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or ',')
            ? line
            : null;

    /// <summary>Leaves out an earlier hunt's rows, and the row before them, which may end in a part of one.</summary>
    private static IEnumerable<T> Kept<T>(IEnumerable<T?> values, Func<T, DateTime> timeOf, DateTime earliest, JournalLoss loss)
        where T : class
    {
        T? held = null;
        foreach (var value in values.TakeWhile(_ => !loss.IsHopeless))
        {
            if (value is not null && timeOf(value) < earliest)
            {
                loss.Disown();
                held = null;
                continue;
            }

            if (value is not null)
                loss.Keep(timeOf(value));
            if (held is not null)
                yield return held;
            held = value;
        }

        if (held is not null)
            yield return held;
    }

    /// <summary>A value for each row, and null for each that gives none.</summary>
    private IEnumerable<T?> Plain<T>(JournalLines lines, Func<JournalRow, T?> parse, JournalLoss loss) where T : class
    {
        var latest = JournalFormat.HeadingOf(name);
        var stated = HeadingIn(name, lines.Head);
        var row = new PlainRow(stated ?? latest);
        var fewestCells = JournalFormat.HeadingOf(name, formatVersion: 1).Count(',') + 1;
        var mostCells = Math.Max(latest.Count(','), (stated ?? "").Count(',')) + 1;
        var firstName = Encoding.ASCII.GetBytes(latest[..(latest.IndexOf(',', StringComparison.Ordinal) + 1)]);
        var isBesideDamage = false;
        for (var number = 1L; lines.MoveNext(); number += lines.Kind == LineKind.Whole ? 1 : 0)
        {
            var line = lines.Current;

            // The header's file never grows, so its one row is judged by what it holds.
            if (lines.Kind == LineKind.Unreadable || (lines.Kind == LineKind.Torn && name != JournalFormat.HeaderFile))
            {
                loss.Lose(line.Length);
                isBesideDamage = true;
            }
            else if (!line.IsEmpty && !line.Span.StartsWith(firstName))
            {
                row.MoveTo(line, ended: lines.Kind == LineKind.Whole);
                var (value, problem) = row.Width < fewestCells || row.Width > mostCells
                    ? (null, $"{row.Width} cells under {mostCells} names")
                    : Parse(row, parse);
                if (problem is not null && isBesideDamage)
                    loss.Lose(line.Length);
                else if (problem is not null)
                    loss.Skip(number, problem);
                isBesideDamage = false;
                yield return value;
            }
            else if (lines.Kind == LineKind.Torn)
            {
                loss.Lose(line.Length);
            }
        }
    }

    private IEnumerable<T?> Rewritten<T>(Func<JournalRow, T?> parse, JournalLoss loss) where T : class
    {
        using var input = new Input(open() ?? Stream.Null, name) { SuggestsFlags = false };
        using var values = Values().GetEnumerator();
        var hasMore = true;
        while (hasMore)
        {
            if (Text.Damage.ProblemIn(() => hasMore = values.MoveNext()) is { } problem)
            {
                loss.Abandon(problem[name.Length..].TrimStart(',', ':', ' '));
                yield break;
            }

            yield return hasMore ? values.Current : null;
        }

        IEnumerable<T?> Values()
        {
            foreach (var value in Table.Open(input, "a part of a hunt", needed).Stream(ParseRow, loss.Skip))
                yield return value;
        }

        T? ParseRow(Row row) => parse(new RewrittenRow(row));
    }

    private static (T? Value, string? Problem) Parse<T>(JournalRow row, Func<JournalRow, T?> parse) where T : class
    {
        try
        {
            return (parse(row), null);
        }
        catch (InputException fault)
        {
            return (null, fault.Message);
        }
    }
}
