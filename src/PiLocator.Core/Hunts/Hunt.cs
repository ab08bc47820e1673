using System.Collections.Immutable;
using PiLocator.Core.Geodesy;
using PiLocator.Core.Guidance;
using PiLocator.Core.Hunts.Beacons;
using PiLocator.Core.Location;
using PiLocator.Core.Signals;
using PiLocator.Core.Tracks;

namespace PiLocator.Core.Hunts;

/// <summary>
/// One journal's entries, and what follows from them: the track, the marks, and a search for each transmitter. It has one
/// writer, and is told the time.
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

    /// <summary>How often the journal notes the beacon.</summary>
    private const double NoteEveryS = 60;

    /// <summary>Time enough to pick a beacon up and launch it again.</summary>
    private const double LongSilenceS = 600;

    private const int MostMarks = 1000;

    private readonly BeaconHunts _beacons = new();
    private readonly Trail _trail = new();
    private HuntSettings _settings = settings;
    private HuntSettings? _settingsNoted;
    private ImmutableList<Mark> _marks = [];
    private (DateTime From, DateTime To) _pause;
    private DateTime _beaconNoted, _remindUntil;
    private DateTime? _takenUp, _trackBegan;
    private Snapshot? _described;
    private (BeaconHunt Toward, Steer? Steer)? _steering;
    private int _pingsReceived;
    private bool _resumed, _mustRemind, _breakIsDue;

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

    public HuntSettings Settings => _settings;

    /// <summary>The hunt as its journal left it.</summary>
    /// <param name="settings">For a journal that has none of its own.</param>
    public static Hunt Replay(IJournal journal, HuntSettings settings, Action<HuntEntry> record)
    {
        var hunt = new Hunt(journal.Header, settings, record);
        foreach (var entry in journal.Entries)
            hunt.Apply(entry);
        hunt.Damage = journal.Warnings.Count > 0 ? string.Join("; ", journal.Warnings) : null;
        return hunt;
    }

    /// <summary>
    /// Whether it can be resumed at a time: soon after its last ping, or else its last fix, or after it was taken up; and
    /// not before its end.
    /// </summary>
    public bool GoesOn(DateTime now) =>
        (now - (LastPing ?? End) <= Patience || now - _takenUp <= Patience) && (End - now).TotalSeconds <= FreshS;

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
        Pause(Paused && _beacons.Chosen.Found is not null, now);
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
        // Of many beacons, another's first ping after the break may be earlier than this one.
        var isOneOfMany = Numbering.Applies(ping);
        if ((afterBreak || _breakIsDue) && LastPing is { } last)
            Enter(new HuntEvent(isOneOfMany ? last.AddSeconds(0.1) : ping.Time.AddSeconds(-0.1), EventKind.Break));
        _breakIsDue = false;
        MindSilence(ping.Time);
        if (isOneOfMany && _settings.Detect.Beacons is { } list)
            ping = _beacons.Numbering.Renumber(ping, list);
        if (ping.Time >= _trackBegan && (ping.Time < _pause.From || ping.Time > _pause.To))
            Enter(new PingEntry(ping));
    }

    /// <summary>Whether a transmitter, by the detector's number, is the one that guidance leads to.</summary>
    public bool LeadsTo(int detectorId) => _beacons.Numbering.OfDetector(detectorId) == _beacons.Chosen.Id;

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

    /// <summary>A new hunt, and another beacon where there is no list, are the engine's to bring about.</summary>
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
                Enter(new HuntEvent(now, EventKind.Found) { Place = place, TransmitterId = _beacons.Chosen.Id });

                // It is picked up next, and its pings would spoil the answer. With no answer yet, this is a rehearsal's start.
                Pause(Paused || Describe(now) is { Beacons: null, Answer.Candidates.Count: > 0 }, now);
                break;
            case CommandKind.Unfound when _beacons.Chosen.Found is not null:
                Enter(new HuntEvent(now, EventKind.Unfound) { TransmitterId = _beacons.Chosen.Id });
                Pause(false, now);
                break;
            case CommandKind.Choose:
                Enter(new HuntEvent(now, EventKind.Choose) { TransmitterId = command.BeaconId });
                break;
            case CommandKind.Follow:
                var next = command.BeaconId is { } heard ? _beacons.Numbering.OfDetector(heard) : _beacons.Next()?.Id;
                Enter(new HuntEvent(now, EventKind.Choose) { TransmitterId = next });
                break;
            case CommandKind.Pause or CommandKind.Resume:
                Pause(command.Kind == CommandKind.Pause, now);
                break;
            case CommandKind.TogglePause:
                Pause(!Paused, now);
                break;
        }
    }

    /// <summary>The next thing to solve; null when all that is new has been handed out.</summary>
    public Problem? NextProblem() => _beacons.NextToSolve(_settings)?.NextProblem(header, _settings.Locate);

    /// <summary>Takes a solved problem, unless it was another hunt's.</summary>
    public void Accept(Findings findings)
    {
        if (!ReferenceEquals(findings.Hunt, header))
            return;

        _described = null;
        if (_beacons[findings.BeaconId]?.Accept(findings, LastFix?.Time) is { } fix)
            Enter(fix);
    }

    /// <summary>
    /// The fixes, pings, breaks and marks after a time that are still in memory, for another hunt to take over.
    /// </summary>
    public IEnumerable<HuntEntry> EntriesSince(DateTime time)
    {
        var kept = _beacons.Track.Observe();
        HuntEntry[] entries =
        [
            .. kept.Fixes.Select(fix => new FixEntry(fix)),
            .. _beacons.All.SelectMany(hunt => hunt.Pings()).Select(ping => new PingEntry(ping)),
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
            Found = _beacons.Chosen.Found,
        };
    }

    private Snapshot Guided(GpsFix? position)
    {
        var table = _beacons.Describe(header, _settings, LastFix?.Place, End);
        var chosen = _beacons.Chosen;
        var answer = chosen.Answer(header).SeenFrom(LastFix?.Place);
        var track = position is { } fix ? _beacons.Track.FixesSince(fix.Time.AddSeconds(-GuideS)) : [];
        var steer = _steering?.Toward == chosen ? _steering?.Steer : null;
        var directions =
            Guide.Direct(answer, track, _settings.VariationDeg, hearing: _pingsReceived > 0, _settings.Locate.Near, steer);
        _steering = (chosen, directions.Steer);
        return new(answer, directions)
        {
            Hunt = header,
            Near = _settings.Locate.Near,
            Findings = chosen.Findings,
            Beacons = table,
            Position = position,
            Warnings = chosen.Findings?.Solution.Warnings ?? [],
        };
    }

    /// <summary>An airplane covers fifty metres between two fixes, so the one before is carried forward.</summary>
    private GeoPoint? PlaceAt(DateTime time)
    {
        var earlier = _beacons.Track.FixesSince(time.AddSeconds(-FreshS)).FindAll(each => each.Time <= time);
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
                if (LastPing > LastFix?.Time)
                    _beacons.SolveAgain(after: LastFix?.Time);
                _trackBegan ??= fix.Time;
                LastFix = fix;
                _beacons.Track.Add(fix);
                _trail.Add(fix);
                break;
            case PingEntry { Ping: var ping }:
                LastPing = LastPing > ping.Time ? LastPing : ping.Time;
                _pingsReceived++;
                _beacons.Add(ping);
                break;
            case SettingsEntry { Settings: var changed }:
                _beacons.SolveAgain(after: DateTime.MinValue);
                _settings = changed;
                _settingsNoted = changed;
                _described = null;
                break;
            case TakeUpEntry:
                _takenUp = entry.Time;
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
                _beacons[happening.TransmitterId]?.Found = happening.Place;
                break;
            case EventKind.Break:
                _beacons.Track.Break(happening.Time);
                break;
            case EventKind.Beacon:
                Beacon = happening.Beacon;
                _beaconNoted = happening.Time;
                break;
            case EventKind.Fix:
                _beacons[happening.TransmitterId]?.Note(happening);
                break;
            case EventKind.Choose:
                _beacons.Pick(happening.TransmitterId);
                _described = null;
                break;
        }
    }
}
