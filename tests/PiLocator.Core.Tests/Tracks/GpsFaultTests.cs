using PiLocator.Core.Tracks;
using PiLocator.Simulation;
using PiLocator.Simulation.Vehicles;

namespace PiLocator.Core.Tests.Tracks;

/// <summary>Steps and leaps, put into a flight of 300 fixes, one a second.</summary>
public class GpsFaultTests
{
    private static readonly GpsFix[] Good = [.. new SimulatedHunt(new() { DurationS = 300 }, 1).Observe().Fixes.Take(300)];

    private readonly List<Warning> _faults = [];

    [Theory]
    [InlineData(15, true)]
    [InlineData(111, true)]
    [InlineData(30, false)]
    [InlineData(200_000, true)]
    [InlineData(3_000_000, false)]
    public void A_step_is_named_and_set_aside(double distanceM, bool hasVelocity)
    {
        var good = hasVelocity ? Good : WithoutVelocity(Good);

        var cleaned = Clean(Displaced(good, 140..170, distanceM));

        Assert.Equal([.. good[..140], .. good[170..]], cleaned);
        var step = Assert.IsType<Warning.GpsStep>(Assert.Single(_faults));
        Assert.Equal((Good[140].Time, 30), (step.Time, step.DurationS));
        Assert.Equal(distanceM, step.DistanceM, 3 + 0.02 * distanceM);
    }

    [Theory]
    [InlineData(0, 100, 100)]
    [InlineData(200, 300, 200)]
    public void Of_the_two_sides_of_a_far_leap_the_longer_is_kept(int from, int to, int leapsAt)
    {
        var cleaned = Clean(Displaced(Good, from..to, 200_000));

        Assert.Equal([.. Good[..from], .. Good[to..]], cleaned);
        Assert.Equal(Good[leapsAt].Time, Assert.IsType<Warning.GpsLeap>(Assert.Single(_faults)).Time);
    }

    [Fact]
    public void The_shorter_side_of_a_near_leap_is_moved_back_and_both_lose_their_accuracy()
    {
        var cleaned = Clean(Displaced(Good, 200..300, 60));

        Assert.Equal(Good[..200], WithoutAccuracy(cleaned[..200]));
        Assert.All(Enumerable.Range(200, 100), i => Assert.InRange(cleaned[i].Place.DistanceM(Good[i].Place), 0, 1.5));
        Assert.All(cleaned, fix => Assert.Equal(60, fix.AccuracyM!.Value, 1.5));
        Assert.Equal(cleaned, Clean(cleaned));
        Assert.IsType<Warning.GpsLeap>(Assert.Single(_faults));
    }

    [Fact]
    public void Screening_a_log_names_a_near_leap_but_moves_no_fix()
    {
        var logged = Displaced(Good, 200..300, 60);

        Assert.Equal(Packed(logged), WithoutAccuracy(Screen(logged)));
        Assert.IsType<Warning.GpsLeap>(Assert.Single(_faults));
    }

    // The solver sees only the fixes around the pings, which may all lie within the step.
    [Fact]
    public void Screening_a_log_takes_the_accuracy_from_a_long_step()
    {
        var screened = Screen(Displaced(Good, 100..200, 80));

        Assert.All(screened[100..200], fix => Assert.Equal(80, fix.AccuracyM!.Value, 1.5));
        Assert.Equal(Packed([.. Good[..100], .. Good[200..]]), [.. screened[..100], .. screened[200..]]);
    }

    [Theory]
    [InlineData(0.98, true)]
    [InlineData(1.005, true)]
    [InlineData(1.1, true)]
    [InlineData(1.02, false)]
    public void Times_cut_to_whole_seconds_make_no_jumps(double intervalS, bool hasVelocity)
    {
        var scene = new Scene { DurationS = 300, GpsRateHz = 1 / intervalS };
        GpsFix[] cut = [.. new SimulatedHunt(scene, 1).Observe().Fixes
            .Select(fix => fix with { Time = fix.Time.AddMilliseconds(-fix.Time.Millisecond) }).DistinctBy(fix => fix.Time)];
        var logged = hasVelocity ? cut : WithoutVelocity(cut);

        Assert.Equal(logged, Clean(logged));
        Assert.Empty(_faults);
    }

    [Fact]
    public void An_error_that_creeps_up_and_snaps_back_costs_accuracy_but_no_fixes()
    {
        GpsFix[] logged = [.. Good.Select((fix, i) => fix with { Latitude = fix.Latitude + 0.3 * (i % 50) / 111_130 })];

        var cleaned = Clean(logged);

        Assert.Equal(logged, WithoutAccuracy(cleaned));
        Assert.InRange(cleaned.Count(fix => fix.AccuracyM is > 13 and < 17), 250, 300);
        Assert.IsType<Warning.GpsUnsteady>(Assert.Single(_faults));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Hours_of_standing_at_a_wrong_place_do_not_outweigh_the_flight(bool hasVelocity)
    {
        var indoors = Good[^1] with { Latitude = Good[^1].Latitude + 0.03, SpeedMps = 0 };
        GpsFix[] logged = [.. Good, .. Enumerable.Range(1, 7200).Select(i => indoors with { Time = indoors.Time.AddSeconds(i) })];

        Assert.Equal(Good.Select(fix => fix.Time), Clean(hasVelocity ? logged : WithoutVelocity(logged)).Select(fix => fix.Time));
    }

    [Fact]
    public void A_step_that_is_most_of_the_track_is_still_a_step() =>
        Assert.Equal([.. Good[..60], .. Good[240..]], Clean(Displaced(Good, 60..240, 5000)));

    [Fact]
    public void A_step_that_the_receiver_smooths_over_three_seconds_is_found()
    {
        var logged = Displaced(Displaced(Displaced(Good, 100..132, 30), 101..131, 30), 102..130, 30);

        Assert.Equal([.. Good[..100], .. Good[132..]], Clean(logged));
    }

    [Fact]
    public void A_receiver_that_is_wrong_just_after_an_outage_costs_only_those_fixes()
    {
        var logged = Displaced(Good, 150..154, 50);

        Assert.Equal([.. Good[..130], .. Good[154..]], Clean([.. logged[..130], .. logged[150..]]));
    }

    [Fact]
    public void A_leap_is_found_across_an_outage()
    {
        var logged = Displaced(Good, 220..300, 20_000);

        Assert.Equal(Good[..200], Clean([.. logged[..200], .. logged[220..]]));
    }

    [Fact]
    public void A_deceived_receiver_that_stands_still_elsewhere_is_one_step()
    {
        var elsewhere = Good[0] with { Latitude = Good[0].Latitude + 0.3, SpeedMps = 0 };

        var cleaned = Clean(Good.Select((fix, i) => i is >= 100 and < 130 ? elsewhere with { Time = fix.Time } : fix));

        Assert.Equal([.. Good[..100], .. Good[130..]], cleaned);
        Assert.IsType<Warning.GpsStep>(Assert.Single(_faults));
    }

    [Fact]
    public void A_sparse_track_shows_a_large_step()
    {
        var sparse = Good.Where((_, i) => i % 10 == 0).ToArray();

        Assert.Equal([.. sparse[..12], .. sparse[16..]], Clean(Displaced(sparse, 12..16, 1000)));
    }

    [Theory]
    [InlineData("Airplane", 250)]
    [InlineData("Car", 111)]
    [InlineData("Drone", 111)]
    public void A_step_still_shows_after_the_live_filter_has_dropped_its_first_fixes(string vehicle, double distanceM)
    {
        var scene = new Scene { Vehicle = Enum.Parse<VehicleKind>(vehicle), DurationS = 300 };
        GpsFix[] good = [.. new SimulatedHunt(scene, 2).Observe().Fixes];
        var passed = Displaced(good, 140..170, distanceM).Select(new FixFilter().Pass).OfType<GpsFix>().ToArray();

        var cleaned = Clean(passed);

        Assert.InRange(cleaned.Count, 265, 270);
        Assert.Empty(cleaned.Except(good));
        Assert.IsType<Warning.GpsStep>(Assert.Single(_faults));
    }

    [Fact]
    public void A_wrong_speed_is_no_jump()
    {
        Clean(Good.Select((fix, i) => i is >= 100 and < 104 ? fix with { SpeedMps = fix.SpeedMps - 20 } : fix));

        Assert.Empty(_faults);
    }

    [Fact]
    public void Sound_tracks_of_any_vehicle_and_rate_have_no_faults()
    {
        foreach (var vehicle in Enum.GetValues<VehicleKind>())
        {
            var fixes = new SimulatedHunt(Scene.For(vehicle) with { Outages = 3, VelocityLagS = 0.9 }, 7).Observe().Fixes;
            foreach (var every in new[] { 1, 2, 5, 14, 30 })
            {
                GpsFix[] thinned = [.. fixes.Where((_, i) => i % every == 0)];
                Assert.Equal(thinned, Clean(thinned));
                Clean(WithoutVelocity(thinned));
            }
        }

        Assert.Empty(_faults);
    }

    [Fact]
    public void Any_jumps_at_any_times_leave_a_track_in_order()
    {
        var random = new Random(1);
        for (var draw = 0; draw < 500; draw++)
        {
            var logged = Good[..random.Next(1, 300)];
            for (var jumps = random.Next(8); jumps > 0; jumps--)
            {
                var from = random.Next(logged.Length);
                logged = Displaced(logged, from..random.Next(from, logged.Length + 1), Math.Pow(10, 5.5 * random.NextDouble()));
            }

            var keptShare = random.NextDouble();
            logged = [logged[0], .. logged[1..].Where(_ => random.NextDouble() < keptShare)];
            var times = Clean(draw % 2 == 0 ? logged : WithoutVelocity(logged)).ConvertAll(fix => fix.Time);

            Assert.NotEmpty(times);
            Assert.Equal(times.Distinct().Order(), times);
        }
    }

    private static GpsFix[] WithoutVelocity(GpsFix[] fixes) =>
        Array.ConvertAll(fixes, fix => fix with { SpeedMps = null, CourseDeg = null });

    private static GpsFix[] WithoutAccuracy(IEnumerable<GpsFix> fixes) => [.. fixes.Select(fix => fix with { AccuracyM = null })];

    private static GpsFix[] Displaced(GpsFix[] fixes, Range range, double southM)
    {
        var (first, count) = range.GetOffsetAndLength(fixes.Length);
        var end = first + count;
        var degrees = southM / 111_130;
        return [.. fixes.Select((fix, i) => i >= first && i < end ? fix with { Latitude = fix.Latitude - degrees } : fix)];
    }

    private static FixList Packed(GpsFix[] fixes) => [.. fixes];

    private GpsFix[] Screen(GpsFix[] fixes)
    {
        var log = Packed(fixes);
        FixFilter.Screen(log, _faults);
        return [.. log];
    }

    private List<GpsFix> Clean(IEnumerable<GpsFix> fixes) => FixFilter.Clean(fixes, faults: _faults);
}
