using PiLocator.Core.Geodesy;
using PiLocator.Core.Tracks;

namespace PiLocator.Core.Location;

/// <summary>
/// Ranks a long hunt's minutes by how much they tell, so that it costs the same after a day as after an hour: the solver
/// takes the first of them, and a live hunt forgets the last.
/// </summary>
/// <remarks>Whole minutes are kept, since only changes of pitch tell anything.</remarks>
internal static class Thinning
{
    private const int MostMinutes = 30;

    /// <summary>These owe nothing to the last answer, so they can overturn it.</summary>
    private const int LatestMinutes = 5, SpreadMinutes = 7;

    /// <summary>About an aircraft's height: no pass is closer.</summary>
    private const double NearestM = 100;

    /// <summary>The same vehicle, with the pings of its most telling minutes.</summary>
    /// <param name="beacon">The last answer, if there was one.</param>
    public static Observations Thin(Observations vehicle, GeoPoint? beacon)
    {
        var minutes = MinutesOf(vehicle);
        if (minutes.Count <= MostMinutes)
            return vehicle;

        var kept = Rank(minutes, beacon).Take(MostMinutes).Select(minute => minute.Start).ToHashSet();
        var pings = vehicle.Pings.Where(ping => kept.Contains(StartOfMinute(ping.Time)));
        return vehicle with { Pings = [.. pings.Take(Excerpt.MostRecords)] };
    }

    /// <summary>The most telling first. Where some were driven or flown, those of standing or walking are left out.</summary>
    /// <param name="minutes">In order of time.</param>
    public static IEnumerable<Minute> Rank(List<Minute> minutes, GeoPoint? beacon)
    {
        var useful = minutes.FindAll(minute => minute.SpeedMps > Leg.DrivingMps) is [_, ..] driven ? driven : minutes;
        return useful.TakeLast(LatestMinutes)
            .Concat(Sampling.Evenly(useful, SpreadMinutes))
            .Concat(useful.OrderByDescending(minute => Worth(minute, beacon)))
            .Distinct();
    }

    public static DateTime StartOfMinute(DateTime time) => time.AddTicks(-(time.Ticks % TimeSpan.TicksPerMinute));

    // What a ping says of the place grows with the square of the rate at which the sightline can turn.
    private static double Worth(Minute minute, GeoPoint? beacon) =>
        minute.Pings * Math.Pow(minute.SpeedMps / (NearestM + (beacon?.DistanceM(minute.Place) ?? 0)), 2);

    private static IEnumerable<(DateTime Start, int Pings)> CountByMinute(IReadOnlyList<Ping> pings)
    {
        for (var next = 0; next < pings.Count;)
        {
            var first = next;
            var start = StartOfMinute(pings[first].Time);
            while (next < pings.Count && StartOfMinute(pings[next].Time) == start)
                next++;
            yield return (start, next - first);
        }
    }

    public static List<Minute> MinutesOf(Observations vehicle)
    {
        var minutes = new List<Minute>();
        var fixes = vehicle.Fixes;
        var end = 0;
        foreach (var (start, pings) in CountByMinute(vehicle.Pings))
        {
            var first = end;
            while (first < fixes.Count && fixes[first].Time < start)
                first++;
            end = first;
            while (end < fixes.Count && StartOfMinute(fixes[end].Time) == start)
                end++;
            if (Minute.Of(fixes, first, end - first, pings) is { } minute)
                minutes.Add(minute);
        }

        return minutes;
    }

    /// <summary>One minute of the clock, as far as its rank goes.</summary>
    internal sealed record Minute(DateTime Start, int Pings, GeoPoint Place, double SpeedMps)
    {
        /// <summary>Over less, the GPS's noise would pass for speed.</summary>
        private const double ShortestSpanS = 10;

        /// <summary>
        /// From a run of fixes within one minute. Null where that tells nothing, for want of pings or of a track.
        /// </summary>
        public static Minute? Of(IReadOnlyList<GpsFix> fixes, int from, int count, int pings)
        {
            if (count < 3 || pings == 0)
                return null;

            var first = fixes[from];
            var middle = fixes[from + count / 2];
            var last = fixes[from + count - 1];
            var wayM = first.Place.DistanceM(middle.Place) + middle.Place.DistanceM(last.Place);
            var meanMps = wayM / Math.Max((last.Time - first.Time).TotalSeconds, ShortestSpanS);
            return new(StartOfMinute(first.Time), pings, middle.Place, Math.Max(meanMps, middle.SpeedMps ?? 0));
        }
    }
}
