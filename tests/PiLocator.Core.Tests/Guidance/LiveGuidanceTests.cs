using PiLocator.Core.Hunts;
using PiLocator.Core.Location;
using PiLocator.Core.Tests.Hunts;

namespace PiLocator.Core.Tests.Guidance;

/// <summary>What the hunter is told by a running engine.</summary>
public sealed class LiveGuidanceTests
{
    private readonly EngineRig _rig = new();

    public LiveGuidanceTests() => _rig.Restart();

    [Fact]
    public void With_a_gps_and_no_radio_it_asks_for_the_radio()
    {
        _rig.Send(EngineRig.Flight.Fixes[0]);
        Assert.Equal("Connect a radio to hear the beacon", _rig.Shown.Directions.Advice);

        _rig.Take(new HuntInput.RadioState(new(DeviceState.Working, "Radio ok")));
        Assert.Equal("Listening for the beacon", _rig.Shown.Directions.Advice);
    }

    [Fact]
    public void With_a_radio_and_no_gps_it_says_that_the_beacon_is_heard()
    {
        _rig.Take(new HuntInput.Beep(new(0, 700, 20, 0.1), Stream: 0));
        Assert.Equal("Waiting for the GPS. The beacon is heard", _rig.Shown.Directions.Advice);

        _rig.NowS = 60;
        Assert.Equal("Waiting for the GPS", _rig.Shown.Directions.Advice);
    }

    [Fact]
    public void The_predicted_landing_of_the_settings_leads_before_the_first_beep()
    {
        _rig.Restart(new() { Locate = new() { Near = new Near(EngineRig.World.Beacon) } });
        var fix = EngineRig.Flight.Fixes[0];

        _rig.Send(fix);

        Assert.Equal(fix.Place.BearingDeg(EngineRig.World.Beacon), _rig.Shown.Directions.Steer!.CourseDeg, 0.01);
    }

    [Fact]
    public void Nothing_leads_back_to_a_beacon_that_has_been_found()
    {
        _rig.Fly(0, 120);
        Assert.NotNull(_rig.Solved().Directions.Steer);

        _rig.Obey(HuntCommand.Found());

        Assert.Equal(("Found it", null), (_rig.Shown.Directions.Advice, _rig.Shown.Directions.Steer));
    }

    [Theory]
    [InlineData(3, 3)]
    [InlineData(-10, 0)]
    [InlineData(50, 0)]
    public void A_mark_that_comes_late_is_put_where_it_was_pressed_unless_its_time_is_beyond_belief(double lateS, double putBackS)
    {
        _rig.Fly(0, 60);
        var now = _rig.Shown.Time!.Value;

        _rig.Obey(HuntCommand.Mark with { Pressed = now.AddSeconds(-lateS) });

        var nearest = EngineRig.Flight.Fixes.MinBy(fix => fix.Place.DistanceM(_rig.Shown.Marks[0].Place));
        Assert.Equal(putBackS, (now - nearest.Time).TotalSeconds, tolerance: 0.6);
    }
}
