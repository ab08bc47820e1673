using System.Collections.Immutable;
using PiLocator.Core.Geodesy;
using PiLocator.Core.Guidance;
using PiLocator.Core.Location;
using PiLocator.Core.Signals;
using PiLocator.Core.Tracks;

namespace PiLocator.Core.Hunts;

/// <summary>
/// One search for one beacon: its entries, and what follows from them. It has one writer, and is told the time.
/// </summary>
/// <param name="settings">Until an entry gives others.</param>
/// <param name="record">Is given each new entry, for the journal.</param>
internal sealed class Hunt(HuntHeader header, HuntSettings settings, Action<HuntEntry> record)
{
    /// <summary>A fix older than this no longer says where the hunter is.</summary>
    public const double FreshS = 5;

    /// <summary>A hunt that has been left alone for longer is over.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromHours(1);

    /// <summary>The journal takes up to ten fixes a second.</summary>
    private const double FixStepS = 0.09;

    /// <summary>The advice goes by the last minute or so of the track.</summary>
    private const double GuideS = 70;

    /// <summary>How often the journal notes the beacon and the fix.</summary>
    private const double NoteEveryS = 60;

    /// <summary>Time enough to pick a beacon up and launch it again.</summary>
    private const double LongSilenceS = 600;

    private const int MostMarks = 1000;

    private readonly WorkingSet _kept = new();
    private readonly Trail _trail = new();
    private HuntSettings _settings = settings;
    private HuntSettings? _settingsNoted;
    private ImmutableList<Mark> _marks = [];
    private (DateTime From, DateTime To) _pause;
    private HuntEvent? _fixNoted;
    private DateTime _beaconNoted, _remindUntil;
    private DateTime? _trackBegan;
    private GeoPoint? _found;
    private Findings? _findings;
    private Snapshot? _described;
    private Steer? _steer;
    private int _pingsReceived;
    private bool _needsSolving, _resumed, _mustRemind, _breakIsDue;

    public HuntHeader Header => header;

    public GpsFix? LastFix { get; private set; }

    public DateTime? LastPing { get; private set; }

    /// <summary>The time of the last fix or ping.</summary>
    public DateTime End => (LastPing > LastFix?.Time ? LastPing : LastFix?.Time ?? LastPing) ?? header.Start;

    public HeardBeacon? Beacon { get; private set; }

    /// <summary>What could not be read of its journal.</summary>
    public string? Damage { get; private set; }

    /// <summary>It holds nothing but a track.</summary>
    public bool IsEmpty => LastPing is null && _marks.IsEmpty;

    public bool Paused => _pause.To == DateTime.MaxValue;

    /// <summary>The hunt as its journal left it.</summary>
    /// <param name="settings">For a journal that has none of its own.</param>
    public static Hunt Replay(IJournal journal, HuntSettings settings, Action<HuntEntry> record)
    {
        var hunt = new Hunt(journal.Header, settings, record);
        foreach (var entry in journal.Entries)
            hunt.Apply(entry);
        hunt.Damage = journal.Warnings.FirstOrDefault();
        return hunt;
    }

    /// <summary>
    /// Whether it can be resumed at a time: soon after its last ping, or else its last fix, and not before its end.
    /// </summary>
    public bool GoesOn(DateTime now) => now - (LastPing ?? End) <= Patience && (End - now).TotalSeconds <= FreshS;

    /// <summary>Whether it has had neither a fix nor a ping for too long.</summary>
    public bool IsOverAt(DateTime now) => now - End > Patience;

    /// <param name="heard">Before it was known to be this hunt's.</param>
    public void Begin(IEnumerable<HuntEntry> heard)
    {
        Change(_settings, header.Start);
        Adopt(heard);
    }

    /// <summary>Only a find's pause outlasts a restart: the hunter may have no hand free to end another.</summary>
    /// <param name="heard">Before it was known to be this hunt's.</param>
    /// <param name="heardFrom">The beacon that those pings are from, where that is known.</param>
    public void Resume(HuntSettings current, DateTime now, IEnumerable<HuntEntry> heard, HeardBeacon? heardFrom = null)
    {
        _resumed = true;
        _breakIsDue = true;
        var end = End;
        MindSilence(now);
        Pause(Paused && _found is not null, now);
        Change(current, now);

        // The detector has not been told of this hunt's beacon yet, so those beeps may be another's.
        var areOurs = Beacon is null || heardFrom?.IsLike(Beacon) == true;
        Adopt(heard.Where(entry => entry.Time > end && (entry is not PingEntry || areOurs)));
    }

    public void Change(HuntSettings changed, DateTime now)
    {
        if (changed != _settingsNoted)
            Enter(new SettingsEntry(now, changed));
    }

    public void Add(GpsFix fix)
    {
        if (LastFix is not { } last || (fix.Time - last.Time).TotalSeconds >= FixStepS)
            Enter(new FixEntry(fix));
    }

    /// <summary>
    /// Pings come late, so it is their own time that says whether they fall in a pause, or before the track began.
    /// </summary>
    /// <param name="afterBreak">The radio was connected anew before it.</param>
    public void Add(Ping ping, bool afterBreak = false)
    {
        if ((afterBreak || _breakIsDue) && LastPing is not null)
            Enter(new HuntEvent(ping.Time.AddSeconds(-0.1), EventKind.Break));
        _breakIsDue = false;
        MindSilence(ping.Time);
        if (ping.Time >= _trackBegan && (ping.Time < _pause.From || ping.Time > _pause.To))
            Enter(new PingEntry(ping));
    }

    /// <summary>
    /// Says which beacon the pings are from; the journal hears of it now and then, and when its cadence is known better.
    /// </summary>
    public void Follow(DetectorStatus? detector, DateTime now)
    {
        if (detector is not { Followed: { } beacon } || !detector.Hears(beacon))
            return;

        if ((now - _beaconNoted).TotalSeconds >= NoteEveryS || Beacon?.HasCadenceOf(beacon) != true)
            Enter(new HuntEvent(now, EventKind.Beacon) { Beacon = beacon });
    }

    /// <summary>Obeys a mark, an unmark or a pause. A new hunt and another beacon are the engine's to bring about.</summary>
    public void Obey(HuntCommand command, DateTime now)
    {
        switch (command.Kind)
        {
            case CommandKind.Mark when PlaceAt(command.PressedAt(now)) is { } place && _marks.Count < MostMarks:
                Enter(new HuntEvent(now, EventKind.Mark) { Place = place });
                break;
            case CommandKind.Unmark when !_marks.IsEmpty:
                Enter(new HuntEvent(now, EventKind.Unmark));
                break;
            case CommandKind.Found when (command.Place ?? PlaceAt(now)) is { } place:
                Enter(new HuntEvent(now, EventKind.Found) { Place = place });

                // It is picked up next, and its pings would spoil the answer. With no answer yet, this is a rehearsal's start.
                Pause(Paused || Describe(now).Answer.Candidates.Count > 0, now);
                break;
            case CommandKind.Unfound when _found is not null:
                Enter(new HuntEvent(now, EventKind.Unfound));
                Pause(false, now);
                break;
            case CommandKind.Pause or CommandKind.Resume:
                Pause(command.Kind == CommandKind.Pause, now);
                break;
            case CommandKind.TogglePause:
                Pause(!Paused, now);
                break;
        }
    }

    /// <summary>What there is to solve; null when nothing has changed since the last call.</summary>
    public Problem? NextProblem()
    {
        if (!_needsSolving)
            return null;

        _needsSolving = false;
        var options = _settings.Locate with { CarrierHz = header.CarrierHz, Thin = true };

        // An answer from other settings is no place to start from.
        return new(header, _kept.Observe(), options, _findings?.Options == options ? _findings.Solution : null);
    }

    /// <summary>Takes a solved problem, unless it was another hunt's.</summary>
    public void Accept(Findings findings)
    {
        if (!ReferenceEquals(findings.Hunt, header))
            return;

        _findings = findings;
        _described = null;
        if (findings.Solution.Answer is not { Status: AnswerStatus.Fix, Candidates: [var fix] }
            || LastFix is not { Time: var now })
            return;

        var errorM = fix.Ellipse95.SemiMajorM;
        if (_fixNoted is null || (now - _fixNoted.Time).TotalSeconds >= NoteEveryS || errorM < _fixNoted.ErrorM / 2)
            Enter(new HuntEvent(now, EventKind.Fix) { Place = fix.Place, ErrorM = errorM });
    }

    /// <summary>
    /// The fixes, pings, breaks and marks after a time that are still in memory, for another hunt to take over.
    /// </summary>
    public IEnumerable<HuntEntry> EntriesSince(DateTime time)
    {
        var kept = _kept.Observe();
        HuntEntry[] entries =
        [
            .. kept.Fixes.Select(fix => new FixEntry(fix)),
            .. kept.Pings.Select(ping => new PingEntry(ping)),
            .. kept.Breaks.Select(at => new HuntEvent(at, EventKind.Break)),
            .. _marks.Select(mark => new HuntEvent(mark.Time, EventKind.Mark) { Place = mark.Place }),
        ];
        return entries.Where(entry => entry.Time > time).OrderBy(entry => entry.Time);
    }

    /// <summary>The hunt's part of a snapshot. The engine adds how the devices are.</summary>
    public Snapshot Describe(DateTime now)
    {
        // Counted from when it is first shown, since pings come late and a long journal is slow to read.
        if (_mustRemind)
            _remindUntil = now + HuntEffect.Notice.Lasts;
        _mustRemind = false;

        var position = (now - LastFix?.Time)?.TotalSeconds <= FreshS ? LastFix : null;
        var snapshot = DescribeAt(position);
        return snapshot with
        {
            Time = now,
            Paused = Paused,
            Warnings = now < _remindUntil ? [new Warning.MayHaveMoved(), .. snapshot.Warnings] : snapshot.Warnings,
        };
    }

    /// <summary>For while the time is not known: the answer and the marks, but no position to steer from.</summary>
    public Snapshot DescribeAsSaved()
    {
        var snapshot = DescribeAt(null);
        return snapshot with { Warnings = [new Warning.SavedHuntShown(End), .. snapshot.Warnings] };
    }

    private Snapshot DescribeAt(GpsFix? position)
    {
        if (_described is null || _described.Position != position)
            _described = Guided(position);
        return _described with
        {
            Resumed = _resumed,
            PingsReceived = _pingsReceived,
            Track = _trail.Points,
            Marks = _marks,
            Found = _found,
        };
    }

    private Snapshot Guided(GpsFix? position)
    {
        var answer = _findings?.Solution.Answer
            ?? Answer.None(LastPing is null ? Reasons.NoPings : Reasons.NotSolvedYet, header.CarrierHz);
        if (LastFix is { } last)
            answer = answer with { Candidates = [.. answer.Candidates.Select(candidate => candidate.SeenFrom(last.Place))] };

        var track = position is { } fix ? _kept.FixesSince(fix.Time.AddSeconds(-GuideS)) : [];
        var directions =
            Guide.Direct(answer, track, _settings.VariationDeg, hearing: _pingsReceived > 0, _settings.Locate.Near, _steer);
        _steer = directions.Steer;
        return new(answer, directions)
        {
            Hunt = header,
            Near = _settings.Locate.Near,
            Findings = _findings,
            Position = position,
            Warnings = _findings?.Solution.Warnings ?? [],
        };
    }

    /// <summary>An airplane covers fifty metres between two fixes, so the one before is carried forward.</summary>
    private GeoPoint? PlaceAt(DateTime time)
    {
        var earlier = _kept.FixesSince(time.AddSeconds(-FreshS)).FindAll(each => each.Time <= time);
        var before = time < LastFix?.Time && earlier.Count > 0 ? earlier[^1] : LastFix;
        return before is { CourseDeg: { } courseDeg, SpeedMps: { } speedMps } fix
            ? new LocalFrame(fix.Place).ToPlace(Vec3.Toward(courseDeg, speedMps * (time - fix.Time).TotalSeconds))
            : before?.Place;
    }

    /// <summary>A beacon that has long been unheard may have been picked up, and flown again.</summary>
    private void MindSilence(DateTime time) => _mustRemind |= (time - LastPing)?.TotalSeconds > LongSilenceS;

    private void Pause(bool paused, DateTime now)
    {
        if (paused != Paused)
            Enter(new HuntEvent(now, paused ? EventKind.Pause : EventKind.Resume));
    }

    private void Adopt(IEnumerable<HuntEntry> entries)
    {
        foreach (var entry in entries)
        {
            switch (entry)
            {
                case FixEntry { Fix: var fix }:
                    Add(fix);
                    break;
                case PingEntry { Ping: var ping }:
                    Add(ping);
                    break;
                default:
                    Enter(entry);
                    break;
            }
        }
    }

    private void Enter(HuntEntry entry)
    {
        Apply(entry);
        record(entry);
    }

    private void Apply(HuntEntry entry)
    {
        switch (entry)
        {
            case FixEntry { Fix: var fix } when !(fix.Time <= LastFix?.Time):
                // A ping that came ahead of the track can be used now.
                _needsSolving |= LastPing > LastFix?.Time;
                _trackBegan ??= fix.Time;
                LastFix = fix;
                _kept.Add(fix);
                _trail.Add(fix);
                break;
            case PingEntry { Ping: var ping }:
                LastPing = ping.Time;
                _needsSolving = true;
                _pingsReceived++;
                _kept.Add(ping);
                break;
            case SettingsEntry { Settings: var changed }:
                _needsSolving |= LastPing is not null;
                _settings = changed;
                _settingsNoted = changed;
                _described = null;
                break;
            case HuntEvent happening:
                Apply(happening);
                break;
        }
    }

    private void Apply(HuntEvent happening)
    {
        switch (happening.Kind)
        {
            case EventKind.Mark or EventKind.Unmark:
                _marks = Mark.After(_marks, happening);
                break;
            case EventKind.Pause:
                _pause = (happening.Time, DateTime.MaxValue);
                break;
            case EventKind.Resume:
                _pause.To = happening.Time;
                break;
            case EventKind.Found or EventKind.Unfound:
                _found = happening.Place;
                break;
            case EventKind.Break:
                _kept.Break(happening.Time);
                break;
            case EventKind.Beacon:
                Beacon = happening.Beacon;
                _beaconNoted = happening.Time;
                break;
            case EventKind.Fix:
                _kept.Believed = happening.Place;
                _fixNoted = happening;
                break;
        }
    }
}
