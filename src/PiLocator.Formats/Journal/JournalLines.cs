using System.Buffers;
using System.Text.Unicode;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Journal;

internal enum LineKind
{
    Whole,

    /// <summary>Text that stops short, at the file's end or where its damage begins.</summary>
    Torn,

    /// <summary>Zeros or noise.</summary>
    Unreadable,
}

/// <summary>The lines of a file as a power cut may have left it: with zeros or noise in any sector, or cut short.</summary>
internal sealed class JournalLines(Stream source)
{
    /// <summary>A line and the start of the next, below the size of a large object.</summary>
    private const int BufferBytes = Limits.LineLength + 4 * Sector;

    private const int Sector = 4096, LookAhead = 64;

    private static readonly SearchValues<byte> Controls = SearchValues.Create(
        [.. Enumerable.Range(1, ' ' - 1).Where(code => code is not ('\t' or '\n' or '\r')).Select(code => (byte)code)]);

    private readonly byte[] _buffer = new byte[BufferBytes];
    private int _from, _to;
    private bool _isExhausted;

    /// <summary>Without its line end. It lasts until the next is asked for.</summary>
    public ReadOnlyMemory<byte> Current { get; private set; }

    public LineKind Kind { get; private set; }

    /// <summary>The first bytes, before any line has been asked for.</summary>
    public ReadOnlySpan<byte> Head
    {
        get
        {
            Fill();
            return _buffer.AsSpan(0, _to);
        }
    }

    public static bool HasZerosOrNoise(ReadOnlySpan<byte> bytes) => bytes.Contains((byte)0) || bytes.ContainsAny(Controls);

    public bool MoveNext()
    {
        if (!_isExhausted && _to - _from < Limits.LineLength + LookAhead && !HoldsNextLine())
            Fill();
        var rest = _buffer.AsSpan(_from.._to);
        if (rest.IsEmpty)
            return false;

        if (rest[0] == 0)
            return Take(rest.IndexOfAnyExcept((byte)0) is >= 0 and var zeros ? zeros : rest.Length, LineKind.Unreadable);

        var length = rest.IndexOfAny((byte)'\n', (byte)0) is >= 0 and var end ? end : rest.Length;
        var line = rest[..length];
        if (length > Limits.LineLength || line.ContainsAny(Controls) || !Utf8.IsValid(line))
            return Take(length, LineKind.Unreadable);
        if (rest[length..] is not [(byte)'\n', .. var next])
            return Take(length, LineKind.Torn);

        // A row that ends in an empty cell, as a mark does, has no number that could have been cut short.
        Take(length, line is not [.., (byte)','] && BeginsWithNoise(next) ? LineKind.Torn : LineKind.Whole);
        _from++;
        if (line is [.., (byte)'\r'])
            Current = Current[..^1];
        return true;
    }

    /// <summary>Then the line end before it may be noise too, which has cut a number short. A row begins with its year.</summary>
    private static bool BeginsWithNoise(ReadOnlySpan<byte> next) =>
        next is [not (byte)'2', ..] && next[..Math.Min(LookAhead, next.Length)].ContainsAny(Controls);

    private bool HoldsNextLine() =>
        _buffer.AsSpan(_from.._to).IndexOf((byte)'\n') is >= 0 and var end && _from + end + LookAhead < _to;

    private bool Take(int length, LineKind kind)
    {
        Current = _buffer.AsMemory(_from, length);
        Kind = kind;
        _from += length;
        return true;
    }

    private void Fill()
    {
        _buffer.AsSpan(_from.._to).CopyTo(_buffer);
        _to -= _from;
        _from = 0;
        while (!_isExhausted && _buffer.Length - _to >= Sector)
        {
            var count = Read(_buffer.AsSpan(_to));
            _isExhausted |= count == 0;
            _to += count;
        }
    }

    /// <summary>A sector that the card cannot read, or the rest of a damaged zip's entry, is given as zeros.</summary>
    private int Read(Span<byte> room)
    {
        var position = source.CanSeek ? source.Position : 0;
        try
        {
            return source.Read(room);
        }
        catch (IOException)
        {
            var lost = Sector - (int)(position % Sector);
            _isExhausted = !source.CanSeek || position + lost >= source.Length;
            if (!_isExhausted)
                source.Position = position + lost;
            room[..lost].Clear();
            return lost;
        }
    }
}
