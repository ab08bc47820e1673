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
    public const int MostMinutes = 40, LatestMinutes = 15;

    /// <summary>Five fixes a second sharpen a hunt's first minutes. By the fifth, half as many give the same ellipse.</summary>
    private const int FullRateMinutes = 6, MostFixesInOldMinute = 200;

    private const double FixStepS = 0.19, NearestM = 200, BriskMps = 10;

    private readonly SortedList<DateTime, Minute> _minutes = [];
    private DateTime _lastFix;

    /// <summary>Where the beacon is thought to be. Minutes spent near it are kept longest.</summary>
    public GeoPoint? Believed { get; set; }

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

    public void Break(DateTime time) => MinuteOf(time).Breaks.Add(time);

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
        var start = time.AddTicks(-(time.Ticks % TimeSpan.TicksPerMinute));
        if (_minutes.TryGetValue(start, out var minute))
            return minute;

        if (_minutes.Count >= FullRateMinutes)
            _minutes.GetValueAtIndex(_minutes.Count - FullRateMinutes).Thin();
        if (_minutes.Count == MostMinutes)
            ForgetLeastTelling();
        return _minutes[start] = new();
    }

    private void ForgetLeastTelling()
    {
        var index = Enumerable.Range(0, MostMinutes - LatestMinutes).MinBy(i => Worth(_minutes.GetValueAtIndex(i)));
        if (_minutes.GetValueAtIndex(index).Breaks.Count > 0)
            _minutes.GetValueAtIndex(index + 1).Breaks.Add(_minutes.GetKeyAtIndex(index + 1));
        _minutes.RemoveAt(index);
    }

    /// <summary>A ping tells of the beacon's place as the square of speed over distance.</summary>
    private double Worth(Minute minute)
    {
        if (minute.Fixes.Count < 2)
            return 0;

        var seconds = (minute.Fixes[^1].Time - minute.Fixes[0].Time).TotalSeconds;
        var meanMps = minute.Fixes[0].Place.DistanceM(minute.Fixes[^1].Place) / seconds;
        return minute.Pings.Count * minute.Fixes.Where((_, i) => i % 5 == 0).Average(fix => Math.Pow(
            Believed is { } beacon
                ? (fix.SpeedMps ?? meanMps) / Math.Max(fix.Place.DistanceM(beacon), NearestM)
                : Math.Min(fix.SpeedMps ?? meanMps, BriskMps),
            2));
    }

    private sealed class Minute
    {
        public List<GpsFix> Fixes { get; private set; } = [];

        public List<Ping> Pings { get; } = [];

        public SortedSet<DateTime> Breaks { get; } = [];

        public void Thin() => Fixes = [.. Fixes.Where((_, i) => i % 2 == 0 || Fixes.Count <= MostFixesInOldMinute)];
    }
}
