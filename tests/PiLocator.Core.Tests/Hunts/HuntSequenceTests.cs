using PiLocator.Core.Hunts;
using PiLocator.Core.Location;
using PiLocator.Core.Signals;
using static PiLocator.Core.Tests.Hunts.EngineRig;

namespace PiLocator.Core.Tests.Hunts;

/// <summary>When a hunt begins, is resumed and ends. The station and the phone app have no rules of their own for it.</summary>
public sealed class HuntSequenceTests
{
    private const string FirstName = "2026-05-10T140000Z";
    private const double DayS = 86_400;

    private readonly EngineRig _rig = new();

    [Theory]
    [InlineData(59 * 60, 1)]
    [InlineData(61 * 60, 2)]
    [InlineData(-1024 * 7 * DayS, 1)]
    [InlineData(-18, 1)]
    [InlineData(-300, 2)]
    public void GPS_time_decides_whether_a_restart_is_the_same_hunt(double laterS, int hunts)
    {
        _rig.Fly(0, 20);
        _rig.Restart();
        _rig.Fly(20, 50, TimeSpan.FromSeconds(laterS));

        Assert.Equal((hunts, hunts == 1), (_rig.Journals.Count, _rig.Shown.Resumed));
        if (hunts == 2)
            Assert.Equal(PingsBetween(20, 50), _rig.Shown.PingsReceived);
    }

    [Fact]
    public void A_resumed_hunt_has_its_pings_and_marks_and_a_break_but_no_pause()
    {
        _rig.Fly(0, 80);
        _rig.Obey(HuntCommand.Mark);
        _rig.Obey(HuntCommand.Pause);
        _rig.Restart();
        _rig.Fly(90, 160);

        var snapshot = _rig.Solved();
        Assert.Equal(
            (FirstName, PingsBetween(0, 80) + PingsBetween(90, 160), 1, false),
            (snapshot.Hunt!.Name, snapshot.PingsReceived, snapshot.Marks.Count, snapshot.Paused));
        Assert.Single(_rig.Journals[0].Rows, entry => entry is HuntEvent { Kind: EventKind.Break });
        AssertFound(snapshot);
    }

    [Fact]
    public void The_saved_answer_is_shown_before_the_GPS_has_a_fix_and_its_journal_is_left_alone()
    {
        _rig.Fly(0, 160);
        _rig.Obey(HuntCommand.Mark);
        var rows = _rig.Journals[0].Rows.Count;
        _rig.Restart();
        _rig.Take(new HuntInput.Fix(null, _rig.NowS, "test"));
        _rig.Obey(HuntCommand.Unmark);

        var snapshot = _rig.Solved();
        AssertFound(snapshot);
        Assert.Equal((FirstName, PingsBetween(0, 160), 1), (snapshot.Hunt!.Name, snapshot.PingsReceived, snapshot.Marks.Count));
        Assert.Equal((null, null), (snapshot.Time, snapshot.Directions.Pointer));
        Assert.IsType<Warning.SavedHuntShown>(Assert.Single(snapshot.Warnings));
        Assert.Equal(rows, _rig.Journals[0].Rows.Count);
    }

    [Fact]
    public void While_a_long_journal_is_replayed_the_devices_are_served_and_nothing_heard_is_lost()
    {
        _rig.Fly(0, 20);
        _rig.IsSlowToReplay = true;
        _rig.Restart();
        _rig.Fly(20, 200);
        Assert.Equal("GPS ok", _rig.Shown.Gps.Summary);
        Assert.Contains(new Warning.ReplayingSavedHunt(), _rig.Shown.Warnings);

        _rig.FinishReplay();
        _rig.Fly(200, 202);

        Assert.Equal((true, EngineRig.PingsBetween(0, 202)), (_rig.Shown.Resumed, _rig.Shown.PingsReceived));
        Assert.Equal(EngineRig.PingsBetween(0, 202), Assert.Single(_rig.Journals).Rows.OfType<PingEntry>().Count());
        Assert.DoesNotContain(new Warning.ReplayingSavedHunt(), _rig.Shown.Warnings);
    }

    [Theory]
    [InlineData(700, true)]
    [InlineData(3000, false)]
    public void Pings_heard_during_a_replay_count_only_if_they_are_of_the_hunts_beacon(double pitchHz, bool count)
    {
        var beacon = new Core.Signals.HeardBeacon(1, 700, 20, 1, 0.1, 0);
        _rig.Fly(0, 20);
        _rig.Journals[0].Rows.Add(new HuntEvent(EngineRig.Start.AddSeconds(19.5), EventKind.Beacon) { Beacon = beacon });
        _rig.IsSlowToReplay = true;
        _rig.Restart();
        var heard = beacon with { FrequencyHz = pitchHz };
        _rig.Take(new HuntInput.RadioState(new(DeviceState.Working, "Radio ok"), new(0, null, [heard], heard)));
        _rig.Fly(20, 60);

        _rig.FinishReplay();

        Assert.Equal(EngineRig.PingsBetween(0, count ? 60 : 20), _rig.Shown.PingsReceived);
    }

    [Fact]
    public void A_radio_that_is_replugged_during_a_replay_leaves_a_break()
    {
        _rig.Fly(0, 20);
        _rig.IsSlowToReplay = true;
        _rig.Restart();
        _rig.Fly(20, 40);
        _rig.NowS = 40.5;
        _rig.Take(new HuntInput.Beep(new(40.5, 900, null, null), Stream: 1));

        _rig.FinishReplay();

        var breaks = _rig.Journals[0].Rows.OfType<HuntEvent>().Where(row => row.Kind == EventKind.Break);
        Assert.Collection(
            breaks.Select(row => (row.Time - EngineRig.Start).TotalSeconds),
            atS => Assert.InRange(atS, 19, 21.5),
            atS => Assert.InRange(atS, 38, 40.5));
    }

    [Fact]
    public void Pings_heard_during_a_replay_count_though_the_radio_is_lost_before_it_ends()
    {
        var beacon = new HeardBeacon(1, 700, 20, 1, 0.1, 0);
        _rig.Fly(0, 20);
        _rig.Journals[0].Rows.Add(new HuntEvent(EngineRig.Start.AddSeconds(19.5), EventKind.Beacon) { Beacon = beacon });
        _rig.IsSlowToReplay = true;
        _rig.Restart();
        _rig.Take(new HuntInput.RadioState(new(DeviceState.Working, "Radio ok"), new(0, null, [beacon], beacon)));
        _rig.Fly(20, 60);
        _rig.Take(new HuntInput.RadioState(new(DeviceState.Missing, "No radio")));

        _rig.FinishReplay();

        Assert.Equal(EngineRig.PingsBetween(0, 60), _rig.Shown.PingsReceived);
    }

    [Fact]
    public void A_hunt_is_taken_up_though_the_first_fix_is_from_before_its_end()
    {
        _rig.Fly(0, 20);
        _rig.Restart();
        _rig.Obey(new(CommandKind.NewHunt));

        _rig.Take(new HuntInput.TakeUp(_rig.Journals[0].Saved));
        _rig.Fly(12, 24);

        Assert.Empty(_rig.Notices.OfType<Warning.NotTakenUp>());
        Assert.Equal(_rig.Journals[0].Saved.Name, _rig.Shown.Hunt!.Name);
    }

    [Fact]
    public void A_hunt_on_another_carrier_is_not_taken_up()
    {
        _rig.Fly(0, 20);
        _rig.Restart(new HuntSettings().WithCarrier(150e6));
        _rig.Fly(20, 22);

        _rig.Take(new HuntInput.TakeUp(_rig.Journals[0].Saved));
        _rig.Fly(22, 24);

        Assert.Equal(150e6, _rig.Shown.Hunt!.CarrierHz);
        Assert.IsType<Warning.NotTakenUp>(Assert.Single(_rig.Notices));
    }

    [Fact]
    public void A_long_journal_whose_hunt_is_over_is_not_waited_for()
    {
        _rig.Fly(0, 20);
        _rig.IsSlowToReplay = true;
        _rig.Restart();
        _rig.Fly(20, 35, TimeSpan.FromSeconds(DayS));
        _rig.FinishReplay();

        Assert.Equal(("2026-05-11T140020Z", EngineRig.PingsBetween(20, 35)), (_rig.Shown.Hunt!.Name, _rig.Shown.PingsReceived));
    }

    [Fact]
    public void A_saved_hunt_that_is_put_away_before_the_first_fix_is_not_resumed()
    {
        _rig.Fly(0, 20);
        _rig.Restart();
        _rig.Obey(HuntCommand.NewHunt);
        Assert.Null(_rig.Shown.Hunt);

        _rig.Fly(20, 22);
        Assert.Equal("2026-05-10T140020Z", _rig.Shown.Hunt!.Name);
    }

    [Fact]
    public void A_hunt_on_another_carrier_is_neither_shown_nor_resumed()
    {
        _rig.Fly(0, 20);
        _rig.Restart(new HuntSettings().WithCarrier(434.65e6));
        Assert.Null(_rig.Shown.Hunt);

        _rig.Fly(20, 22);
        Assert.Equal([433.2e6, 434.65e6], _rig.Journals.Select(journal => journal.Header.CarrierHz));
    }

    [Fact]
    public void When_the_last_hunt_cannot_be_read_that_is_said_and_the_one_before_it_stays_ended()
    {
        _rig.Fly(0, 20);
        _rig.Obey(HuntCommand.NewHunt);
        _rig.Journals[1].IsUnreadable = true;
        _rig.Restart();
        _rig.Fly(30, 31);

        Assert.Equal("2026-05-10T140030Z", _rig.Shown.Hunt!.Name);
        Assert.Equal([new Warning.JournalUnreadable("it is all noise")], _rig.Notices);
    }

    [Fact]
    public void A_hunt_dated_in_the_future_does_not_hide_the_one_that_goes_on()
    {
        _rig.Fly(0, 20, TimeSpan.FromDays(400));
        _rig.Restart();
        _rig.Fly(20, 60);
        _rig.Restart();
        _rig.Fly(60, 61);

        Assert.Equal((2, "2026-05-10T140020Z"), (_rig.Journals.Count, _rig.Shown.Hunt!.Name));
    }

    [Theory]
    [InlineData(10, 400 * DayS)]
    [InlineData(10, -400 * DayS)]
    [InlineData(50, DayS)]
    [InlineData(50, 1800)]
    [InlineData(200, -18)]
    public void A_spell_of_wrong_GPS_times_costs_neither_the_hunt_nor_its_pings(double lastsS, double aheadS)
    {
        _rig.Fly(0, 60);
        _rig.Obey(HuntCommand.Mark);
        _rig.Fly(60, 60 + lastsS, TimeSpan.FromSeconds(aheadS));
        var during = _rig.Shown;
        _rig.Fly(60 + lastsS, 260);

        var snapshot = _rig.Solved();
        Assert.NotNull(during.Position);
        Assert.Equal(Math.Abs(aheadS) >= DayS, during.Warnings.Any(warning => warning is Warning.WrongGpsDate));
        Assert.Equal((PingsBetween(0, 260), 1), (snapshot.PingsReceived, snapshot.Marks.Count));
        Assert.All(Assert.Single(_rig.Journals).Rows.OfType<FixEntry>(), entry => Assert.Contains(entry.Fix, Flight.Fixes));
        AssertFound(snapshot);
    }

    [Theory]
    [InlineData(6, 400 * DayS, 1)]
    [InlineData(6, -400 * DayS, 1)]
    [InlineData(30, 400 * DayS, 2)]
    public void Wrong_dates_after_a_restart_do_not_end_the_hunt(double lastS, double aheadS, int journals)
    {
        _rig.Fly(0, 100);
        _rig.Obey(HuntCommand.Mark);
        _rig.Restart();
        _rig.Fly(110, 110 + lastS, TimeSpan.FromSeconds(aheadS));
        _rig.Fly(110 + lastS, 200);

        var snapshot = _rig.Solved();
        Assert.Equal(
            (FirstName, PingsBetween(0, 100) + PingsBetween(110, 200), 1, journals),
            (snapshot.Hunt!.Name, snapshot.PingsReceived, snapshot.Marks.Count, _rig.Journals.Count));
        AssertFound(snapshot);
    }

    [Theory]
    [InlineData(DayS)]
    [InlineData(-DayS)]
    public void After_minutes_of_a_wrong_date_the_right_one_brings_the_hunt_back_whole(double aheadS)
    {
        _rig.Fly(0, 60);
        _rig.Fly(60, 200, TimeSpan.FromSeconds(aheadS));
        _rig.Fly(200, 260);

        var snapshot = _rig.Solved();
        Assert.Equal((FirstName, PingsBetween(0, 260)), (snapshot.Hunt!.Name, snapshot.PingsReceived));
        AssertFound(snapshot);
    }

    [Theory]
    [InlineData(760, true)]
    [InlineData(1900, false)]
    public void The_pings_from_under_a_wrong_date_come_back_if_they_were_of_the_same_beacon(double pitchHz, bool comeBack)
    {
        _rig.Fly(0, 60);
        Hear(700);
        _rig.Fly(60, 130, TimeSpan.FromDays(1));
        Hear(pitchHz);
        _rig.Fly(130, 200, TimeSpan.FromDays(1));
        _rig.Fly(200, 210);

        var pings = _rig.Journals[0].Rows.OfType<PingEntry>().Select(entry => (entry.Time - Start).TotalSeconds);
        Assert.Equal(FirstName, _rig.Shown.Hunt!.Name);
        Assert.Equal(comeBack ? PingsBetween(130, 200) : 0, pings.Count(atS => atS is >= 130 and < 200));
    }

    [Fact]
    public void A_hunt_that_moves_to_an_earlier_date_stays_on_its_beacon()
    {
        _rig.Fly(0, 30, TimeSpan.FromDays(1));
        Hear(700);
        _rig.Fly(30, 100);

        Assert.Equal(Start.Date, _rig.Shown.Hunt!.Start.Date);
        Assert.Equal(700, Assert.IsType<RadioOrder.Expect>(Assert.Single(_rig.Effects.OfType<RadioOrder>())).Beacon.FrequencyHz);
    }

    [Fact]
    public void A_hunt_that_began_on_a_wrong_date_moves_to_the_right_one_with_all_that_it_has()
    {
        _rig.Fly(0, 30, TimeSpan.FromDays(1));
        _rig.Obey(HuntCommand.Mark);
        _rig.Fly(30, 160);

        var snapshot = _rig.Solved();
        Assert.Equal((Start.Date, Start.Date), (snapshot.Hunt!.Start.Date, Assert.Single(snapshot.Marks).Time.Date));
        Assert.Equal(PingsBetween(0, 160), snapshot.PingsReceived);
        AssertFound(snapshot);
    }

    [Theory]
    [InlineData(59, 1)]
    [InlineData(61, 2)]
    public void An_hour_with_neither_fix_nor_ping_ends_a_hunt(double silentMinutes, int hunts)
    {
        _rig.Fly(0, 20);
        _rig.LateS = 60 * silentMinutes;
        _rig.Fly(20, 22, TimeSpan.FromMinutes(silentMinutes));

        Assert.Equal(hunts, _rig.Journals.Count);
        Assert.Equal(hunts == 2, _rig.Notices.Contains(new Warning.HuntTimedOut()));
    }

    [Fact]
    public void A_ping_that_comes_before_the_first_fix_does_not_revive_a_hunt_that_is_over()
    {
        _rig.Fly(0, 20);
        _rig.NowS = 2 * 3600;
        _rig.Take(new HuntInput.Beep(new(_rig.NowS, 700, 20, 0.1), Stream: 0));
        _rig.LateS = 2 * 3600;
        _rig.Fly(20, 30, TimeSpan.FromHours(2));

        Assert.Equal(
            [PingsBetween(0, 20), PingsBetween(20, 30)],
            _rig.Journals.Select(journal => journal.Rows.OfType<PingEntry>().Count()));
    }

    [Fact]
    public void A_device_that_wakes_up_elsewhere_the_next_day_begins_a_new_hunt_within_seconds()
    {
        _rig.Fly(0, 20);
        _rig.LateS = -100;
        _rig.Fly(120, 130, TimeSpan.FromDays(1));

        Assert.Equal(Start.Date.AddDays(1), _rig.Shown.Hunt!.Start.Date);
        Assert.Equal(20, _rig.Journals[0].Rows.OfType<FixEntry>().Count());
    }

    [Fact]
    public void New_hunts_in_one_second_get_names_of_their_own_and_nothing_of_the_last()
    {
        _rig.Fly(0, 20);
        _rig.Obey(HuntCommand.Mark);
        _rig.Obey(HuntCommand.Pause);
        _rig.Obey(HuntCommand.NewHunt);
        _rig.Obey(HuntCommand.NewHunt);

        Assert.Equal(
            [FirstName, "2026-05-10T140019Z", "2026-05-10T140019Z-2"], _rig.Journals.Select(journal => journal.Header.Name));
        Assert.Equal((false, 0, 0), (_rig.Shown.Paused, _rig.Shown.PingsReceived, _rig.Shown.Marks.Count));
        Assert.Contains(new RadioOrder.Release(), _rig.Effects);
    }

    [Fact]
    public void A_resumed_hunt_takes_no_beep_until_the_radio_expects_its_beacon()
    {
        var beacon = new HeardBeacon(1, 700, 20, PeriodS: 1, DurationS: 0.1, LastHeardS: 19);
        _rig.Fly(0, 20);
        _rig.Take(new HuntInput.RadioState(new(DeviceState.Working, "Radio ok"), new(20, null, [beacon], beacon)));
        _rig.Journals[0].Warnings = ["a row is damaged"];
        _rig.Restart();
        _rig.Fly(30, 40);
        _rig.Take(new HuntInput.Expecting());
        _rig.Fly(40, 50);

        Assert.Equal(beacon, Assert.Single(_rig.Effects.OfType<RadioOrder.Expect>()).Beacon);
        Assert.Equal(PingsBetween(0, 20) + PingsBetween(40, 50), _rig.Shown.PingsReceived);
        Assert.Equal([new Warning.JournalDamaged("a row is damaged")], _rig.Notices);
    }

    [Fact]
    public void Another_beacon_gets_a_new_hunt_with_the_track_under_its_earlier_beeps()
    {
        _rig.Fly(0, 100);
        _rig.Take(new HuntInput.BeaconChanged());
        _rig.Take(new HuntInput.Beep(new(10, 1500, 20, 0.1), Stream: 0));

        Assert.Equal((2, 1), (_rig.Journals.Count, _rig.Shown.PingsReceived));
        Assert.Equal(Flight.Fixes.Take(100), _rig.Journals[1].Rows.OfType<FixEntry>().Select(entry => entry.Fix));
    }

    [Fact]
    public void Whatever_times_the_GPS_gives_each_journal_runs_forward_and_a_steady_GPS_is_soon_followed()
    {
        double[] stepsS = [0, 0, 2, -2, 8, -8, 18, -18, 1800, -1800, DayS, -DayS, 9000 * DayS, -20_000 * DayS, 2_912_300 * DayS];
        for (var seed = 0; seed < 200; seed++)
        {
            var dice = new Random(seed);
            var rig = new EngineRig();
            for (var fromS = 0; fromS < 200;)
            {
                var toS = Math.Min(fromS + dice.Next(1, 80), 200);
                rig.Fly(fromS, toS, TimeSpan.FromSeconds(stepsS[dice.Next(stepsS.Length)]));
                fromS = toS;
                if (dice.Next(4) == 0)
                    rig.Restart();
                if (dice.Next(4) == 0)
                    rig.Obey(dice.GetItems([HuntCommand.Mark, HuntCommand.NewHunt, HuntCommand.TogglePause], 1)[0]);
            }

            rig.Fly(200, 280);
            Assert.True(rig.Shown.Position?.Place == Flight.Fixes[279].Place, $"seed {seed}");
            Assert.All(rig.Journals, journal =>
            {
                var times = journal.Rows.OfType<FixEntry>().Select(entry => entry.Time).ToList();
                Assert.Equal(times.Distinct().Order(), times);
            });
        }
    }

    private void Hear(double pitchHz)
    {
        var beacon = new HeardBeacon(1, pitchHz, 20, PeriodS: 1, DurationS: 0.1, LastHeardS: 19);
        _rig.Take(new HuntInput.RadioState(new(DeviceState.Working, "Radio ok"), new(20, null, [beacon], beacon)));
    }

    private static void AssertFound(Snapshot snapshot)
    {
        Assert.Equal(AnswerStatus.Fix, snapshot.Answer.Status);
        Assert.InRange(snapshot.Answer.Candidates[0].Place.DistanceM(World.Beacon), 0, 20);
    }
}
