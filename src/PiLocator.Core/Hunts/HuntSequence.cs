using PiLocator.Core.Hunts.Clocks;
using PiLocator.Core.Location;
using PiLocator.Core.Signals;
using PiLocator.Core.Tracks;

namespace PiLocator.Core.Hunts;

/// <summary>
/// The <see cref="Engine"/>'s rules for which hunt is under way: when one begins, is resumed and ends. They go by GPS time
/// alone, since a Pi's own date may be anything.
/// </summary>
internal sealed class HuntSequence
{
    /// <summary>
    /// A receiver that has just started may give a wrong date for some seconds, so a saved hunt waits this long.
    /// </summary>
    private static readonly TimeSpan FirstDatesDoubted = TimeSpan.FromSeconds(12);

    /// <summary>A step of GPS time that lasts longer is no passing fault.</summary>
    private static readonly TimeSpan LongestSpell = TimeSpan.FromMinutes(1);

    /// <summary>A saved hunt whose replay takes longer is not waited for: the card may have hung.</summary>
    private static readonly TimeSpan LongestReplay = TimeSpan.FromMinutes(10);

    /// <summary>The detector remembers no longer than this, so no beep of a newly chosen beacon is older.</summary>
    public static readonly TimeSpan DetectorMemory = TimeSpan.FromMinutes(5);

    private readonly Action<HuntEffect> _emit;
    private readonly HuntShelf _shelf;

    /// <summary>What has been heard while it is open which hunt it belongs to.</summary>
    private List<HuntEntry> _held = [];

    private HuntSettings _settings;

    /// <summary>The latest saved hunt, or the one that a change of date ended. The right time brings it back.</summary>
    private Hunt? _earlier;

    /// <summary>The hunt that the hunter has asked to go on with, and that hunt once it has been replayed.</summary>
    private (string Name, Hunt? Hunt)? _wanted;

    /// <summary>The hunt that a change of carrier began. A beep from before its start was heard on the old one.</summary>
    private HuntHeader? _retuned;

    public HuntSequence(HuntSettings settings, string namePrefix, Action<HuntEffect> emit)
    {
        _settings = settings;
        _emit = emit;
        _shelf = new(namePrefix, emit, Record);
    }

    public HuntSettings Settings => _settings;

    /// <summary>The hunt that takes the fixes and pings; null until GPS time has said which that is.</summary>
    public Hunt? Current { get; private set; }

    /// <summary>Until then the saved hunt is shown, so that a restart never blanks the answer.</summary>
    public Hunt? Shown => Current ?? _earlier;

    /// <summary>For some seconds the time has fitted a hunt that is still being replayed. What is heard is held for it.</summary>
    public bool AwaitsReplay { get; private set; }

    /// <summary>The beacon that the detector last followed, which tells whose the held pings are.</summary>
    public HeardBeacon? Followed { get; set => field = value ?? field; }

    /// <summary>Why a hunt cannot be taken up; null if it can. A host asks before it takes that hunt's settings.</summary>
    /// <param name="now">The time of the GPS's last fix.</param>
    public static Warning? ObstacleToTakingUp(DateTime end, DateTime now) =>
        end - now >= LongestSpell ? new Warning.NotTakenUp("it ends later than the GPS's time") : null;

    public void Load(IReadOnlyList<SavedHunt> saved) => _shelf.Add(saved, _settings);

    public void Take(HuntInput.Replayed replayed)
    {
        if (!replayed.IsWanted)
        {
            _shelf.Take(replayed, _settings);
            _earlier ??= _shelf.Latest;
            if (Current is null && _held.OfType<FixEntry>().LastOrDefault() is { } last)
                Choose(last.Time);
        }
        else if (_wanted?.Name == replayed.Name)
        {
            _wanted = (replayed.Name, replayed.Hunt);
            if (replayed.Hunt is null || !_settings.IsSameHunt(replayed.Hunt.Settings))
                RefuseTakeUp(new Warning.NotTakenUp(replayed.Fault ?? "it was for another frequency"));
        }
    }

    public void TakeUp(SavedHunt saved)
    {
        _wanted = saved.Name == Current?.Header.Name ? null : (saved.Name, null);
        if (_wanted is not null)
            _shelf.AskToTakeUp(saved, _settings);
    }

    /// <summary>Whether a step of GPS time is real. Until it is believed, the hunt goes on by the station's own clock.</summary>
    /// <param name="fix">Dated as if there had been no step.</param>
    public bool Believes(TimeStep step, GpsFix fix)
    {
        if (Current is null || _earlier?.GoesOn(fix.Time + step.Size) == true)
            return true;
        if (_shelf.Awaits(fix.Time + step.Size, _settings))
            return false;

        // A hunt cannot go back in time, and is none the worse for a clock that is some minutes ahead.
        var hasLasted = fix.Time - step.Since >= LongestSpell;
        if (step.Size < TimeSpan.Zero)
            return hasLasted && -step.Size > Hunt.Patience;

        // A device that sleeps stops its own clock, and may wake up elsewhere.
        return hasLasted || (Current.LastFix is { } last && last.Time <= step.Since && !CanReach(last, fix));
    }

    /// <param name="believed">The step by which GPS time has just been moved.</param>
    public void Add(GpsFix fix, TimeStep? believed = null)
    {
        if (_wanted?.Hunt is { } wanted && TakesUp(wanted, fix))
            return;

        if (Current is null)
        {
            if (believed is not null)
                _held = Moved(_held, believed);
            _held.Add(new FixEntry(fix));
            Choose(fix.Time);
            return;
        }

        // A smaller step back is the clock's own affair: fixes are left out until it has caught up.
        var wentBack = believed?.Size < TimeSpan.Zero;
        if (wentBack || Current.IsOverAt(fix.Time) || (believed is not null && _earlier?.GoesOn(fix.Time) == true))
            Leave(Current, fix.Time, believed);
        Current.Add(fix);
    }

    /// <param name="afterBreak">The radio was connected anew before it.</param>
    public void Add(Ping ping, bool afterBreak)
    {
        if (Current is null)
        {
            Hold(ping, afterBreak);
        }
        else if (!Current.IsOverAt(ping.Time) && !(Current.Header == _retuned && ping.Time < _retuned.Start))
        {
            // A radio is back sooner than a GPS, and its first ping must not revive yesterday's hunt.
            Current.Add(ping, afterBreak);
        }
    }

    /// <summary>The hunter ends the hunt. No earlier one is resumed after this.</summary>
    /// <param name="now">Null before the GPS's first fix.</param>
    public void BeginAnew(DateTime? now, bool ofAnotherBeacon)
    {
        _earlier = null;
        _shelf.Close();
        _wanted = null;
        AwaitsReplay = false;
        if (now is not { } start)
            return;

        // The new hunt takes no ping from before its track.
        var from = start - (ofAnotherBeacon ? DetectorMemory : TimeSpan.FromSeconds(1));
        var track = (Current?.EntriesSince(from) ?? _held.Where(entry => entry.Time > from)).OfType<FixEntry>().ToList();
        _held.Clear();
        Begin(start, track);
    }

    /// <param name="now">Null before the GPS's first fix.</param>
    public void Change(HuntSettings changed, DateTime? now)
    {
        var isSameHunt = changed.IsSameHunt(_settings);
        _settings = changed;
        if (!isSameHunt)
        {
            BeginAnew(now, ofAnotherBeacon: false);
            _retuned = Current?.Header;
            _emit(new RadioOrder.Release());
        }
        else
        {
            Current?.Change(changed, now ?? Current.End);
        }
    }

    private static bool CanReach(GpsFix from, GpsFix to)
    {
        // Well beyond a GPS's error, and the speed of a light airplane where none is stated.
        const double slackM = 200, usualMps = 60;
        var fastestMps = Math.Max(from.SpeedMps ?? usualMps, to.SpeedMps ?? usualMps);
        return from.Place.DistanceM(to.Place) <= slackM + 2 * fastestMps * (to.Time - from.Time).TotalSeconds;
    }

    private static List<HuntEntry> Moved(IEnumerable<HuntEntry> entries, TimeStep step) =>
        [.. entries.Select(entry => entry.Later(step.Size))];

    private void Hold(Ping ping, bool afterBreak)
    {
        if (_held.Count == 0 || ping.Time - _held[0].Time > LongestReplay)
            return;

        if (afterBreak && _held.FindLast(entry => entry is PingEntry) is { } last)
            _held.Add(new HuntEvent(last.Time.AddSeconds(0.1), EventKind.Break));
        _held.Add(new PingEntry(ping));
    }

    /// <summary>
    /// Resumes the saved hunt as soon as the time fits it, and begins a new one when that is not to be expected.
    /// </summary>
    private void Choose(DateTime now)
    {
        var first = _held[0].Time;
        var saved = Resumable(now);
        var waits = saved is null && now - first < LongestReplay && _shelf.Awaits(now, _settings);
        AwaitsReplay = waits && (now - first).TotalSeconds >= Hunt.FreshS;
        if (waits)
            return;

        var mayYetFit = _earlier is null ? _shelf.IsReplayingLatest : !_earlier.IsEmpty;
        if (saved is not null)
            Resume(saved, now, _held, Followed);
        else if (!mayYetFit || (now - first >= FirstDatesDoubted && !EndsSoonAfter(_earlier)))
            Begin(first, _held);
        if (Current is not null)
            _held = [];

        // As after a step back of some seconds, which the hunt had not followed.
        bool EndsSoonAfter(Hunt? hunt) => hunt?.End > now && hunt.End - first < LongestSpell;
    }

    /// <summary>The station may have resumed that very hunt by itself meanwhile.</summary>
    private bool TakesUp(Hunt wanted, GpsFix fix)
    {
        if (wanted.Header.Name == Current?.Header.Name)
            _wanted = null;
        else if (ObstacleToTakingUp(wanted.End, fix.Time) is { } obstacle)
            RefuseTakeUp(obstacle);

        // A GPS that has just been started may first give an old fix, from before the hunt's last ping.
        if (_wanted is null || wanted.End > fix.Time)
            return false;

        _wanted = null;
        _held = [];
        AwaitsReplay = false;
        Resume(wanted, fix.Time, [new TakeUpEntry(fix.Time), new FixEntry(fix)], heardFrom: null);
        return true;
    }

    private void RefuseTakeUp(Warning why)
    {
        _wanted = null;
        _emit(new HuntEffect.Notice(why));
    }

    /// <summary>Ends a hunt because the time no longer fits it. What belongs to the new time goes along.</summary>
    private void Leave(Hunt left, DateTime now, TimeStep? believed)
    {
        var earlier = believed is null ? null : Resumable(now);

        // Only a step forward can have been a night's sleep. After any other it is the same hunt under another date.
        var isSameHunt = earlier is not null || believed?.Size < TimeSpan.Zero;
        var carried = believed is null ? [] : Moved(left.EntriesSince(isSameHunt ? DateTime.MinValue : believed.Since), believed);
        if (earlier is not null)
        {
            Resume(earlier, now, carried, left.Beacon);
            return;
        }

        if (isSameHunt && left.Beacon is { } beacon)
            carried.Add(new HuntEvent(now, EventKind.Beacon) { Beacon = beacon });
        Begin(now, carried);
        _earlier = left;
        if (!isSameHunt)
            _emit(new HuntEffect.Notice(new Warning.HuntTimedOut()));
    }

    /// <summary>
    /// The latest saved hunt may be dated in the future, by a wrong date. Then it is the one before that counts.
    /// </summary>
    private Hunt? Resumable(DateTime now) => _earlier?.GoesOn(now) == true ? _earlier : _shelf.Resumable(now);

    private void Resume(Hunt hunt, DateTime now, List<HuntEntry> heard, HeardBeacon? heardFrom)
    {
        Current = hunt;
        _earlier = null;
        _shelf.Close();
        hunt.Resume(_settings, now, heard, heardFrom);
        if (hunt.Damage is { } damage)
            _emit(new HuntEffect.Notice(new Warning.JournalDamaged(damage)));
    }

    private void Begin(DateTime start, IEnumerable<HuntEntry> heard)
    {
        var header = _shelf.NewHeader(start, _settings.CarrierHz);
        Current = new(header, _settings, entry => Record(header, entry));
        Current.Begin(heard);
    }

    /// <summary>A saved hunt that is only being shown is left as it is.</summary>
    private void Record(HuntHeader hunt, HuntEntry entry)
    {
        if (ReferenceEquals(hunt, Current?.Header))
            _emit(new HuntEffect.Journal(hunt, entry));
    }
}
