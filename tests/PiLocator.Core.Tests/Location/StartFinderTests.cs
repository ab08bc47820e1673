using PiLocator.Core.Location;
using PiLocator.Simulation;
using PiLocator.Simulation.Vehicles;
using static PiLocator.Core.Tests.Location.Logs;

namespace PiLocator.Core.Tests.Location;

public class StartFinderTests
{
    private static readonly SimulatedHunt Hunt = new(Flight with { DurationS = 1200, ClockErrorS = 0 }, 1);

    [Theory]
    [InlineData(-18, true)]
    [InlineData(312.7, true)]
    [InlineData(-5 * 3600, true)]
    [InlineData(400_000, false)]
    public void A_wrong_start_is_found(double wrongS, bool isStated)
    {
        var (solution, offsetS) = StartFinder.Find(Hunt.Observe().Heard(500, 700).Later(wrongS), isStated, new());

        solution.AssertFix(Hunt.Beacon, 20);
        Assert.Equal(-wrongS, offsetS!.Value, 0.3);
    }

    [Fact]
    public void A_right_start_stands()
    {
        var logged = Hunt.Observe().Heard(500, 560);

        var (solution, offsetS) = StartFinder.Find(logged, isStated: true, new());

        Assert.Equal(0, offsetS);
        Assert.Equal(logged.Solve().Answer.Candidates, solution.Answer.Candidates);
    }

    [Fact]
    public void A_recording_may_begin_before_its_track()
    {
        var logged = Hunt.Observe().Heard(0, 400) with { Fixes = [.. Hunt.Observe().Fixes.Skip(150)] };

        Assert.Equal(-77, StartFinder.Find(logged.Later(77), isStated: false, new()).OffsetS!.Value, 0.3);
    }

    [Fact]
    public void Another_hunts_recording_is_refused()
    {
        var logged = Hunt.Observe() with { Pings = new SimulatedHunt(Flight, 2).Observe().Pings };

        var (solution, offsetS) = StartFinder.Find(logged, isStated: false, new());

        Assert.Equal((null, Reasons.NoStart), (offsetS, solution.Answer.Reason));
    }

    [Fact]
    public void A_short_recording_is_not_slid_half_off_another_hunts_track_until_it_fits()
    {
        var scene = Flight with { DurationS = 150 };
        var placed = Enumerable.Range(0, 12).Count(seed =>
        {
            var foreign = new SimulatedHunt(scene, seed + 100).Observe().Pings;
            var logged = new SimulatedHunt(scene, seed).Observe() with { Pings = foreign };
            return StartFinder.Find(logged, isStated: false, new()).Solution.Answer.Candidates.Count > 0;
        });

        Assert.Equal(0, placed);
    }

    [Fact]
    public void On_a_straight_road_any_start_would_fit_so_none_is_given()
    {
        var road = new SimulatedHunt(Car with { Route = Route.Straight, DurationS = 240, MultipathHz = 0 }, 3);

        var (solution, offsetS) = StartFinder.Find(road.Observe().Heard(70, 170), isStated: false, new());

        Assert.Equal((null, AnswerStatus.None), (offsetS, solution.Answer.Status));
        Assert.Contains(solution.Answer.Reason, new[] { Reasons.NoStart, Reasons.SeveralStarts });
    }
}
