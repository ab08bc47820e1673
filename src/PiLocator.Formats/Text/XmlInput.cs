using System.Xml;

namespace PiLocator.Formats.Text;

/// <summary>XML, node by node, within the limits. A DTD is passed over, and no entity is ever resolved.</summary>
internal static class XmlInput
{
    private const int LongestCause = 200;

    /// <summary>The same reader, at each node in turn: do not move it. A file that is cut off ends with a warning.</summary>
    public static IEnumerable<XmlTextReader> XmlNodes(this Input input)
    {
        using var text = new BoundedText(input);

        // Apps often use a prefix that they never declare, so names are taken as they are written.
        using var xml = new XmlTextReader(text, new BoundedNames())
        {
            DtdProcessing = DtdProcessing.Ignore,
            XmlResolver = null,
            Namespaces = false,
            WhitespaceHandling = WhitespaceHandling.None,
        };
        while (Advance(xml, text, input))
        {
            yield return xml.Depth <= Limits.Nesting
                ? xml
                : throw input.Fault(xml.LineNumber, $"nested deeper than the limit of {Limits.Nesting} levels");
        }
    }

    /// <summary>The node's name without its prefix.</summary>
    public static string BareName(this XmlReader xml) => xml.Name[(xml.Name.IndexOf(':', StringComparison.Ordinal) + 1)..];

    private static bool Advance(XmlTextReader xml, BoundedText text, Input input)
    {
        try
        {
            text.NodeLength = 0;

            // Text is parsed only when it is asked for, and its faults belong here.
            return xml.Read() && xml.Value is not null;
        }
        catch (XmlException) when (text.Ended)
        {
            input.Warn("the file is cut off; it was read as far as it goes");
            return false;
        }
        catch (XmlException fault)
        {
            var cause = string.Concat(fault.Message.Take(LongestCause).Where(letter => !char.IsControl(letter)));
            throw input.Fault(fault.LineNumber, $"damaged XML: {cause}");
        }
    }

    /// <summary>The reader keeps one copy of each name, and a file of ever new ones would fill the memory.</summary>
    private sealed class BoundedNames : NameTable
    {
        private int _roomInCharacters = 1 << 18;

        public override string Add(string key) => Add(key.ToCharArray(), 0, key.Length);

        public override string Add(char[] key, int start, int len)
        {
            if (Get(key, start, len) is { } known)
                return known;
            if (len > _roomInCharacters)
                return new(key, start, len);
            _roomInCharacters -= len;
            return base.Add(key, start, len);
        }
    }

    private sealed class BoundedText(Input input) : TextReader
    {
        private readonly TextReader _text = input.OpenText();
        private bool _begun;

        public int NodeLength { get; set; }

        public bool Ended { get; private set; }

        public override int Read(char[] buffer, int index, int count)
        {
            // XML allows nothing before its declaration; people's files have blank lines there.
            while (!_begun && _text.Peek() is ' ' or '\t' or '\r' or '\n' && NodeLength++ < Limits.XmlNodeLength)
                _text.Read();
            _begun = true;

            var read = Ended ? 0 : _text.Read(buffer, index, Math.Min(count, 4096));
            if ((NodeLength += read) > Limits.XmlNodeLength)
                throw input.Fault($"holds a tag or text longer than the limit of {Limits.XmlNodeLength} characters");

            // A power cut leaves zeros where the rest should be.
            var zero = buffer.AsSpan(index, read).IndexOf('\0');
            Ended = read == 0 || zero >= 0;
            return zero >= 0 ? zero : read;
        }

        protected override void Dispose(bool disposing)
        {
            if (disposing)
                _text.Dispose();
            base.Dispose(disposing);
        }
    }
}
