using PiLocator.Core;
using PiLocator.Core.Geodesy;
using PiLocator.Core.Hunts;
using PiLocator.Core.Location;
using PiLocator.Core.Tracks;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Journal;

/// <summary>Reads a hunt's journal, also while it is being written. Rows are streamed, so a long hunt takes no memory.</summary>
internal sealed class JournalReader
{
    private static readonly string[] EventNames = TypedValue.Choices<EventKind>();

    private readonly Func<string, TextReader?> _open;

    /// <param name="open">Opens one of the hunt's files by its name; null where there is none.</param>
    /// <exception cref="InputException">It is no hunt, or that of a later version.</exception>
    public JournalReader(string name, Func<string, TextReader?> open)
    {
        _open = open;
        var (version, start, carrierHz) = Read(JournalFormat.HeaderFile, row => Tuple.Create(row.Number("format_version"), row.Time("start"), row.Number("frequency_hz")))
            .FirstOrDefault() ?? throw new InputException($"{name} is not a hunt: its {JournalFormat.HeaderFile} is missing or empty");
        if (version > JournalFormat.Version)
            throw new InputException($"{name} is in journal format {version}, and this PiLocator reads up to {JournalFormat.Version}; upgrade it");
        if (version is null || start is null || carrierHz is not > 0)
            throw new InputException($"{name}: {JournalFormat.HeaderFile} lacks a format_version, a start or a frequency_hz");
        Header = new(start.Value, carrierHz.Value) { Name = Path.GetFileName(name) };
    }

    public HuntHeader Header { get; }

    /// <summary>Skipped so far.</summary>
    public int DamagedLines { get; private set; }

    public IEnumerable<FixEntry> Fixes => Read(JournalFormat.FixesFile, ToFix);

    public IEnumerable<PingEntry> Pings => Read(JournalFormat.PingsFile, ToPing);

    public IEnumerable<HuntEvent> Events => Read(JournalFormat.EventsFile, ToEvent);

    /// <summary>All three files, merged by time.</summary>
    public IEnumerable<HuntEntry> Entries => Merge(Merge(Fixes, Pings), Events);

    /// <summary>The time of the last ping or, without one, of the last fix.</summary>
    public DateTime LastHeard => Pings.LastOrDefault()?.Time ?? Fixes.LastOrDefault()?.Time ?? Header.Start;

    public static JournalReader Open(string folder) => Directory.Exists(folder)
        ? new(Path.TrimEndingDirectorySeparator(folder), file => OpenFile(Path.Combine(folder, file)))
        : throw new InputException(File.Exists(folder) ? $"{folder} is a file, and a hunt is a folder" : $"{folder}: there is no such folder");

    /// <summary>All that the solver needs, rejected pings included.</summary>
    public Observations Observe() =>
        new([.. Fixes.Select(entry => entry.Fix).OrderBy(fix => fix.Time)], [.. Pings.Select(entry => entry.Ping).OrderBy(ping => ping.Time)])
        {
            Breaks = [.. Events.Where(happening => happening.Kind == EventKind.Break).Select(happening => happening.Time).Order()],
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

    private static StreamReader? OpenFile(string path) =>
        File.Exists(path) ? new(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite)) : null;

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

    private static FixEntry? ToFix(JournalRow row) => (row.Time("time"), ToPlace(row)) is ({ } time, { } place)
        ? new(new GpsFix(
            time, place.Latitude, place.Longitude,
            row.Number("altitude_m"), row.Number("speed_m_s"), row.Number("course_deg"), row.Number("climb_m_s"), row.Number("variation_deg")))
        : null;

    private static PingEntry? ToPing(JournalRow row) => (row.Time("time"), row.Number("frequency_hz")) is ({ } time, { } frequencyHz)
        ? new(new Ping(time, frequencyHz, row.Number("snr_db"), row.Number("duration_s")), row.Number("rejected") > 0)
        : null;

    private static HuntEvent? ToEvent(JournalRow row) => (row.Time("time"), Array.IndexOf(EventNames, row.Text("event"))) is ({ } time, >= 0 and var kind)
        ? new(time, (EventKind)kind)
        {
            Place = ToPlace(row),
            ErrorM = row.Number("error_m"),
            Beacon = (row.Number("frequency_hz"), row.Number("period_s"), row.Number("duration_s")) is ({ } hz, > 0 and var periodS, > 0 and var durationS)
                ? new(1, hz, row.Number("snr_db") ?? 0, periodS, durationS, 0)
                : null,
        }
        : null;

    private static GeoPoint? ToPlace(JournalRow row) =>
        (row.Number("latitude"), row.Number("longitude")) is (>= -90 and <= 90 and var latitude, >= -180 and <= 180 and var longitude)
            ? new(latitude, longitude, row.Number("altitude_m") ?? 0)
            : null;

    private IEnumerable<T> Read<T>(string file, Func<JournalRow, T?> parse) where T : class
    {
        using var text = _open(file) ?? TextReader.Null;
        foreach (var row in JournalRow.ReadAll(text))
        {
            if (parse(row) is { } value)
                yield return value;
            else
                DamagedLines++;
        }
    }
}
