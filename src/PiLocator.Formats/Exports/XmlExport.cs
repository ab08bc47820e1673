using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace PiLocator.Formats.Exports;

/// <summary>What GPX and KML share.</summary>
internal static class XmlExport
{
    private static readonly XmlWriterSettings Settings =
        new() { Indent = true, Encoding = new UTF8Encoding(false), NewLineChars = "\n" };

    public static void Save(XElement root, Stream stream)
    {
        using var writer = XmlWriter.Create(stream, Settings);
        root.Save(writer);
    }

    /// <summary>XML 1.0 cannot hold control characters or half a surrogate pair, even escaped.</summary>
    public static string Legal(string text) => string.Concat(
        text.EnumerateRunes().Select(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value) ? $"{rune}" : " "));

    public static string Stamp(DateTime time) => $"{time:yyyy-MM-dd'T'HH:mm:ss.fff}Z";
}
