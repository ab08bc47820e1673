using System.Text;

namespace PiLocator.Devices;

/// <summary>Cuts a stream into lines at CR or LF, in bounded memory: of a line that is too long it keeps the end.</summary>
internal sealed class LineSplitter(int longest = 256)
{
    private readonly List<byte> line = [];

    /// <summary>The lines that these bytes complete, but for empty ones.</summary>
    public List<string> Push(ReadOnlySpan<byte> bytes)
    {
        var lines = new List<string>();
        foreach (var letter in bytes)
        {
            if (letter is not ((byte)'\r' or (byte)'\n'))
            {
                if (line.Count == 2 * longest)
                    line.RemoveRange(0, longest);
                line.Add(letter);
            }
            else if (line.Count > 0)
            {
                lines.Add(Encoding.UTF8.GetString([.. line]));
                line.Clear();
            }
        }
        return lines;
    }
}
