using System.Collections;

namespace PiLocator.Core.Tracks;

/// <summary>GPS counts weeks in ten bits (IS-GPS-200), so an old receiver's date may be 1024 weeks in the past.</summary>
internal static class WeekRollover
{
    private static readonly TimeSpan Era = TimeSpan.FromDays(1024 * 7), Closeness = TimeSpan.FromDays(2);

    public static DateTime NotBefore(DateTime time, DateTime floor) =>
        time >= floor ? time : time.AddTicks(Era.Ticks * (long)Math.Ceiling((floor - time) / Era));

    /// <summary>The time moved by whole eras, if that brings it within two days of another; else the time as it is.</summary>
    public static DateTime Near(DateTime time, DateTime other)
    {
        var moved = time.AddTicks(Era.Ticks * (long)Math.Round((other - time) / Era));
        return (moved - other).Duration() <= Closeness ? moved : time;
    }

    /// <summary>A track moved to the era of the pings that belong to it; the same list if it is there already.</summary>
    public static IReadOnlyList<GpsFix> Near(IReadOnlyList<GpsFix> fixes, DateTime other)
    {
        var shift = fixes.Count == 0 ? TimeSpan.Zero : Near(fixes[0].Time, other) - fixes[0].Time;
        return shift == TimeSpan.Zero ? fixes : new Shifted(fixes, shift);
    }

    /// <summary>A view, since a long log has no room for a copy.</summary>
    private sealed class Shifted(IReadOnlyList<GpsFix> fixes, TimeSpan shift) : IReadOnlyList<GpsFix>
    {
        public int Count => fixes.Count;

        public GpsFix this[int index] => Moved(fixes[index]);

        public IEnumerator<GpsFix> GetEnumerator() => fixes.Select(Moved).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

        private GpsFix Moved(GpsFix fix) => fix with { Time = fix.Time + shift };
    }
}
