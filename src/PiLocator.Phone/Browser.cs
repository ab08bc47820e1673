using System.Runtime.InteropServices.JavaScript;

namespace PiLocator.Phone;

/// <summary>What the worker's script does for the C#: PiLocator.Web/src/phone/worker has the other side.</summary>
internal static partial class Browser
{
    /// <summary>Adds text to one file of a hunt's journal.</summary>
    [JSImport("append", "browser")]
    public static partial void Append(string hunt, string file, string text);

    /// <summary>Reads from one of the files that the hunter chose.</summary>
    /// <returns>How many bytes; 0 at the end.</returns>
    [JSImport("read", "browser")]
    public static partial int Read(int file, double offset, [JSMarshalAs<JSType.MemoryView>] Span<byte> into);
}
