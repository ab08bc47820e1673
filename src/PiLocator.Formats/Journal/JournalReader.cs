using System.IO.Compression;
using PiLocator.Core;
using PiLocator.Core.Hunts;
using PiLocator.Core.Location;
using PiLocator.Formats.Pings;
using PiLocator.Formats.Tables;
using PiLocator.Formats.Text;
using PiLocator.Formats.Tracks;

namespace PiLocator.Formats.Journal;

/// <summary>Reads a hunt's journal, also while it is being written. Rows are streamed, so a long hunt takes no memory.</summary>
internal sealed class JournalReader
{
    private readonly string _name;
    private readonly Func<string, Stream?> _open;
    private readonly SortedDictionary<string, string> _warnings = new(StringComparer.Ordinal);

    /// <param name="open">Opens one of the hunt's files by its name; null where there is none.</param>
    /// <exception cref="InputException">It is no hunt, or that of a later version.</exception>
    public JournalReader(string name, Func<string, Stream?> open)
    {
        (_name, _open) = (name, open);
        var header = Read(JournalFormat.HeaderFile, JournalRows.ToHeader, JournalRows.Version).FirstOrDefault()
            ?? throw new InputException(
                $"{name} is not a hunt: its {JournalFormat.HeaderFile} is missing or empty; other logs go in --gps and --pings");
        Header = header with { Name = Path.GetFileName(name) };
    }

    public HuntHeader Header { get; }

    /// <summary>A line for each file read so far that has damaged rows.</summary>
    public IReadOnlyCollection<string> Warnings => _warnings.Values;

    public IEnumerable<FixEntry> Fixes =>
        Read(JournalFormat.FixesFile, JournalRows.ToFix, Column.Time, TrackTable.Latitude, TrackTable.Longitude);

    public IEnumerable<PingEntry> Pings => Read(JournalFormat.PingsFile, JournalRows.ToPing, Column.Time, PingLog.Frequency);

    public IEnumerable<HuntEvent> Events => Read(JournalFormat.EventsFile, JournalRows.ToEvent, Column.Time, JournalRows.Event);

    /// <summary>All three files, merged by time.</summary>
    public IEnumerable<HuntEntry> Entries => Merge(Merge(Fixes, Pings), Events);

    /// <summary>The time of the last ping or, without one, of the last fix.</summary>
    public DateTime LastHeard => Pings.LastOrDefault()?.Time ?? Fixes.LastOrDefault()?.Time ?? Header.Start;

    /// <param name="path">A hunt's folder, or a .zip of one as the page gives it.</param>
    public static JournalReader Open(string path) =>
        Directory.Exists(path) ? new(Path.TrimEndingDirectorySeparator(path), file => InFolder(Path.Combine(path, file)))
        : !File.Exists(path) ? throw new InputException($"{path}: there is no such folder")
        : path.EndsWith(".zip", StringComparison.OrdinalIgnoreCase) ? new(path, file => InZip(path, file))
        : throw new InputException($"{path} is a file, and a hunt is a folder or a .zip; logs go in --gps and --pings");

    /// <summary>The hunt as it was left, if it is for this carrier and was last heard within the hour; else null.</summary>
    /// <param name="create">Makes an empty hunt that writes to this journal.</param>
    public Hunt? Resume(DateTime now, double carrierHz, Func<HuntHeader, Hunt> create) =>
        Math.Abs(Header.CarrierHz - carrierHz) < 1 && Hunt.GoesOn(LastHeard, now) && create(Header) is var hunt
            && hunt.Replay(Entries, now)
            ? hunt
            : null;

    /// <summary>All that the solver needs, rejected pings included.</summary>
    public Observations Observe() => new(
        [.. Fixes.Select(entry => entry.Fix).OrderBy(fix => fix.Time)],
        [.. Pings.Select(entry => entry.Ping).OrderBy(ping => ping.Time)])
    {
        Breaks = [.. Events.Where(entry => entry.Kind == EventKind.Break).Select(entry => entry.Time).Order()],
    };

    /// <summary>Those that were not taken back.</summary>
    public List<Mark> Marks()
    {
        var marks = new List<Mark>();
        foreach (var happening in Events)
        {
            if (happening is { Kind: EventKind.Mark, Place: { } place })
                marks.Add(new(happening.Time, place));
            else if (happening.Kind == EventKind.Unmark && marks.Count > 0)
                marks.RemoveAt(marks.Count - 1);
        }

        return marks;
    }

    private static FileStream? InFolder(string path) =>
        File.Exists(path) ? new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite) : null;

    private static MemoryStream? InZip(string path, string file)
    {
        try
        {
            using var zip = ZipFile.OpenRead(path);
            var entries = zip.Entries.Where(entry => entry.Name == file).ToList();
            if (entries.Count > 1)
                throw new InputException($"{path} holds several hunts; unpack it, and name their folders");
            if (entries is not [var only])
                return null;
            var mostBytes = Limits.FreelyUnpackedBytes + Limits.UnpackedRatio * new FileInfo(path).Length;
            if (only.Length > Math.Min(mostBytes, Limits.LogBytes))
                throw new InputException($"{path}: its {file} unpacks to more than a hunt can hold");

            using var packed = only.Open();
            var bytes = new byte[only.Length];
            packed.ReadExactly(bytes);
            return new(bytes);
        }
        catch (Exception fault) when (fault is InvalidDataException or EndOfStreamException)
        {
            throw new InputException($"{path} is not a .zip, or is damaged", fault);
        }
    }

    private static IEnumerable<HuntEntry> Merge(IEnumerable<HuntEntry> first, IEnumerable<HuntEntry> second)
    {
        using IEnumerator<HuntEntry> a = first.GetEnumerator(), b = second.GetEnumerator();
        for (var (hasA, hasB) = (a.MoveNext(), b.MoveNext()); hasA || hasB;)
        {
            var takeA = hasA && (!hasB || a.Current.Time <= b.Current.Time);
            yield return takeA ? a.Current : b.Current;
            (hasA, hasB) = takeA ? (a.MoveNext(), hasB) : (hasA, b.MoveNext());
        }
    }

    private IEnumerable<T> Read<T>(string file, Func<Row, T?> parse, params Column[] needed) where T : class
    {
        // A power cut may leave a file that has not even its heading.
        using var input = new Input(_open(file) ?? Stream.Null, Path.Combine(_name, file), warning => _warnings[file] = warning);
        input.SuggestsFlags = false;
        if (!input.Head.ContainsAny("\r\n"u8))
            yield break;

        var table = Table.Open(input, "a part of a hunt", needed);
        var grows = table.SkipsTornRow = file != JournalFormat.HeaderFile;
        var (skipped, first) = (0L, (Line: 0L, Problem: ""));
        foreach (var value in table.Stream(parse, Skip).OfType<T>())
            yield return value;
        Damage.Warn(input, skipped, "row", first.Line, first.Problem);

        void Skip(long line, string problem)
        {
            if (!grows)
                throw input.Fault(line, problem);
            if (skipped++ == 0)
                first = (line, problem);
        }
    }
}
