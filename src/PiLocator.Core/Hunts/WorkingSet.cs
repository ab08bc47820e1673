using PiLocator.Core.Geodesy;
using PiLocator.Core.Location;
using PiLocator.Core.Tracks;

namespace PiLocator.Core.Hunts;

/// <summary>
/// The part of a hunt that is kept for the solver: its latest minutes, and the most telling of the earlier ones.
/// </summary>
/// <remarks>
/// So memory and a solve's cost are bounded, and hours of walking do not push out the flight that gave the fix.
/// </remarks>
internal sealed class WorkingSet
{
    /// <summary>
    /// The latest hold the late pings, the advice's track, and that which a hunt for another beacon begins with.
    /// </summary>
    public const int MostMinutes = 40, LatestMinutes = 15;

    /// <summary>Five fixes a second sharpen a hunt's first minutes. By the fifth, half as many give the same ellipse.</summary>
    private const int FullRateMinutes = 6, MostFixesInOldMinute = 200;

    private const double FixStepS = 0.19;

    private readonly SortedList<DateTime, Minute> _minutes = [];
    private readonly List<WorkingSet> _branches = [];
    private WorkingSet? _trunk;
    private DateTime _lastFix;

    /// <summary>Where the beacon is thought to be. Minutes spent near it are kept longest.</summary>
    public GeoPoint? Believed { get; set; }

    /// <summary>
    /// One for a further transmitter. It shares this one's fixes and breaks, and keeps the minutes that it needs.
    /// </summary>
    public WorkingSet Branch()
    {
        var branch = new WorkingSet { _trunk = this };
        foreach (var (start, minute) in _minutes)
            branch._minutes[start] = new(minute.Track);
        _branches.Add(branch);
        return branch;
    }

    public void Add(GpsFix fix)
    {
        if ((fix.Time - _lastFix).TotalSeconds < FixStepS)
            return;

        _lastFix = fix.Time;
        MinuteOf(fix.Time).Fixes.Add(fix);
    }

    public void Add(Ping ping)
    {
        var pings = MinuteOf(ping.Time).Pings;
        pings.Insert(pings.FindLastIndex(earlier => earlier.Time <= ping.Time) + 1, ping);
    }

    public void Break(DateTime time)
    {
        MinuteOf(time).Breaks.Add(time);
        foreach (var branch in _branches)
            branch.Break(time);
    }

    public Observations Observe() => new(Join(minute => minute.Fixes), Join(minute => minute.Pings))
    {
        Breaks = [.. _minutes.Values.SelectMany(minute => minute.Breaks)],
    };

    /// <summary>The fixes after a time.</summary>
    public List<GpsFix> FixesSince(DateTime time) => _minutes
        .Where(minute => minute.Key.AddMinutes(1) > time)
        .SelectMany(minute => minute.Value.Fixes.Where(fix => fix.Time > time))
        .ToList();

    private List<T> Join<T>(Func<Minute, List<T>> part)
    {
        var all = new List<T>(_minutes.Values.Sum(minute => part(minute).Count));
        foreach (var minute in _minutes.Values)
            all.AddRange(part(minute));
        return all;
    }

    private Minute MinuteOf(DateTime time)
    {
        var start = Thinning.StartOfMinute(time);
        if (_minutes.TryGetValue(start, out var minute))
            return minute;

        // The trunk begins each minute, for all its branches at once.
        if (_trunk?._minutes.ContainsKey(start) == false)
        {
            _trunk.MinuteOf(time);
            return MinuteOf(time);
        }

        if (_trunk is null && _minutes.Count >= FullRateMinutes)
            _minutes.GetValueAtIndex(_minutes.Count - FullRateMinutes).Track.Thin();
        if (_minutes.Count == MostMinutes)
            ForgetLeastTelling();
        minute = new(_trunk?._minutes[start].Track ?? new());
        _minutes[start] = minute;
        foreach (var branch in _branches)
            branch.MinuteOf(time);
        return minute;
    }

    private void ForgetLeastTelling()
    {
        List<Thinning.Minute> telling =
        [
            .. _minutes.Values
                .Select(minute => Thinning.Minute.Of(minute.Fixes, 0, minute.Fixes.Count, minute.Pings.Count))
                .OfType<Thinning.Minute>(),
        ];
        var ranks = Thinning.Rank(telling, Believed).Index().ToDictionary(each => each.Item.Start, each => each.Index);
        var index = Enumerable.Range(0, MostMinutes - LatestMinutes)
            .MaxBy(i => ranks.GetValueOrDefault(_minutes.GetKeyAtIndex(i), int.MaxValue));
        if (_minutes.GetValueAtIndex(index).Breaks.Count > 0)
            _minutes.GetValueAtIndex(index + 1).Breaks.Add(_minutes.GetKeyAtIndex(index + 1));
        _minutes.RemoveAt(index);
    }

    private sealed class Minute(MinuteOfTrack track)
    {
        public MinuteOfTrack Track => track;

        public List<GpsFix> Fixes => track.Fixes;

        public List<Ping> Pings { get; } = [];

        public SortedSet<DateTime> Breaks { get; } = [];
    }

    private sealed class MinuteOfTrack
    {
        public List<GpsFix> Fixes { get; private set; } = [];

        public void Thin() => Fixes = [.. Fixes.Where((_, i) => i % 2 == 0 || Fixes.Count <= MostFixesInOldMinute)];
    }
}
