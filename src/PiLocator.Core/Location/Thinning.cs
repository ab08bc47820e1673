using PiLocator.Core.Geodesy;
using PiLocator.Core.Tracks;

namespace PiLocator.Core.Location;

/// <summary>
/// Cuts a long hunt down to its most telling minutes, so that a live solve costs the same after a day as after an hour.
/// </summary>
/// <remarks>Whole minutes are kept, since only changes of pitch tell anything. Minutes of standing or walking go first.</remarks>
internal static class Thinning
{
    private const int MostMinutes = 30, LatestMinutes = 5, SpreadMinutes = 7;
    private const double NearestM = 100;

    /// <param name="beacon">The last answer, if there was one.</param>
    public static Observations Thin(Observations vehicle, GeoPoint? beacon)
    {
        var minutes = Minutes(vehicle);
        if (minutes.Count <= MostMinutes)
            return vehicle;

        // The latest and the evenly spread minutes owe nothing to the last answer, so they can overturn it.
        var useful = minutes.FindAll(minute => minute.SpeedMps > Leg.DrivingMps) is [_, ..] driven ? driven : minutes;
        var kept = useful.TakeLast(LatestMinutes).Concat(Sampling.Evenly(useful, SpreadMinutes))
            .Concat(useful.OrderByDescending(minute => Worth(minute, beacon)))
            .Distinct().Take(MostMinutes).OrderBy(minute => minute.First);
        var indices = kept.SelectMany(minute => Enumerable.Range(minute.First, minute.Count));
        return vehicle with { Pings = [.. indices.Select(i => vehicle.Pings[i])] };
    }

    // What a ping says of the place grows with the square of the rate at which the sightline can turn.
    private static double Worth(Minute minute, GeoPoint? beacon) =>
        minute.Count * Math.Pow(minute.SpeedMps / (NearestM + (beacon?.DistanceM(minute.Place) ?? 0)), 2);

    private static List<Minute> Minutes(Observations vehicle)
    {
        var (minutes, fixes, pings, fix) = (new List<Minute>(), vehicle.Fixes, vehicle.Pings, 0);
        for (int first = 0, end = 0; first < pings.Count; first = end)
        {
            var minute = MinuteOf(pings[first].Time);
            while (end < pings.Count && MinuteOf(pings[end].Time) == minute)
                end++;
            while (fix < fixes.Count && MinuteOf(fixes[fix].Time) < minute)
                fix++;
            var firstFix = fix;
            while (fix < fixes.Count && MinuteOf(fixes[fix].Time) == minute)
                fix++;
            if (fix - firstFix > 2)
            {
                var middle = fixes[(firstFix + fix) / 2];
                minutes.Add(new(first, end - first, middle.Place, SpeedMps(fixes[firstFix], middle, fixes[fix - 1])));
            }
        }

        return minutes;
    }

    private static long MinuteOf(DateTime time) => time.Ticks / TimeSpan.TicksPerMinute;

    private static double SpeedMps(GpsFix first, GpsFix middle, GpsFix last) => Math.Max(
        (first.Place.DistanceM(middle.Place) + middle.Place.DistanceM(last.Place))
            / Math.Max((last.Time - first.Time).TotalSeconds, 10),
        middle.SpeedMps ?? 0);

    private sealed record Minute(int First, int Count, GeoPoint Place, double SpeedMps);
}
