using PiLocator.Formats.Text;

namespace PiLocator.Formats.Space;

/// <summary>
/// One segment of a CCSDS message in keyword notation: its metadata, and the lines from there to the next segment.
/// </summary>
/// <param name="Line">Where its META_START stands.</param>
/// <param name="Data">They come straight from the file: once, and only until the next segment is asked for.</param>
internal sealed record CcsdsBlock(long Line, Keywords Meta, IEnumerable<Line> Data)
{
    /// <param name="kind">OEM or TDM.</param>
    public static IEnumerable<CcsdsBlock> Read(Input input, string kind)
    {
        if (input.Kind() == ContentKind.Empty)
            throw input.IsNot(kind);
        if (input.Kind() == ContentKind.Xml)
            throw input.Fault($"XML is not supported here; give the {kind} in keyword notation (KVN)");
        if (!Announces(input, kind))
            throw input.Fault($"not a CCSDS {kind}: there is no CCSDS_{kind}_VERS at its top");

        using var lines = Keywords.Lines(input).Select(Counted).GetEnumerator();
        var hasLine = lines.MoveNext();
        string Keyword() => Keywords.Split(lines.Current.Text).Keyword;
        if (!FindSegment())
            throw input.Fault($"this {kind} has no META_START, and so no data");

        do
        {
            yield return new(lines.Current.Number, ReadMeta(), ReadData());
        }
        while (FindSegment());

        Line Counted(Line line, int index) =>
            index <= Limits.Records ? line : throw input.Fault($"more than the limit of {Limits.Records} lines");

        bool FindSegment()
        {
            while (hasLine && Keyword() != "META_START")
                hasLine = lines.MoveNext();
            return hasLine;
        }

        Keywords ReadMeta()
        {
            var meta = new Keywords();
            while ((hasLine = lines.MoveNext()) && Keyword() is not ("META_START" or "META_STOP"))
            {
                var line = lines.Current;
                meta[Keyword()] = Keywords.Split(line.Text).Value
                    ?? throw input.Fault(line.Number, $"{TextInput.Quote(line.Text)} is not KEYWORD = value");
            }

            return meta;
        }

        IEnumerable<Line> ReadData()
        {
            for (; hasLine && Keyword() is not "META_START" and var keyword; hasLine = lines.MoveNext())
            {
                if (keyword != "META_STOP" && !IsHeader(keyword))
                    yield return lines.Current;
            }
        }
    }

    public static bool Announces(Input input, string kind) =>
        input.HeadText().Contains($"CCSDS_{kind}_VERS", StringComparison.OrdinalIgnoreCase);

    // Messages that were joined repeat their header.
    private static bool IsHeader(string keyword) =>
        keyword is "CCSDS_OEM_VERS" or "CCSDS_TDM_VERS" or "CREATION_DATE" or "ORIGINATOR" or "MESSAGE_ID";
}
