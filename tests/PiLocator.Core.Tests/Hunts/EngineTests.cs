using PiLocator.Core.Geodesy;
using PiLocator.Core.Hunts;
using PiLocator.Core.Location;
using PiLocator.Core.Signals;
using PiLocator.Core.Tracks;
using static PiLocator.Core.Tests.Hunts.EngineRig;

namespace PiLocator.Core.Tests.Hunts;

/// <summary>What the engine does within one hunt.</summary>
public sealed class EngineTests
{
    private static readonly HuntSettings Informed = new()
    {
        Locate = new() { Near = new(World.Beacon, 100), GroundElevationM = World.Beacon.AltitudeM },
    };

    private readonly EngineRig _rig = new();

    [Fact]
    public void Settings_that_change_are_solved_with_and_a_past_hunt_gives_the_answer_that_was_seen()
    {
        _rig.Fly(0, 40);
        var uninformed = _rig.Solved().Answer;
        _rig.Take(new HuntInput.Settings(Informed));
        var seen = _rig.Solved().Answer;

        Assert.NotEqual(uninformed.Candidates, seen.Candidates);
        Assert.Equal(seen.Candidates, Logs.Review(Assert.Single(_rig.Journals)).Answer.Candidates);
    }

    [Fact]
    public void A_saved_hunt_is_shown_with_its_own_settings_and_resumed_with_the_stations()
    {
        _rig.Restart(Informed);
        _rig.Fly(0, 40);
        var seen = _rig.Solved().Answer;
        _rig.Restart();
        Assert.Equal(seen.Candidates, _rig.Solved().Answer.Candidates);

        _rig.Fly(40, 42);
        _rig.Restart();
        _rig.Fly(42, 44);
        Assert.Equal([Informed, new()], _rig.Journals[0].Rows.OfType<SettingsEntry>().Select(entry => entry.Settings));
    }

    [Fact]
    public void Another_carrier_is_another_hunt()
    {
        _rig.Fly(0, 20);
        _rig.Take(new HuntInput.Settings(new HuntSettings().WithCarrier(150e6)));

        Assert.Equal((2, 150e6, 0), (_rig.Journals.Count, _rig.Shown.Answer.FrequencyHz, _rig.Shown.PingsReceived));
    }

    [Fact]
    public void A_beep_of_the_old_carrier_that_was_still_on_its_way_counts_in_no_hunt()
    {
        _rig.Fly(0, 20);
        var heardS = _rig.NowS;
        _rig.NowS += 0.1;
        _rig.Take(new HuntInput.Settings(new HuntSettings().WithCarrier(150e6)));

        _rig.Take(new HuntInput.Beep(new(heardS, 700, 20, 0.1), Stream: 0));
        var late = _rig.Shown.PingsReceived;
        _rig.Fly(21, 30);

        Assert.Equal((0, PingsBetween(21, 30)), (late, _rig.Shown.PingsReceived));
    }

    [Fact]
    public void Every_ping_reaches_the_solver_with_its_verdict_its_sigma_and_its_transmitter()
    {
        var filter = new PingFilter(Doppler.DefaultCarrierHz);
        _rig.Send(Flight.Fixes[0]);
        foreach (var (second, hz) in new[] { (1, 700), (2, 710), (3, 950), (4, 715) })
            _rig.Take(filter.Pass(new HuntInput.Beep(new(second, hz, 20, 0.1) { SigmaHz = 0.4, TransmitterId = 2 }, Stream: 0)));
        _rig.Take(new HuntInput.SolverReady());

        var pings = Assert.Single(_rig.Effects.OfType<HuntEffect.Solve>()).Problem.Observations.Pings;
        Assert.Equal([true, true, false, true], pings.Select(ping => ping.Admitted));
        Assert.All(pings, ping => Assert.Equal((0.4, 2), (ping.SigmaHz, ping.TransmitterId)));
    }

    [Fact]
    public void A_radio_that_is_connected_anew_makes_a_break()
    {
        _rig.Fly(0, 20);
        _rig.Take(new HuntInput.Beep(new(25, 900, 20, 0.1), Stream: 1));
        _rig.Take(new HuntInput.Beep(new(26, 900, 20, 0.1), Stream: 1));

        var gap = Assert.Single(_rig.Journals[0].Rows, entry => entry is HuntEvent { Kind: EventKind.Break });
        Assert.InRange((gap.Time - Start).TotalSeconds, 20, 25);
    }

    [Fact]
    public void With_no_GPS_a_beep_is_still_shown()
    {
        _rig.Take(new HuntInput.Fix(null, 0, "test"));
        _rig.Take(new HuntInput.Beep(new(0, 712.4, 19, null), Stream: 0));
        _rig.NowS = 2;

        Assert.Equal(("No GPS fix", null), (_rig.Shown.Gps.Summary, _rig.Shown.Hunt));
        Assert.Equal(new(1, 712.4, 19, 2), _rig.Shown.LastBeep);
    }

    [Fact]
    public void A_frozen_GPS_is_called_stale_and_is_not_used()
    {
        for (; _rig.NowS < 12; _rig.NowS++)
            _rig.Send(Flight.Fixes[0] with { Time = Start.AddSeconds(_rig.NowS) });

        Assert.Equal(("GPS stale", null), (_rig.Shown.Gps.Summary, _rig.Shown.Position));
    }

    [Fact]
    public void Without_a_fresh_position_the_fix_stays_but_there_is_no_arrow_and_no_mark()
    {
        _rig.Fly(0, 180);
        _rig.NowS += 6;
        _rig.Obey(HuntCommand.Mark);

        var snapshot = _rig.Solved();
        Assert.Equal((AnswerStatus.Fix, null, null), (snapshot.Answer.Status, snapshot.Position, snapshot.Directions.Pointer));
        Assert.Equal(("No GPS fix", 0), (snapshot.Gps.Summary, snapshot.Marks.Count));
        Assert.Equal([new Warning.MarkNeedsGps()], _rig.Notices);
    }

    [Fact]
    public void A_command_that_cannot_be_obeyed_says_why()
    {
        var beacon = new HeardBeacon(1, 700, 20, 1, 0.1, 5);
        _rig.Obey(HuntCommand.Pause);
        _rig.Obey(HuntCommand.NextBeacon);
        _rig.Take(new HuntInput.RadioState(new(DeviceState.Working, "Radio ok"), new(6, null, [beacon], beacon)));
        _rig.Obey(HuntCommand.NextBeacon);
        _rig.Obey(HuntCommand.Follow(4));

        Warning[] expected =
        [
            new Warning.NoHuntYet(), new Warning.CounterHearsOneBeacon(), new Warning.NoOtherBeacon(),
            new Warning.BeaconNotHeard(4),
        ];
        Assert.Equal(expected, _rig.Notices);
        Assert.Empty(_rig.Effects.OfType<RadioOrder>());
    }

    [Theory]
    [InlineData(9, false, false)]
    [InlineData(11, false, true)]
    [InlineData(11, true, true)]
    public void Going_on_after_a_long_silence_is_a_warning_for_some_seconds(double silentMinutes, bool restarts, bool warns)
    {
        _rig.Fly(0, 20);
        if (restarts)
            _rig.Restart();
        _rig.LateS = 60 * silentMinutes;
        _rig.Fly(20, 23, TimeSpan.FromMinutes(silentMinutes));
        Assert.Equal(warns, _rig.Shown.Warnings.Contains(new Warning.MayHaveMoved()));

        _rig.Fly(23, 40, TimeSpan.FromMinutes(silentMinutes));
        Assert.Empty(_rig.Shown.Warnings);
    }

    [Fact]
    public void A_mark_is_where_the_vehicle_is_at_that_moment_and_marks_are_averaged()
    {
        var frame = new LocalFrame(new(45, 179.9999));
        foreach (var (second, eastM) in new[] { (0, 0), (10, 100), (20, 900) })
        {
            var place = frame.ToPlace(new(eastM, 0, 0));
            _rig.NowS = second;
            _rig.Send(new GpsFix(Start.AddSeconds(second), place.Latitude, place.Longitude, place.AltitudeM, 50, 0));
            _rig.NowS += 0.5;
            _rig.Obey(HuntCommand.Mark);
        }

        Assert.Equal(3, _rig.Shown.Marks.Count);
        _rig.Obey(HuntCommand.Unmark);
        Assert.InRange((frame.ToLocal(_rig.Shown.MarkAverage!.Value) - new Vec3(50, 25, 0)).Length, 0, 0.1);
    }
}
