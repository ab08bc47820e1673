namespace PiLocator.Core.Hunts;

/// <summary>The saved hunts: which is the latest, and which names are taken.</summary>
/// <param name="record">Is given each new entry of a hunt that was opened here.</param>
internal sealed class HuntShelf(string namePrefix, Action<HuntEffect> emit, Action<HuntHeader, HuntEntry> record)
{
    /// <summary>Some 17 hours at a fix a second, which a tenth of a desktop's core reads in about ten seconds.</summary>
    private const long MostBytesShown = 8_000_000;

    private readonly Dictionary<string, DateTime> _lastHeard = [];
    private readonly HashSet<string> _names = [], _opened = [];
    private SavedHunt[] _byStart = [];

    public void Add(IReadOnlyList<SavedHunt> saved)
    {
        _names.UnionWith(saved.Select(hunt => hunt.Name));
        _byStart =
        [
            .. saved.Where(hunt => hunt.Start is not null)
                .OrderBy(hunt => hunt.Start)
                .ThenBy(hunt => hunt.Name, StringComparer.Ordinal),
        ];
    }

    /// <summary>No saved hunt is opened after this.</summary>
    public void Close() => _byStart = [];

    public HuntHeader NewHeader(DateTime start, double carrierHz)
    {
        var header = new HuntHeader(start, carrierHz);
        var stem = namePrefix + header.Name;
        var name = stem;
        for (var number = 2; !_names.Add(name); number++)
            name = $"{stem}-{number}";
        return header with { Name = name };
    }

    /// <summary>
    /// The latest hunt, to be shown before the time is known; null if it is too long to read on the off chance.
    /// </summary>
    /// <param name="settings">For a journal that has none of its own.</param>
    public Hunt? OpenLatest(HuntSettings settings) =>
        _byStart is [.., { Bytes: <= MostBytesShown } latest] ? Open(latest, settings, now: null) : null;

    /// <summary>
    /// The latest hunt that began by now, if it goes on. One that cannot be read still counts, or else the hunt before it,
    /// which the hunter has ended, would go on.
    /// </summary>
    public Hunt? OpenResumable(HuntSettings settings, DateTime now) =>
        _byStart.LastOrDefault(saved => saved.Start <= now) is { } latest && Open(latest, settings, now) is { } hunt
            && hunt.GoesOn(now)
            ? hunt
            : null;

    /// <summary>Null for a hunt on another carrier, one that is long over, and one that has been opened before.</summary>
    private Hunt? Open(SavedHunt saved, HuntSettings settings, DateTime? now)
    {
        if (_opened.Contains(saved.Name) || IsOver())
            return null;

        try
        {
            var journal = saved.Open();
            var header = journal.Header;
            if (now is not null)
                _lastHeard[saved.Name] = journal.LastHeard;
            if (IsOver())
                return null;

            _opened.Add(saved.Name);
            var hunt = settings.Suits(header.CarrierHz) ? Hunt.Replay(journal, settings, entry => record(header, entry)) : null;
            return hunt is not null && settings.IsSameHunt(hunt.Settings) ? hunt : null;
        }
        catch (Exception fault) when (fault is InputException or IOException or UnauthorizedAccessException)
        {
            _opened.Add(saved.Name);
            emit(new HuntEffect.Notice(new Warning.JournalUnreadable(fault.Message)));
            return null;
        }

        bool IsOver() => _lastHeard.TryGetValue(saved.Name, out var heard) && (now - heard)?.Duration() > Hunt.Patience;
    }
}
