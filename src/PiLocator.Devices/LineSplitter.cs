using System.Text;

namespace PiLocator.Devices;

/// <summary>Cuts a stream into lines at CR or LF, in bounded memory: of a line that is too long it keeps the end.</summary>
internal sealed class LineSplitter(int longest = 256)
{
    private readonly List<byte> _line = [];

    /// <summary>The lines that these bytes complete, but for empty ones.</summary>
    public List<string> Push(ReadOnlySpan<byte> bytes)
    {
        var lines = new List<string>();
        foreach (var letter in bytes)
        {
            if (letter is not ((byte)'\r' or (byte)'\n'))
            {
                if (_line.Count == 2 * longest)
                    _line.RemoveRange(0, longest);
                _line.Add(letter);
            }
            else if (_line.Count > 0)
            {
                lines.Add(Encoding.UTF8.GetString([.. _line]));
                _line.Clear();
            }
        }
        return lines;
    }
}
