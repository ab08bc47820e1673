using System.Collections.Immutable;
using PiLocator.Core;
using PiLocator.Core.Hunts;
using PiLocator.Core.Location;
using PiLocator.Core.Tracks;
using PiLocator.Formats.Pings;
using PiLocator.Formats.Settings;
using PiLocator.Formats.Tables;
using PiLocator.Formats.Text;
using PiLocator.Formats.Tracks;

namespace PiLocator.Formats.Journal;

/// <summary>
/// Reads a hunt's journal, also while it is being written, and whatever is left of it after damage to any of its files. Rows
/// are streamed, so a long hunt takes no memory.
/// </summary>
internal sealed class JournalReader : IJournal
{
    private static readonly TimeSpan SparseStep = TimeSpan.FromSeconds(0.95);

    /// <summary>A hunt for another beacon takes over the last minutes of the track, and no more.</summary>
    private static readonly TimeSpan LongestLead = HuntSequence.DetectorMemory + TimeSpan.FromMinutes(1);

    private readonly string _name;
    private readonly JournalFile _fixes, _pings, _events, _settings, _takenUp;
    private readonly string? _headerLoss;

    /// <param name="open">Opens one of the hunt's files by its name; null where there is none.</param>
    /// <param name="likelyCarrierHz">For a hunt whose every record of its carrier is lost.</param>
    /// <exception cref="InputException">It is no hunt, or that of a later version.</exception>
    public JournalReader(string name, Func<string, Stream?> open, double likelyCarrierHz = Doppler.DefaultCarrierHz)
    {
        _name = name;
        _fixes = Part(JournalFormat.FixesFile, Column.Time, TrackTable.Latitude, TrackTable.Longitude);
        _pings = Part(JournalFormat.PingsFile, Column.Time, PingLog.Frequency);
        _events = Part(JournalFormat.EventsFile, Column.Time, JournalRows.Event);
        _settings = Part(JournalFormat.SettingsFile, Column.Time, JournalRows.Setting, JournalRows.Value);
        _takenUp = Part(JournalFormat.TakenUpFile, Column.Time);

        var header = ReadHeader(() => open(JournalFormat.HeaderFile));
        if (header is null)
            (header, _headerLoss) = RecoverHeader(likelyCarrierHz);
        if (header.FormatVersion > HuntHeader.LatestFormat)
        {
            throw new InputException(
                $"{name} is of format {header.FormatVersion}, and this PiLocator reads up to {HuntHeader.LatestFormat}; "
                + "upgrade it");
        }

        Header = header with { Name = Path.GetFileName(name) };

        var earliest = header.Start - LongestLead;
        if (!MayBeCarriedOver(earliest))
            Array.ForEach([_fixes, _pings, _events, _settings, _takenUp], file => file.Earliest = earliest);

        JournalFile Part(string file, params Column[] needed) => new(file, () => open(file), needed);
    }

    public HuntHeader Header { get; }

    public IReadOnlyCollection<string> Warnings
    {
        get
        {
            JournalFile[] files = [_pings, _fixes, _events, _settings];
            var losses = files
                .Where(file => file.Damage is not null && !(Header.FormatVersion == 1 && file.IsMissing && file == _settings))
                .Select(file => $"{Path.Combine(_name, file.Name)}: {file.Damage}");
            return _headerLoss is null ? [.. losses] : [_headerLoss, .. losses];
        }
    }

    public IEnumerable<FixEntry> Fixes => _fixes.Read(JournalRows.ToFix, TimeOf);

    public IEnumerable<PingEntry> Pings => _pings.Read(JournalRows.ToPing, TimeOf);

    public IEnumerable<HuntEvent> Events => _events.Read(JournalRows.ToEvent, TimeOf);

    /// <summary>The settings at the start, and after each change. Format 1 has none.</summary>
    public IEnumerable<SettingsEntry> Settings
    {
        get
        {
            var values = new Dictionary<HuntSetting, string>();
            DateTime? changed = null;
            foreach (var row in SettingRows)
            {
                if (changed is { } earlier && earlier != row.Time)
                    yield return Entry(earlier);
                changed = row.Time;
                values[row.Setting] = row.Value;
            }

            if (changed is { } last)
                yield return Entry(last);

            SettingsEntry Entry(DateTime time) => new(time, HuntSettingTable.From(values).WithCarrier(Header.CarrierHz));
        }
    }

    public IEnumerable<HuntEntry> Entries => Merge(Merge(Merge(Merge(Settings, TakeUps), Fixes), Pings), Events);

    public DateTime LastHeard
    {
        get
        {
            var heard = _pings.Last(JournalRows.ToPing, TimeOf)?.Time ?? _fixes.Last(JournalRows.ToFix, TimeOf)?.Time;
            return new[] { heard, TakenUp }.Max() ?? Header.Start;
        }
    }

    /// <summary>The time of the last fix or ping. It costs far less than the entries.</summary>
    public DateTime End =>
        new[] { _pings.Last(JournalRows.ToPing, TimeOf)?.Time, _fixes.Last(JournalRows.ToFix, TimeOf)?.Time }.Max()
            ?? Header.Start;

    /// <summary>When the hunter last went back to it; null if never.</summary>
    public DateTime? TakenUp => TakeUps.LastOrDefault()?.Time;

    private IEnumerable<TakeUpEntry> TakeUps => _takenUp.Read(row => new TakeUpEntry(row.Time()), TimeOf);

    private IEnumerable<SettingRow> SettingRows => _settings.Read(JournalRows.ToSetting, row => row.Time);

    /// <param name="path">A hunt's folder, or a .zip of one as the page gives it.</param>
    public static JournalReader Open(string path, double likelyCarrierHz = Doppler.DefaultCarrierHz) =>
        Directory.Exists(path) && !IsHunt(Path.TrimEndingDirectorySeparator(path))
            ? throw new InputException(
                $"{path} is not a hunt: it has no {JournalFormat.HeaderFile}; other logs go in --gps and --pings")
        : Directory.Exists(path)
            ? new(Path.TrimEndingDirectorySeparator(path), file => InFolder(Path.Combine(path, file)), likelyCarrierHz)
        : !File.Exists(path) ? throw new InputException($"{path}: there is no such folder")
        : path.EndsWith(".zip", StringComparison.OrdinalIgnoreCase)
            ? new(path, file => ZippedFile.Open(path, file), likelyCarrierHz)
        : throw new InputException($"{path} is a file, and a hunt is a folder or a .zip; logs go in --gps and --pings");

    /// <summary>Whether a folder is a hunt, or what is left of one. A track and a ping log alone may be anyone's.</summary>
    public static bool IsHunt(string folder)
    {
        return Has(JournalFormat.HeaderFile)
            || (Has(JournalFormat.EventsFile) || Has(JournalFormat.SettingsFile))
                && (Has(JournalFormat.FixesFile) || Has(JournalFormat.PingsFile))
            || Directory.Exists(folder) && HuntHeader.StartIn(Path.GetFileName(folder)) is not null;

        bool Has(string file) => File.Exists(Path.Combine(folder, file));
    }

    /// <summary>What the header's own file says; null where that is lost.</summary>
    public static HuntHeader? ReadHeader(Func<Stream?> open) =>
        new JournalFile(JournalFormat.HeaderFile, open, JournalRows.Version)
            .Read(JournalRows.ToHeader, header => header.Start)
            .FirstOrDefault();

    /// <summary>All that the solver needs, rejected pings included.</summary>
    /// <exception cref="InputException">It has more rows than a log may have.</exception>
    public Observations Observe()
    {
        FixList fixes = [];
        var lastKept = DateTime.MinValue;
        foreach (var entry in Fixes)
        {
            // A station that was left on for days has filled its journal with parking, for which a fix a second will do.
            if (fixes.Count >= Limits.Records / 2 && (entry.Time - lastKept).Duration() < SparseStep)
                continue;
            lastKept = entry.Time;
            fixes.Add(entry.Fix);
            CheckLimit(fixes.Count, _fixes);
        }

        PingList pings = [];
        foreach (var entry in Pings)
        {
            pings.Add(entry.Ping);
            CheckLimit(pings.Count, _pings);
        }

        var breaks = new List<DateTime>();
        foreach (var entry in Events.Where(entry => entry.Kind == EventKind.Break))
        {
            breaks.Add(entry.Time);
            CheckLimit(breaks.Count, _events);
        }

        fixes.SortByTime();
        pings.SortByTime();
        breaks.Sort();
        return new(fixes, pings) { Breaks = breaks };
    }

    /// <summary>Those that were not taken back.</summary>
    public ImmutableList<Mark> Marks() => Events.Aggregate(ImmutableList<Mark>.Empty, Mark.After);

    private static DateTime TimeOf(HuntEntry entry) => entry.Time;

    private static FileStream? InFolder(string path) =>
        File.Exists(path) ? new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0) : null;

    private static IEnumerable<HuntEntry> Merge(IEnumerable<HuntEntry> first, IEnumerable<HuntEntry> second)
    {
        using IEnumerator<HuntEntry> a = first.GetEnumerator(), b = second.GetEnumerator();
        var hasA = a.MoveNext();
        var hasB = b.MoveNext();
        while (hasA || hasB)
        {
            if (hasA && (!hasB || a.Current.Time <= b.Current.Time))
            {
                yield return a.Current;
                hasA = a.MoveNext();
            }
            else
            {
                yield return b.Current;
                hasB = b.MoveNext();
            }
        }
    }

    /// <summary>
    /// A hunt that was carried over from a wrong date has rows from any time before its start, and its track leads up to that.
    /// Another hunt's rows in the first sector have taken the place of the fix at the start.
    /// </summary>
    private bool MayBeCarriedOver(DateTime earliest)
    {
        if (Fixes.FirstOrDefault()?.Time >= earliest)
            return false;

        // A start that is known from the hunt's name lacks its fraction of a second.
        var next = Fixes.FirstOrDefault(fix => fix.Time >= earliest);
        return next is null || next.Time <= Header.Start.AddSeconds(2);
    }

    private void CheckLimit(int rows, JournalFile file)
    {
        if (rows > Limits.Records)
        {
            throw new InputException(
                $"{Path.Combine(_name, file.Name)}: more than the limit of {Limits.Records} rows; keep those of the search");
        }
    }

    /// <summary>The start is in the hunt's name and rows, the carrier in its settings, the format in its headings.</summary>
    private (HuntHeader Header, string Loss) RecoverHeader(double likelyCarrierHz)
    {
        var isOurs = _events.Heading() is not null || _settings.Heading() is not null;
        var named = HuntHeader.StartIn(Path.GetFileName(_name));
        var first = Fixes.FirstOrDefault()?.Time ?? Pings.FirstOrDefault()?.Time ?? Events.FirstOrDefault()?.Time;
        if (first is null || (named is null && !isOurs))
        {
            throw new InputException(
                $"{_name} is not a hunt, or nothing is left of it: its {JournalFormat.HeaderFile} is missing or damaged");
        }

        var stated = SettingRows.LastOrDefault(row => row is { Setting.Use: SettingUse.Carrier, Value: not "" });
        var carrierHz = stated?.Setting.Apply(new(), stated.Value).CarrierHz ?? likelyCarrierHz;
        var isFormat1 = _pings.Heading() == JournalFormat.HeadingOf(_pings.Name, formatVersion: 1)
            || _fixes.Heading() == JournalFormat.HeadingOf(_fixes.Name, formatVersion: 1);
        var header = new HuntHeader(named ?? first.Value, carrierHz) { FormatVersion = isFormat1 ? 1 : HuntHeader.LatestFormat };
        var loss = $"{Path.Combine(_name, JournalFormat.HeaderFile)}: it is missing or damaged, " + (stated is null
            ? $"and no other file tells the carrier, so {carrierHz / 1e6} MHz is taken"
            : "but the other files tell all that it held");
        return (header, loss);
    }
}
