using PiLocator.Core.Geodesy;
using PiLocator.Core.Location;
using PiLocator.Simulation;
using PiLocator.Simulation.Beacons;
using PiLocator.Simulation.Receivers;
using PiLocator.Simulation.Vehicles;
using static PiLocator.Core.Tests.Location.Logs;

namespace PiLocator.Core.Tests.Location;

/// <summary>Hunts that break what the plain ones assume: a beacon at rest, a true clock, a good GPS, one direct path.</summary>
public class TroubleTests
{
    [Theory]
    [InlineData(0.3, 0, 600)]
    [InlineData(1.2, 0, 300)]
    [InlineData(6, 0, 240)]
    [InlineData(1.2, 0.6, 600)]
    public void A_moving_beacon_is_given_where_it_is_now_with_its_velocity(double speedMps, double restsShare, int seconds)
    {
        for (var seed = 0; seed < 3; seed++)
        {
            var motion = new BeaconMotion(speedMps) { RestsShare = restsShare };
            var hunt = new SimulatedHunt(Flight with { DurationS = seconds, Motion = motion }, seed);

            var solution = hunt.Observe().Solve();

            var last = solution.Pings.Last(ping => ping.HeardAt is not null).Ping;
            var (place, velocity) = hunt.BeaconWhenSent(last);
            var found = Assert.NotNull(solution.AssertFix(place, 60).Velocity);
            var errorMps = Vec3.Toward(found.CourseDeg, found.SpeedMps) - Vec3.Toward(velocity.AzimuthDeg, speedMps);
            Assert.InRange(errorMps.Length, 0, 0.4 * speedMps);
            Assert.Equal(Seconds(last.Time) - Flight.ClockErrorS, Seconds(solution.Answer.LastPing!.Value), 0.5);
            Assert.Null(VarianceMap.Of(solution));
        }
    }

    [Theory]
    [InlineData(10, 30)]
    [InlineData(1.4, 60)]
    public void A_beacon_that_is_picked_up_late_is_not_left_at_its_old_place(double speedMps, double lastS)
    {
        var radii = Enumerable.Range(0, 8).Select(seed =>
        {
            var motion = new BeaconMotion(speedMps) { RestsShare = 1 - lastS / 600 };
            var hunt = new SimulatedHunt(Flight with { DurationS = 600, Motion = motion }, seed);
            var solution = hunt.Observe().Solve();
            var (place, _) = hunt.BeaconWhenSent(solution.Pings.Last(ping => ping.HeardAt is not null).Ping);
            return solution.Answer.Candidates.Min(candidate => candidate.RadiiTo(place));
        }).Order().ToArray();

        // Motion across the line of sight may not show yet, so one in eight may still be missed.
        Assert.InRange(radii[^2], 0, 2.5);
    }

    [Fact]
    public void Pooled_hunts_of_two_beacons_give_no_fix()
    {
        var first = new SimulatedHunt(Flight, 1).Observe();
        var second = new SimulatedHunt(Flight, 2).Observe().WithFixes(fix => fix with { Latitude = fix.Latitude + 0.003 });

        Assert.Equal(Reasons.NotOneBeacon, Locator.Locate([first, second], new()).Answer.Reason);
    }

    [Fact]
    public void A_pooled_hunt_that_puts_the_beacon_elsewhere_is_named()
    {
        var whole = new SimulatedHunt(Flight with { DurationS = 600 }, 1).Observe();
        var hunts = Enumerable.Range(0, 4)
            .Select(part => whole with { Pings = [.. whole.Pings.Where((_, i) => i % 4 == part)] }).ToArray();
        hunts[2] = hunts[2].WithFixes(fix => fix with { Latitude = fix.Latitude + 0.0005 });

        var solution = Locator.Locate(hunts, new());

        Assert.Equal(Reasons.NotOneBeacon, solution.Answer.Reason);
        Assert.Equal([new Warning.VehicleDisagrees(3)], solution.Warnings);
    }

    [Fact]
    public void Pooled_hunts_that_are_all_faulty_are_each_named()
    {
        var wrongRate = new SimulatedHunt(Flight with { ClockRate = 44.1 / 48 - 1 }, 1).Observe();
        var foxes = new SimulatedHunt(Flight with { Foxes = new(TurnS: 60) }, 2).Observe();

        var solution = Locator.Locate([wrongRate, foxes], new());

        var named = solution.Warnings.OfType<Warning.VehicleLeftOut>().Select(hunt => (hunt.Number, hunt.Reason.Kind));
        Assert.Equal([(1, ReasonKind.WrongSampleRate), (2, ReasonKind.NotOneBeacon)], named);
    }

    [Fact]
    public void The_two_halves_of_a_walking_beacons_hunt_pool_to_where_it_is_now()
    {
        var hunt = new SimulatedHunt(Flight with { DurationS = 600, Motion = new(1.2) }, 1);
        var whole = hunt.Observe();
        var halves = whole.Pings.Chunk(whole.Pings.Count / 2 + 1).Select(pings => whole with { Pings = pings });

        var solution = Locator.Locate([.. halves], new());

        var last = solution.Pings.Last(ping => ping.HeardAt is not null).Ping;
        Assert.NotNull(solution.AssertFix(hunt.BeaconWhenSent(last).Place, 60).Velocity);
    }

    [Fact]
    public void Foxes_that_take_turns_for_half_an_hour_give_no_fix()
    {
        var statuses = Enumerable.Range(0, 3)
            .Select(seed => new SimulatedHunt(Flight with { DurationS = 1800, Foxes = new(TurnS: 60) }, seed))
            .Select(hunt => hunt.Observe().Solve().Answer.Status);

        Assert.All(statuses, status => Assert.Equal(AnswerStatus.None, status));
    }

    [Fact]
    public void A_pooled_hunt_at_a_wrong_sample_rate_is_left_out_and_named()
    {
        var hunt = new SimulatedHunt(Flight, 1);
        var wrong = new SimulatedHunt(Flight with { ClockRate = 44.1 / 48 - 1 }, 2).Observe();

        var solution = Locator.Locate([wrong, hunt.Observe()], new());

        solution.AssertFix(hunt.Beacon, 10);
        var leftOut = Assert.IsType<Warning.VehicleLeftOut>(Assert.Single(solution.Warnings));
        Assert.Equal((1, ReasonKind.WrongSampleRate), (leftOut.Number, leftOut.Reason.Kind));
    }

    [Fact]
    public void A_wandering_GPS_does_not_set_the_beacon_moving_and_its_stated_accuracy_widens_the_ellipse()
    {
        for (var seed = 0; seed < 6; seed++)
        {
            var hunt = new SimulatedHunt(Flight with { Gps = new GpsErrors { LevelM = 8, StatedOverTrue = 1 } }, seed);

            var fix = hunt.Observe().Solve().AssertFix(hunt.Beacon, 40);

            Assert.Null(fix.Velocity);
            Assert.InRange(fix.Ellipse95.SemiMinorM, 8 * Ellipse.Sigmas * 0.9, 40);
        }
    }

    [Fact]
    public void A_step_of_the_GPS_is_named_and_does_not_move_the_fix()
    {
        var hunt = new SimulatedHunt(Flight with { Gps = new GpsErrors { Jump = new(111, 140, 30) } }, 1);

        var solution = hunt.Observe().Solve();

        solution.AssertFix(hunt.Beacon, 10);
        Assert.Equal(111, Assert.IsType<Warning.GpsStep>(Assert.Single(solution.Warnings)).DistanceM, 5.0);
    }

    [Theory]
    [InlineData(0.003)]
    [InlineData(-0.008)]
    public void A_slipping_clock_is_measured_and_named(double rate)
    {
        var hunt = new SimulatedHunt(Flight with { DurationS = 600, ClockRate = rate }, 2);

        var solution = hunt.Observe().Solve();

        solution.AssertFix(hunt.Beacon, 8);
        Assert.Equal(rate, solution.Receivers[0]!.ClockRate, 3e-4);
        Assert.IsType<Warning.ClockRate>(Assert.Single(solution.Warnings));
    }

    [Theory]
    [InlineData(44.1 / 48)]
    [InlineData(48 / 44.1)]
    [InlineData(1.04)]
    public void A_rate_that_no_clock_has_is_a_wrong_sample_rate(double ratio)
    {
        var reason = new SimulatedHunt(Flight with { DurationS = 200, ClockRate = ratio - 1 }, 3).Observe().Solve().Answer.Reason;

        Assert.Equal(ReasonKind.WrongSampleRate, reason?.Kind);
        Assert.Equal(ratio, reason!.Ratio, 0.005);
    }

    [Theory]
    [InlineData(60)]
    [InlineData(12)]
    public void Foxes_that_take_turns_are_not_one_beacon(double turnS)
    {
        var reasons = Enumerable.Range(0, 6)
            .Select(seed => new SimulatedHunt(Flight with { Foxes = new(TurnS: turnS) }, seed).Observe().Solve().Answer.Reason);

        Assert.All(reasons, reason => Assert.Equal(Reasons.NotOneBeacon, reason));
    }

    [Fact]
    public void A_tag_that_walks_and_steps_is_still_one_beacon()
    {
        var tag = new Oscillator(0.03, 0.9) { StepsPerS = 0.01, StepHz = 40 };
        for (var seed = 0; seed < 4; seed++)
        {
            var hunt = new SimulatedHunt(
                Flight with { DurationS = 600, CarrierHz = 166e6, BeepPeriodS = 3, Oscillator = tag }, seed);

            hunt.Observe().Solve(new() { CarrierHz = 166e6 }).AssertFix(hunt.Beacon, 120);
        }
    }

    [Fact]
    public void Reflectors_stronger_than_the_direct_path_widen_the_ellipse_to_hold_the_beacon()
    {
        var radii = Enumerable.Range(0, 12)
            .Select(seed => new SimulatedHunt(Car with { MultipathHz = 0, Reflectors = new(12, 3, 250) }, seed))
            .Select(hunt => hunt.Observe().Solve().Answer.Candidates.Min(candidate => (double?)candidate.RadiiTo(hunt.Beacon)))
            .OfType<double>().Order().ToArray();

        Assert.InRange(radii.Count(radius => radius <= 1), 9, 12);
        Assert.InRange(radii[^1], 0, 2.5);
    }

    [Fact]
    public void Before_any_turn_the_reason_asks_for_one()
    {
        var hunt = new SimulatedHunt(Flight with { Route = Route.Straight, DurationS = 600 }, 4);

        Assert.Equal(Reasons.NoTurnYet, hunt.Observe().Heard(0, 30).Solve().Answer.Reason);
    }

    [Fact]
    public void Early_places_never_overlap()
    {
        var ambiguous = 0;
        for (var seed = 0; seed < 40; seed++)
        {
            var solution = new SimulatedHunt(Car with { DurationS = 40 + seed }, seed).Observe().Solve();
            if (solution.Answer is not { Status: AnswerStatus.Ambiguous, Candidates: [var first, var second, ..] })
                continue;

            ambiguous++;
            Assert.All(second.Ellipse95.Outline(second.Place), point => Assert.True(first.RadiiTo(point) > 0.9));
        }

        Assert.InRange(ambiguous, 1, 40);
    }
}
