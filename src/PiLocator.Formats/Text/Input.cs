using PiLocator.Core;

namespace PiLocator.Formats.Text;

/// <summary>Named bytes that are read once, from the front. One can look ahead in them, and gzip is unpacked.</summary>
internal sealed class Input : ForwardStream
{
    public const int HeadBytes = 65_536;

    private readonly Stream _source;
    private readonly Action<string>? _warn;
    private readonly byte[] _ahead = new byte[HeadBytes];
    private int _from, _to;
    private long _position, _mostBytes = long.MaxValue;

    /// <param name="source">Disposed with this.</param>
    /// <param name="name">What messages call it. A recording's name may also tell its rate, centre and start.</param>
    /// <param name="warn">Takes each warning, as one line that starts with the name.</param>
    public Input(Stream source, string name, Action<string>? warn = null)
    {
        _source = source;
        Name = name;
        _warn = warn;
        IsFromFile = source is FileStream { CanSeek: true };
        KnownLength = source.CanSeek ? source.Length - source.Position : null;
        if (Gunzip.Recognises(Head))
        {
            _source = new Gunzip(Head.ToArray(), source, this);
            KnownLength = null;
            _from = _to = 0;
        }
    }

    public string Name { get; }

    /// <summary>Null for a pipe, and for gzip.</summary>
    public long? KnownLength { get; }

    /// <summary>It can be opened a second time, unlike a pipe.</summary>
    public bool IsFromFile { get; }

    /// <summary>Whether a wrong file is told which flag takes it. Journals and the space commands have none.</summary>
    public bool SuggestsFlags { get; set; } = true;

    /// <summary>The next <see cref="HeadBytes"/> bytes, or all that are left.</summary>
    public ReadOnlySpan<byte> Head => Peek(HeadBytes);

    public override long Position { get => _position; set => throw new NotSupportedException(); }

    public static Input FromText(string text, string name, Action<string>? warn = null) =>
        new(new MemoryStream(System.Text.Encoding.UTF8.GetBytes(text)), name, warn);

    public void Warn(string problem) => _warn?.Invoke($"{Name}: {problem}");

    /// <summary>Advice to end a message with, which names a flag only where there are flags.</summary>
    public string Remedy(string withFlag, string without = "") =>
        (SuggestsFlags ? withFlag : without) is { Length: > 0 } advice ? $"; {advice}" : "";

    public InputException Fault(string problem, Exception? cause = null) => new($"{Name}: {problem}", cause);

    public InputException Fault(long line, string problem) => InputException.At(Name, line, problem);

    /// <summary>Refuses more than this many bytes: at once where the length is known, else when they are reached.</summary>
    public void LimitTo(long mostBytes)
    {
        _mostBytes = Math.Min(_mostBytes, mostBytes);
        CheckLimit(KnownLength ?? 0);
    }

    /// <summary>Up to <see cref="HeadBytes"/> of the next bytes, which stay to be read. Fewer only at the end.</summary>
    public ReadOnlySpan<byte> Peek(int count)
    {
        if (_to - _from < count)
        {
            _ahead.AsSpan(_from.._to).CopyTo(_ahead);
            _to -= _from;
            _from = 0;
            _to += _source.ReadAtLeast(_ahead.AsSpan(_to), count - _to, throwOnEndOfStream: false);
        }

        return _ahead.AsSpan(_from, Math.Min(count, _to - _from));
    }

    /// <summary>Passes over this many bytes, or all that are left.</summary>
    public void Skip(long count)
    {
        while (count > 0 && !Peek(1).IsEmpty)
        {
            var step = (int)Math.Min(count, _to - _from);
            _from += step;
            count -= step;
            CheckLimit(_position += step);
        }
    }

    public override int Read(Span<byte> buffer)
    {
        if (_from == _to)
        {
            var read = _source.Read(buffer);
            CheckLimit(_position += read);
            return read;
        }

        var count = Math.Min(buffer.Length, _to - _from);
        Peek(count).CopyTo(buffer);
        Skip(count);
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            _source.Dispose();
        base.Dispose(disposing);
    }

    private void CheckLimit(long bytes)
    {
        if (bytes > _mostBytes)
            throw Fault($"larger than the limit of {_mostBytes >> 20} MB for such a file");
    }
}
