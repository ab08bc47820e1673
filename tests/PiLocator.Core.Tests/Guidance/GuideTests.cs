using PiLocator.Core.Geodesy;
using PiLocator.Core.Guidance;
using PiLocator.Core.Location;
using PiLocator.Core.Tracks;

namespace PiLocator.Core.Tests.Guidance;

public sealed class GuideTests
{
    private static readonly LocalFrame Here = new(new GeoPoint(45, -68, 300));
    private static readonly DateTime Now = new(2026, 5, 10, 14, 0, 0, DateTimeKind.Utc);

    [Theory]
    [InlineData(0, 50, "Turn right", 90, 3)]
    [InlineData(150, 50, "Turn left", -60, 10)]
    [InlineData(85, 50, "Straight on", 5, 12)]
    [InlineData(300, 50, "Turn right", 150, 5)]
    [InlineData(300, 15, "Turn back", 150, 5)]
    [InlineData(70, 15, "Straight on", 20, 1)]
    public void The_cue_is_the_shorter_turn_to_the_beacon(double courseDeg, double speedMps, string cue, double turnDeg, int hour)
    {
        var directions = Guide.Direct(Fix(At(2000, 0, 8)), Straight(courseDeg, speedMps));

        Assert.Equal($"{cue}, 090°T, to the beacon", directions.Advice);
        Assert.Equal(turnDeg, directions.Steer!.ArrowDeg, 0.01);
        Assert.Equal(2000, directions.Pointer!.DistanceM, 1.0);
        Assert.Equal(hour, directions.Pointer.OClock);
    }

    [Theory]
    [InlineData(50, new double[] { 85, 78, 82, 75, 81 }, "Straight on")]
    [InlineData(50, new double[] { 275, 268, 273, 265 }, "Turn right")]
    [InlineData(15, new double[] { 310, 320, 312, 322 }, "Turn back")]
    public void A_cue_does_not_flicker_at_its_edge(double speedMps, double[] coursesDeg, string cue)
    {
        Directions? last = null;
        foreach (var courseDeg in coursesDeg)
        {
            last = Guide.Direct(Fix(At(2000, 0, 8)), Straight(courseDeg, speedMps), before: last?.Steer);
            Assert.Equal(cue, last.Action);
        }
    }

    [Theory]
    [InlineData(50, 10)]
    [InlineData(15, 20)]
    public void A_course_stands_long_enough_to_be_obeyed_while_the_answer_swings(double speedMps, int leastS)
    {
        Steer? steer = null;
        var changesS = new List<int>();
        for (var second = 0; second < 200; second++)
        {
            var side = second / 3 % 2 == 0 ? 1 : -1;
            var next = Guide.Direct(Fix(At(side * 2000, -500, 300)), After(second, Straight(0, speedMps)), before: steer).Steer!;
            if (next.CourseDeg != steer?.CourseDeg)
                changesS.Add(second);
            steer = next;
        }

        Assert.InRange(changesS.Count, 3, 20);
        Assert.All(changesS.Zip(changesS.Skip(1)), pair => Assert.InRange(pair.Second - pair.First, leastS, 60));
    }

    [Fact]
    public void A_fix_that_wavers_about_good_enough_does_not_call_the_hunter_off()
    {
        var sent = Guide.Direct(Fix(At(2000, 0, 9)), Straight(0, 50)).Steer;

        Assert.Equal(Purpose.ReachBeacon, Guide.Direct(Fix(At(2000, 0, 12)), Straight(0, 50), before: sent).Steer!.Purpose);
        Assert.Equal(Purpose.SharpenFix, Guide.Direct(Fix(At(2000, 0, 40)), Straight(0, 50), before: sent).Steer!.Purpose);
    }

    [Fact]
    public void Until_a_beep_is_heard_it_leads_to_the_predicted_landing_and_then_weaves_towards_it()
    {
        var near = new Near(Here.ToPlace(new(-5000, 0, 0)));
        var none = Answer.None(Reasons.NoPings, 433.2e6);

        var silent = Guide.Direct(none, Straight(0, 50), hearing: false, near: near);
        var heard = Guide.Direct(none, Straight(0, 50), near: near, before: silent.Steer);

        Assert.Equal("Turn left, 270°T, to the predicted landing", silent.Advice);
        Assert.Equal(5000, silent.Steer!.DistanceM!.Value, 1.0);
        Assert.Equal(Purpose.FindBearing, heard.Steer!.Purpose);
        Assert.Equal(40, Math.Abs(heard.Steer.CourseDeg - 270), 0.1);
    }

    [Theory]
    [InlineData(12, 1.2, true)]
    [InlineData(12, 20, true)]
    [InlineData(150, 1.2, true)]
    [InlineData(400, 1.2, false)]
    public void Close_to_a_good_fix_the_distance_leads(double distanceM, double speedMps, bool leads) =>
        Assert.Equal(leads, Guide.Direct(Fix(At(distanceM, 0, 8)), Straight(0, speedMps)).DistanceLeads);

    [Fact]
    public void A_walker_gets_no_arrow_to_one_of_two_places_nor_from_inside_a_rough_fix()
    {
        var two = Fix(At(600, 0, 20), At(-600, 0, 20)) with { Status = AnswerStatus.Ambiguous };

        var directions = new[] { two, Fix(At(20, 0, 150)), Fix(At(20, 0, 900)) }
            .Select(each => Guide.Direct(each, Straight(0, 1)));

        Assert.Equal(["Drive or fly on", "Home in", "Drive or fly on"], directions.Select(each => each.Action));
        Assert.All(directions, each => Assert.Null(each.Steer));
    }

    [Theory]
    [InlineData(null, null, "090°T")]
    [InlineData(-15.0, null, "105°M")]
    [InlineData(-15.0, 4.0, "086°M")]
    public void Headings_are_magnetic_where_the_variation_is_known(double? fromGps, double? fromSetting, string heading)
    {
        var track = Straight(0, 0).Select(fix => fix with { VariationDeg = fromGps }).ToArray();

        Assert.Equal($"Go east, {heading}, to the beacon", Guide.Direct(Fix(At(500, 0, 8)), track, fromSetting).Advice);
    }

    [Theory]
    [InlineData(900, false)]
    [InlineData(1100, true)]
    public void The_bearing_leads_where_the_ellipse_is_longer_than_a_fifth_of_the_distance(double semiMajorM, bool bearingLeads) =>
        Assert.Equal(bearingLeads, Guide.Direct(Fix(At(0, 10_000, semiMajorM)), Straight(0, 50)).Pointer!.BearingLeads);

    [Fact]
    public void On_foot_the_arrow_leads_to_the_fix_and_is_north_up_when_standing()
    {
        var answer = Fix(At(-300, 0, 30));
        var (walking, standing) = (Guide.Direct(answer, Straight(180, 1.2)), Guide.Direct(answer, Straight(180, 0.1)));

        Assert.Equal((false, 90), (walking.Steer!.NorthUp, Math.Round(walking.Steer.ArrowDeg)));
        Assert.Equal((true, 270), (standing.Steer!.NorthUp, Math.Round(standing.Steer.ArrowDeg)));
    }

    [Fact]
    public void Arriving_takes_a_small_ellipse()
    {
        Assert.True(Guide.Direct(Fix(At(3, 12, 20)), Straight(0, 1)).Pointer!.Arrived);
        Assert.False(Guide.Direct(Fix(At(3, 12, 400)), Straight(0, 1)).Pointer!.Arrived);
    }

    [Fact]
    public void A_mirror_is_broken_by_leaving_the_straight_line()
    {
        var mirrored = Fix(At(600, -200, 60) with { Probability = 0.5 }, At(-600, -200, 60) with { Probability = 0.5 });

        var directions = Guide.Direct(mirrored with { Status = AnswerStatus.Ambiguous }, Straight(0, 50));

        Assert.InRange(Math.Abs(directions.Steer!.ArrowDeg), 20, 180);
        Assert.EndsWith("to tell the places apart", directions.Advice);
    }

    [Fact]
    public void A_vehicle_that_is_leaving_is_sent_back()
    {
        var manoeuvre = Guide.Direct(Fix(At(300, -3000, 200)), Straight(0, 50)).Steer!;

        Assert.InRange(manoeuvre.CourseDeg, 120, 230);
    }

    [Theory]
    [InlineData(50, 1000)]
    [InlineData(50, 14_000)]
    [InlineData(15, 500)]
    public void With_little_left_to_gain_a_course_that_leads_away_is_still_given_up(double speedMps, double behindM)
    {
        var leaving = new Steer(0, new Turn(0), Purpose.SharpenFix);

        var steer = Guide.Direct(Fix(At(0, -behindM, 13)), Straight(0, speedMps), before: leaving).Steer!;

        Assert.InRange(steer.CourseDeg, 91, 269);
    }

    [Fact]
    public void The_course_comes_from_positions_where_the_gps_gives_none()
    {
        var track = Straight(45, 20).Select(fix => fix with { SpeedMps = null, CourseDeg = null }).ToArray();

        Assert.Equal(45, Guide.Direct(Fix(At(900, 0, 5)), track).Steer!.ArrowDeg, 0.1);
    }

    [Fact]
    public void Without_a_place_the_advice_says_what_is_missing()
    {
        var heard = Answer.None(Reasons.TooFew, 433.2e6);

        Assert.Equal("Waiting for the GPS", Guide.Direct(heard, []).Advice);
        Assert.Equal("Listening for the beacon", Guide.Direct(heard, Straight(0, 50), hearing: false).Advice);
        Assert.Equal("Get moving to shift the pitch", Guide.Direct(heard, Straight(0, 0)).Advice);
    }

    [Fact]
    public void Without_a_place_it_weaves_about_the_way_made_good()
    {
        var none = Answer.None(Reasons.TooFew, 433.2e6);

        var first = Guide.Direct(none, Straight(10, 50));
        var second = Guide.Direct(none, After(25, Straight(10, 50)), before: first.Steer);

        Assert.Equal(
            ["Turn left, 330°T, to find the bearing", "Turn right, 050°T, to find the bearing"],
            new[] { first.Advice, second.Advice }.Order());
    }

    private static GpsFix[] After(int seconds, GpsFix[] track) =>
        [.. track.Select(fix => fix with { Time = fix.Time.AddSeconds(seconds) })];

    private static Candidate At(double eastM, double northM, double semiMajorM) =>
        new(Here.ToPlace(new(eastM, northM, -300)), 1, new(semiMajorM, semiMajorM / 2, 0));

    private static Answer Fix(params Candidate[] candidates) => new(AnswerStatus.Fix, null, 60, 0, 0.5, candidates, 433.2e6);

    /// <summary>A minute on one course, ending here and now.</summary>
    private static GpsFix[] Straight(double courseDeg, double speedMps) =>
    [
        .. from second in Enumerable.Range(-60, 61)
           let place = Here.ToPlace(Vec3.Toward(courseDeg, speedMps * second))
           select new GpsFix(Now.AddSeconds(second), place.Latitude, place.Longitude, place.AltitudeM, speedMps, courseDeg),
    ];
}
