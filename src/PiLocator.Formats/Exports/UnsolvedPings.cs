using PiLocator.Core.Geodesy;
using PiLocator.Core.Hunts;
using PiLocator.Core.Location;
using PiLocator.Core.Tracks;

namespace PiLocator.Formats.Exports;

/// <summary>The solver takes only a long hunt's most telling minutes. The other pings are read back from its journal.</summary>
internal static class UnsolvedPings
{
    /// <summary>The journal rounds a time to the millisecond.</summary>
    private static readonly TimeSpan Rounding = TimeSpan.FromMilliseconds(2);

    /// <summary>Each between the fixes before and after it. One in a gap of the track has no place, and is left out.</summary>
    public static IEnumerable<FittedPing> In(IJournal journal, Solution solution)
    {
        var solved = solution.Pings.Where(ping => ping.HeardAt is not null).Select(ping => ping.Ping.Time).Order().ToList();
        var waiting = new List<Ping>();
        GpsFix? last = null;
        foreach (var entry in journal.Entries)
        {
            if (entry is PingEntry { Ping: var heard } && !IsAmong(heard.Time, solved))
                waiting.Add(heard);
            if (entry is not FixEntry { Fix: var fix })
                continue;

            if (last is { } before && (fix.Time - before.Time).TotalSeconds is > 0 and <= Hunt.FreshS)
            {
                foreach (var ping in waiting)
                    yield return new(ping, Used: false, Between(before, fix, ping.Time), FittedHz: null, ShiftHz: null);
            }

            waiting.Clear();
            last = fix;
        }
    }

    private static bool IsAmong(DateTime time, List<DateTime> sorted)
    {
        var index = sorted.BinarySearch(time - Rounding);
        return index >= 0 || ~index < sorted.Count && sorted[~index] <= time + Rounding;
    }

    private static GeoPoint Between(GpsFix before, GpsFix after, DateTime time)
    {
        var frame = new LocalFrame(before.Place);
        return frame.ToPlace(frame.ToLocal(after.Place) * ((time - before.Time) / (after.Time - before.Time)));
    }
}
