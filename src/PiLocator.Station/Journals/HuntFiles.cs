using System.Text;
using PiLocator.Core.Hunts;
using PiLocator.Formats.Journal;

namespace PiLocator.Station.Journals;

/// <summary>One hunt's folder, open for appending. Each row goes to the system at once, so it outlives the process.</summary>
internal sealed class HuntFiles(string data, HuntHeader hunt) : IDisposable
{
    private readonly Dictionary<string, FileStream> _files = [];
    private readonly HashSet<FileStream> _unsynced = [];

    public HuntHeader Hunt => hunt;

    /// <summary>The first call makes the folder, or mends what a power cut left of it.</summary>
    public void Append(HuntEntry entry)
    {
        if (_files.Count == 0)
            Open(Directory.CreateDirectory(Path.Combine(data, hunt.Name)).FullName);

        var (file, text) = JournalFormat.Row(entry);
        Write(_files[file], text);
    }

    /// <summary>Waits until all is on the disk, where it outlives a power cut too.</summary>
    public void Sync()
    {
        foreach (var file in _unsynced)
            file.Flush(flushToDisk: true);
        _unsynced.Clear();
    }

    public void Dispose()
    {
        foreach (var file in _files.Values)
            file.Dispose();
    }

    /// <summary>The length up to the last line ending. What follows it, with a new row joined on, would read as a wrong row.</summary>
    private static long WholeLines(FileStream file)
    {
        var end = file.Length;
        Span<byte> last = stackalloc byte[1];
        while (end > 0 && RandomAccess.Read(file.SafeFileHandle, last, end - 1) == 1 && last[0] != '\n')
            end--;
        return end;
    }

    private void Open(string folder)
    {
        foreach (var (name, heading) in JournalFormat.NewFiles(hunt))
        {
            var file = _files[name] = new(Path.Combine(folder, name), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.ReadWrite, 0);
            var length = WholeLines(file) is var whole && whole >= heading.Length ? whole : 0;
            if (length < file.Length)
                file.SetLength(length);
            file.Position = length;
            if (length == 0)
                Write(file, heading);
        }
    }

    private void Write(FileStream file, string text)
    {
        file.Write(Encoding.UTF8.GetBytes(text));
        _unsynced.Add(file);
    }
}
