namespace PiLocator.Core.Hunts;

/// <summary>
/// The saved hunts: which is the latest, and which names are taken. A journal may be weeks long, so the host is asked to
/// replay it, while the engine goes on.
/// </summary>
/// <param name="record">Is given each new entry of a hunt that was replayed here.</param>
internal sealed class HuntShelf(string namePrefix, Action<HuntEffect> emit, Action<HuntHeader, HuntEntry> record)
{
    private readonly HashSet<string> _names = [], _asked = [];

    /// <summary>Null for one that cannot be read, or is after another beacon.</summary>
    private readonly Dictionary<string, Hunt?> _replayed = [];

    private readonly Dictionary<string, DateTime?> _lastHeard = [];
    private SavedHunt[] _byStart = [];

    /// <summary>The latest hunt, to be shown before the time is known; null until it has been replayed.</summary>
    public Hunt? Latest => _byStart is [.., var latest] ? _replayed.GetValueOrDefault(latest.Name) : null;

    public bool IsReplayingLatest => _byStart is [.., var latest] && !_replayed.ContainsKey(latest.Name);

    /// <param name="settings">For a journal that has none of its own.</param>
    public void Add(IReadOnlyList<SavedHunt> saved, HuntSettings settings)
    {
        _names.UnionWith(saved.Select(hunt => hunt.Name));
        _byStart =
        [
            .. saved.Where(hunt => hunt.Start is not null)
                .OrderBy(hunt => hunt.Start)
                .ThenBy(hunt => hunt.Name, StringComparer.Ordinal),
        ];
        if (_byStart is [.., var latest])
            AskFor(latest, settings);
    }

    /// <summary>No saved hunt is given after this.</summary>
    public void Close()
    {
        _byStart = [];
        _replayed.Clear();
    }

    public HuntHeader NewHeader(DateTime start, double carrierHz)
    {
        var header = new HuntHeader(start, carrierHz);
        var stem = namePrefix + header.Name;
        var name = stem;
        for (var number = 2; !_names.Add(name); number++)
            name = $"{stem}-{number}";
        return header with { Name = name };
    }

    /// <summary>Anew, since it may have grown since the start.</summary>
    public void AskToTakeUp(SavedHunt saved, HuntSettings settings) =>
        emit(new HuntEffect.Replay(() => Replay(saved, settings) with { IsWanted = true }));

    public void Take(HuntInput.Replayed replayed, HuntSettings settings)
    {
        if (_byStart is [])
            return;

        _replayed[replayed.Name] = replayed.Hunt is { } hunt && settings.IsSameHunt(hunt.Settings) ? hunt : null;
        if (replayed.Fault is { } fault)
            emit(new HuntEffect.Notice(new Warning.JournalUnreadable(fault)));
    }

    /// <summary>Whether a hunt that may go on now is still to be replayed. It is asked for, if it has not been.</summary>
    public bool Awaits(DateTime now, HuntSettings settings)
    {
        if (LatestBy(now) is not { } saved || _replayed.ContainsKey(saved.Name))
            return false;
        if (!_lastHeard.TryGetValue(saved.Name, out var heard))
            _lastHeard[saved.Name] = heard = LastHeard(saved);
        if ((now - heard)?.Duration() > Hunt.Patience)
            return false;

        AskFor(saved, settings);
        return true;
    }

    /// <summary>The latest hunt that began by now, if it has been replayed and goes on.</summary>
    public Hunt? Resumable(DateTime now) =>
        LatestBy(now) is { } saved && _replayed.GetValueOrDefault(saved.Name) is { } hunt && hunt.GoesOn(now) ? hunt : null;

    /// <summary>Null where it cannot be read, which its replay will tell.</summary>
    private static DateTime? LastHeard(SavedHunt saved)
    {
        try
        {
            return saved.Open().LastHeard;
        }
        catch (Exception fault) when (fault is InputException or IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>One that cannot be read still counts, or else the one before, which the hunter ended, would go on.</summary>
    private SavedHunt? LatestBy(DateTime now) => _byStart.LastOrDefault(saved => saved.Start <= now);

    private void AskFor(SavedHunt saved, HuntSettings settings)
    {
        if (_asked.Add(saved.Name))
            emit(new HuntEffect.Replay(() => Replay(saved, settings)));
    }

    /// <summary>On any thread. No fault may pass, since every later start would meet the same journal.</summary>
    private HuntInput.Replayed Replay(SavedHunt saved, HuntSettings settings)
    {
        try
        {
            var journal = saved.Open();
            var header = journal.Header;
            var hunt = settings.Suits(header.CarrierHz) ? Hunt.Replay(journal, settings, entry => record(header, entry)) : null;
            return new(saved.Name, hunt);
        }
        catch (Exception fault)
        {
            return new(saved.Name, Hunt: null, fault.Message);
        }
    }
}
