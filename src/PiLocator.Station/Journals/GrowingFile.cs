using System.Text;
using PiLocator.Formats.Journal;

namespace PiLocator.Station.Journals;

/// <summary>One file of a journal. It holds each row until that is on the disk, so that a failed write can be repeated.</summary>
internal sealed class GrowingFile(string path, string heading) : IDisposable
{
    private const int Sector = 4096;

    private readonly List<byte[]> _held = [];
    private FileStream? _file;
    private int _written;

    /// <summary>The length that the held rows follow; null until the file has been opened.</summary>
    private long? _savedBytes;

    /// <summary>What follows the heading, should the file have to be made anew.</summary>
    public string FirstRows { get; set; } = "";

    public long HeldBytes { get; private set; }

    public void Add(string rows)
    {
        _held.Add(Encoding.UTF8.GetBytes(rows));
        HeldBytes += _held[^1].Length;
    }

    /// <summary>Gives the rows to the system, where they outlive the process.</summary>
    public void Write()
    {
        var file = _file ?? Open();
        for (; _written < _held.Count; _written++)
            file.Write(_held[_written]);
    }

    /// <summary>Waits until they are on the disk, where they outlive a power cut too.</summary>
    public void Sync()
    {
        if (_file is null || _held.Count == 0)
            return;

        Durable.Sync(_file);

        // Writing to a file that has been deleted or replaced succeeds, and keeps nothing.
        if (new FileInfo(path) is not { Exists: true } named || named.Length != _file.Position)
            throw new IOException($"another program has changed {path}");

        _savedBytes = _file.Position;
        _held.RemoveRange(0, _written);
        _written = 0;
        HeldBytes = _held.Sum(row => (long)row.Length);
    }

    /// <summary>The held rows stay, and the next write opens the file again.</summary>
    public void Dispose()
    {
        _file?.Dispose();
        _file = null;
        _written = 0;
    }

    /// <summary>
    /// The length up to the last line ending. What follows it, with a new row joined on, would read as a wrong row.
    /// </summary>
    private static long WholeLines(FileStream file)
    {
        Span<byte> block = stackalloc byte[Sector];
        for (var end = file.Length; end > 0; end -= Sector)
        {
            var start = Math.Max(end - Sector, 0);
            var count = RandomAccess.Read(file.SafeFileHandle, block[..(int)(end - start)], start);
            if (block[..count].LastIndexOf((byte)'\n') is >= 0 and var last)
                return start + last + 1;
        }

        return 0;
    }

    /// <summary>Makes the file, or mends what a power cut or a failed write left of its end.</summary>
    private FileStream Open()
    {
        var file = _file = new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.ReadWrite, bufferSize: 0);
        Span<byte> head = stackalloc byte[JournalFile.HeadBytes];
        if (JournalFile.IsRewritten(Path.GetFileName(path), head[..RandomAccess.Read(file.SafeFileHandle, head, 0)]))
            throw new IOException($"another program has rewritten {path}, so begin a new hunt");

        var endsInHeldRows = file.Length >= _savedBytes && file.Length <= _savedBytes + HeldBytes;
        var length = endsInHeldRows ? _savedBytes!.Value : WholeLines(file);
        if (length < file.Length)
            file.SetLength(length);
        file.Position = length;
        if (length == 0)
        {
            file.Write(Encoding.UTF8.GetBytes(heading + FirstRows));
            Durable.Sync(file);
            Durable.SyncName(path);
        }

        _savedBytes = file.Position;
        return file;
    }
}
