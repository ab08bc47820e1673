using PiLocator.Core.Geodesy;
using PiLocator.Core.Tracks;

namespace PiLocator.Core.Location;

/// <summary>The part of very long logs that a solve has room for on a Pi with 512 MB: their most telling minutes.</summary>
internal static class Excerpt
{
    /// <summary>Fixes and pings together. A solve takes some 800 bytes for each.</summary>
    public const int MostRecords = 130_000;

    private static readonly TimeSpan Margin = TimeSpan.FromSeconds(Leg.MarginS), OneMinute = TimeSpan.FromMinutes(1);

    /// <summary>The vehicles as they are if there is room, and else each cut to its share of it.</summary>
    /// <param name="findBeacon">Roughly. It is asked only if pings have to go.</param>
    public static IReadOnlyList<Observations> Of(IReadOnlyList<Observations> vehicles, Func<GeoPoint?> findBeacon)
    {
        if (vehicles.Sum(vehicle => (long)vehicle.Fixes.Count + vehicle.Pings.Count) <= MostRecords)
            return vehicles;

        var sizes = vehicles.Select(vehicle => FixesNear(vehicle.Fixes, vehicle.Pings).Count() + vehicle.Pings.Count).ToArray();
        if (sizes.Sum() <= MostRecords)
            return [.. vehicles.Select(vehicle => Around(vehicle, vehicle.Pings, MostRecords))];

        var beacon = findBeacon();
        var share = MostRecords / vehicles.Count;
        return [.. vehicles.Zip(sizes, (vehicle, size) =>
            Around(vehicle, size <= share ? vehicle.Pings : MostTelling(vehicle, beacon, share), share))];
    }

    /// <summary>The solution with a warning, if it saw fewer than these pings.</summary>
    public static Solution Noted(Solution solution, int pings)
    {
        var others = solution.Warnings.Where(warning => warning is not Warning.LongLog);
        var seen = solution.Pings.Count;
        return seen == pings ? solution : solution with { Warnings = [.. others, new Warning.LongLog(seen, pings)] };
    }

    /// <summary>The index of the first fix that is not before a time.</summary>
    public static int FirstFrom(IReadOnlyList<GpsFix> fixes, DateTime time)
    {
        var low = 0;
        for (var high = fixes.Count; low < high;)
        {
            var middle = (low + high) / 2;
            if (fixes[middle].Time < time)
                low = middle + 1;
            else
                high = middle;
        }

        return low;
    }

    /// <summary>The indices of the fixes around the pings: only those matter, and smoothing is dear.</summary>
    public static IEnumerable<int> FixesNear(IReadOnlyList<GpsFix> fixes, IReadOnlyList<Ping> pings)
    {
        var next = 0;
        for (var i = 0; i < fixes.Count; i++)
        {
            var time = fixes[i].Time;
            while (next < pings.Count && time - pings[next].Time > Margin)
                next++;
            if (next < pings.Count && pings[next].Time - time <= Margin)
                yield return i;
        }
    }

    /// <summary>These pings, the fixes around them, and the last fix, from which the answer is seen.</summary>
    private static Observations Around(Observations vehicle, IReadOnlyList<Ping> pings, int most)
    {
        var near = Sampling.Evenly([.. FixesNear(vehicle.Fixes, pings)], most - pings.Count);
        var kept = vehicle.Fixes.Count == 0 || near.Contains(vehicle.Fixes.Count - 1) ? near : [.. near, vehicle.Fixes.Count - 1];
        return vehicle with { Fixes = Array.ConvertAll(kept, index => vehicle.Fixes[index]), Pings = pings };
    }

    private static Ping[] MostTelling(Observations vehicle, GeoPoint? beacon, int room)
    {
        var kept = new HashSet<DateTime>();
        var used = 0;
        foreach (var minute in Thinning.Rank(Thinning.MinutesOf(vehicle), beacon))
        {
            var from = kept.Contains(minute.Start - OneMinute) ? minute.Start + Margin : minute.Start - Margin;
            var to = minute.Start + OneMinute + (kept.Contains(minute.Start + OneMinute) ? -Margin : Margin);
            used += minute.Pings + FirstFrom(vehicle.Fixes, to) - FirstFrom(vehicle.Fixes, from);
            if (used > room && kept.Count > 0)
                break;
            kept.Add(minute.Start);
        }

        // A track may be too sparse to rank its minutes, or so dense that one alone has no room.
        var pings = vehicle.Pings.Where(ping => kept.Count == 0 || kept.Contains(Thinning.StartOfMinute(ping.Time)));
        return [.. pings.Take(kept.Count > 1 ? room : room / 2)];
    }
}
