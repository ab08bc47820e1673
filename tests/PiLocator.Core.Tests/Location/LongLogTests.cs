using PiLocator.Core.Location;
using PiLocator.Core.Tracks;
using PiLocator.Simulation;
using static PiLocator.Core.Tests.Location.Logs;

namespace PiLocator.Core.Tests.Location;

/// <summary>Logs with more fixes and pings than a solve has room for.</summary>
public class LongLogTests
{
    private static readonly SimulatedHunt Hunt = new(Flight with { DurationS = 600, ClockErrorS = 0 }, 1);

    [Fact]
    public void A_packed_list_sorts_stably_and_gives_decimals_back_as_they_were()
    {
        var random = new Random(1);
        GpsFix[] fixes = [.. Enumerable.Range(0, FixList.MostExact + 3000).Select(i => new GpsFix(
            Flight.Start.AddSeconds(random.Next(500)), random.NextDouble(), -i, i / 10.0, i % 2 == 0 ? null : i / 1e3, 359.99))];
        FixList packed = [.. fixes];

        packed.SortByTime();

        Assert.Equal(fixes.OrderBy(fix => fix.Time), packed);
    }

    [Fact]
    public void Only_what_lies_past_an_ordinary_logs_length_is_rounded()
    {
        var fix = new GpsFix(Flight.Start, 45, -68, SpeedMps: 1 / 3.0);
        FixList fixes = [.. Enumerable.Repeat(fix, FixList.MostExact + 1)];
        Assert.Equal([1 / 3.0, 0.33333], fixes.TakeLast(2).Select(each => each.SpeedMps));

        fixes.Truncate(1);
        fixes.Add(fix with { Latitude = 46 });

        Assert.Equal([fix, fix with { Latitude = 46 }], fixes);
    }

    [Fact]
    public void Days_of_fixes_with_no_ping_near_them_change_nothing()
    {
        var flown = Hunt.Observe();

        var solution = AfterParking(flown, isHeard: false).Solve();

        Assert.Equal(flown.Solve().Answer.Candidates, solution.Answer.Candidates);
        Assert.Empty(solution.Warnings);
    }

    [Fact]
    public void Of_too_many_pings_the_flights_are_kept_and_the_hunter_is_told()
    {
        var logged = AfterParking(Hunt.Observe(), isHeard: true);

        var (solution, offsetS) = StartFinder.CheckClock(logged, new());

        solution.AssertFix(Hunt.Beacon, 20);
        Assert.Equal(0, offsetS);
        var warning = Assert.IsType<Warning.LongLog>(Assert.Single(solution.Warnings));
        Assert.Equal(logged.Pings.Count, warning.Pings);
        Assert.InRange(warning.Kept, Hunt.Observe().Pings.Count, Excerpt.MostRecords);
    }

    [Fact]
    public void A_recordings_start_is_found_in_a_track_of_days()
    {
        var logged = AfterParking(Hunt.Observe().Heard(200, 400), isHeard: false).Later(-100_000);

        var (solution, offsetS) = StartFinder.Find(logged, isStated: false, new());

        solution.AssertFix(Hunt.Beacon, 30);
        Assert.Equal(100_000, offsetS!.Value, 0.3);
    }

    /// <summary>The vehicle stood for forty hours, until an hour before the flight.</summary>
    private static Observations AfterParking(Observations flown, bool isHeard)
    {
        var first = flown.Fixes[0];
        var times = Enumerable.Range(0, 40 * 3600).Select(second => first.Time.AddHours(-41).AddSeconds(second)).ToArray();
        return new(
            [.. times.Select(time => first with { Time = time, SpeedMps = 0 }), .. flown.Fixes],
            [.. times.Where(_ => isHeard).Select(time => new Ping(time, 700)), .. flown.Pings]);
    }
}
