using PiLocator.Core.Hunts;
using PiLocator.Core.Hunts.Beacons;
using PiLocator.Core.Location;
using PiLocator.Core.Signals.Collars;
using PiLocator.Core.Tests.Hunts;
using PiLocator.Core.Tracks;
using PiLocator.Simulation.Beacons;

namespace PiLocator.Core.Tests.Collars;

/// <summary>From pings to a table, live and after the event.</summary>
public class ListHuntTests
{
    private static readonly Herd Herd = new(EngineRig.World, Herd.ListOf(6), seed: 1);
    private static readonly Ping[] Pings = Herd.Pings();
    private static readonly HuntSettings Listed = new HuntSettings().WithBeacons(Herd.List);

    private readonly EngineRig _rig = new();

    public ListHuntTests() => _rig.Restart(Listed);

    [Fact]
    public void Every_beacon_is_placed_in_one_journal_which_gives_the_same_again()
    {
        Fly(0, 300);

        AssertTrue(Solved().Beacons!);
        AssertTrue(Logs.Review(Assert.Single(_rig.Journals)).Beacons!);
    }

    [Fact]
    public void After_a_restart_each_goes_on_under_whatever_number_the_detector_now_gives_it()
    {
        Fly(0, 140);
        _rig.Restart(Listed);
        Fly(160, 300, ping => ping with { TransmitterId = 8 - ping.TransmitterId, FrequencyHz = ping.FrequencyHz + 250 });

        var table = Solved().Beacons!;
        Assert.Single(_rig.Journals);
        AssertTrue(table);
        Assert.All(table.Rows.Where(row => row.Heard is not null), row => Assert.InRange(row.Answer.PingsUsed, 150, 500));
    }

    [Fact]
    public void Guidance_leads_to_the_nearest_that_is_not_done_unless_the_hunter_chooses_and_that_outlasts_a_restart()
    {
        Fly(0, 120);
        var table = Solved().Beacons!;
        var open = table.Rows.Where(row => row is { Listed: not null, IsDone: false, Answer.Candidates.Count: > 0 }).ToArray();
        Assert.Contains(table.Chosen, open);
        Assert.InRange(DistanceM(table.Chosen!), 0, 2 * open.Min(DistanceM));

        var other = table.Rows.First(row => row.Heard is not null && row != table.Chosen);
        _rig.Obey(new(CommandKind.Choose, other.Heard!.Id));
        Assert.Equal(other.Answer.Candidates, _rig.Shown.Answer.Candidates);
        Assert.Equal(table.Rows.Select(row => row.Heard), _rig.Shown.Beacons!.Rows.Select(row => row.Heard));

        _rig.Restart(Listed);
        Fly(125, 130);
        Assert.Equal(other.Label, _rig.Shown.Beacons!.Chosen!.Label);
        _rig.Obey(new(CommandKind.Choose));
        Assert.False(_rig.Shown.Beacons!.IsChosenByHunter);

        static double DistanceM(BeaconRow row) => row.Answer.Candidates[0].DistanceM!.Value;
    }

    [Fact]
    public void Guidance_does_not_leave_its_beacon_for_each_one_that_a_turn_passes()
    {
        var led = new List<(int AtS, BeaconRow? Left)>();
        BeaconRow? before = null;
        for (var second = 0; second < 300; second++)
        {
            Fly(second, second + 1);
            var table = _rig.Solved().Beacons!;
            if (table.Chosen?.Heard!.Id != before?.Heard!.Id)
                led.Add((second, table.Rows.FirstOrDefault(row => before is not null && row.Heard?.Id == before.Heard!.Id)));
            before = table.Chosen;
        }

        Assert.Contains(led, change => change.Left is { IsDone: true });
        Assert.DoesNotContain(led.Zip(led.Skip(1)), pair =>
            pair.Second.Left is { Listed: not null, IsDone: false, Answer.Candidates.Count: > 0 }
            && pair.Second.AtS - pair.First.AtS < 60);
    }

    [Fact]
    public void Guidance_turns_to_a_beacon_that_the_hunter_stays_beside()
    {
        Fly(0, 120);
        var table = Solved().Beacons!;
        var other = table.Rows.First(row => row is { Listed: not null, IsDone: false, Answer.Candidates.Count: > 0 }
            && row != table.Chosen);
        var place = other.Answer.Candidates[0].Place;

        var led = new List<string>();
        for (_rig.NowS = 130; _rig.NowS < 200; _rig.NowS++)
        {
            _rig.Send(new(EngineRig.Start.AddSeconds(_rig.NowS), place.Latitude + 1e-7 * _rig.NowS, place.Longitude));
            led.Add(_rig.Shown.Beacons!.Chosen!.Label);
        }

        Assert.InRange(led.IndexOf(other.Label), 55, 65);
    }

    [Fact]
    public void Pooled_hunts_warn_of_shifted_names_whichever_of_them_is_in_doubt()
    {
        var settings = EvenlySpaced();
        var deaf = new Observations(EngineRig.Flight.Fixes, []);
        var inDoubt = deaf with { Pings = Pings[..100] };

        var alone = ListLogs.Locate([inDoubt], settings).Table;
        var second = ListLogs.Locate([deaf, inDoubt], settings).Table;

        Assert.NotNull(alone.RivalErrorHz);
        Assert.Equal((alone.RivalErrorHz, alone.ReceiverErrorHz), (second.RivalErrorHz, second.ReceiverErrorHz));
    }

    [Fact]
    public void A_live_hunt_warns_while_its_names_would_fit_as_well_one_label_along()
    {
        _rig.Restart(EvenlySpaced());

        Fly(0, 60);

        var shift = Assert.Single(_rig.Shown.Warnings.OfType<Warning.NamesMayBeShifted>());
        Assert.Equal(10_000, Math.Abs(shift.ReceiverErrorHz - _rig.Shown.Beacons!.ReceiverErrorHz!.Value), 2000.0);
    }

    [Fact]
    public void A_stranger_that_is_added_to_the_list_keeps_its_pings_and_dropping_the_list_begins_a_new_hunt()
    {
        Fly(0, 60);
        var stranger = _rig.Shown.Beacons!.Rows[^1];
        var labelHz = stranger.FrequencyHz - _rig.Shown.Beacons!.ReceiverErrorHz!.Value;

        _rig.Take(new HuntInput.Settings(Listed.WithBeacons(new([.. Herd.List.All, new("Elk", labelHz), new("Far", 151e6)]))));
        Assert.Equal(stranger.Heard, _rig.Shown.Beacons!.Rows.Single(row => row.Label == "Elk").Heard);
        Assert.Single(_rig.Journals);

        _rig.Take(new HuntInput.Settings(new()));
        Assert.Equal(2, _rig.Journals.Count);
        Assert.Null(_rig.Shown.Beacons);
    }

    [Fact]
    public void A_log_whose_clock_is_a_minute_out_is_put_right_once_for_all()
    {
        var late = Array.ConvertAll(Pings, ping => ping with { Time = ping.Time.AddSeconds(60) });

        var (table, common) =
            ListLogs.Locate(new("track", EngineRig.Flight.Fixes), new Named<IReadOnlyList<Ping>>("log", late), Listed);

        Assert.Equal(-60, common.OffsetS!.Value, 0.5);
        AssertTrue(table);
    }

    [Fact]
    public void The_log_of_a_mirrored_band_is_refused_but_one_loud_beacon_that_looks_mirrored_is_outvoted()
    {
        var oddId = Pings[0].TransmitterId;
        var oddHz = Pings[0].FrequencyHz;
        var oneOdd = Array.ConvertAll(Pings, ping => ping.TransmitterId == oddId
            ? Mirrored(ping, oddHz) with { SnrDb = 40 }
            : ping with { SnrDb = Math.Min(ping.SnrDb!.Value, 15) });
        var allOdd = Array.ConvertAll(Pings, ping => Mirrored(ping, Herd.List.MiddleHz));

        Assert.Contains("mirrored", Assert.Throws<InputException>(() => Locate(allOdd)).Message);
        var (table, common) = Locate(oneOdd);
        Assert.Equal(Sideband.Lower, common.Solution.Receivers[0]!.Sideband);
        Assert.All(table.Rows.Where(row => row.Heard is not null && row.Heard.Id != oddId),
            row => Assert.InRange(row.Answer.Candidates[0].RadiiTo(Herd.PlaceOf(row.Listed)!.Value), 0, 1.5));

        static Ping Mirrored(Ping ping, double aboutHz) => ping with { FrequencyHz = 2 * aboutHz - ping.FrequencyHz };

        static SolvedList Locate(Ping[] pings) =>
            ListLogs.Locate(new("track", EngineRig.Flight.Fixes), new Named<IReadOnlyList<Ping>>("log", pings), Listed);
    }

    [Fact]
    public void Missed_beeps_are_no_change_of_rate_but_a_rate_that_is_not_as_listed_is_flagged()
    {
        var random = new Random(1);
        var pings = Enumerable.Range(0, 3000).Where(_ => random.NextDouble() > 0.3)
            .Select(n => new Ping(EngineRig.Start.AddSeconds(0.75 * n), 150e6, 20, 0.02) { TransmitterId = 1 });
        var list = new BeaconList([new("doe", 150e6, 40)]);

        var row = ListLogs.Describe([.. pings], new HuntSettings().WithBeacons(list), list.All).Rows[0];

        Assert.Equal(80, row.Heard!.PulsesPerMinute!.Value, 0.01);
        Assert.Equal((false, true), (row.RateHasChanged, row.RateIsNotAsListed));
    }

    [Fact]
    public void Each_keeps_its_own_minutes_of_the_shared_track_through_hours_over_others()
    {
        var track = new WorkingSet();
        WorkingSet[] kept = [track.Branch(), track.Branch()];
        for (var second = 0; second < 3 * 3600; second++)
        {
            var time = EngineRig.Start.AddSeconds(second);
            track.Add(EngineRig.Flight.Fixes[second % 240] with { Time = time });
            kept[second < 300 ? 0 : 1].Add(new Ping(time, 0));
        }

        var early = kept[0].Observe();
        Assert.Equal(300, early.Pings.Count);
        Assert.Equal(early.Pings.Select(ping => ping.Time), early.Fixes.Take(300).Select(fix => fix.Time));
        Assert.All(kept, each => Assert.InRange(each.Observe().Fixes.Count, 300, 60 * WorkingSet.MostMinutes));
    }

    /// <summary>A list that reaches far past the herd on both sides, so its ends do not settle the names.</summary>
    private static HuntSettings EvenlySpaced()
    {
        var firstHz = Herd.List.All[0].FrequencyHz;
        var evenlySpaced = Enumerable.Range(-15, 31).Select(i => new ListedBeacon($"Elk {i}", firstHz + 10_000 * i));
        return new HuntSettings().WithBeacons(new([.. evenlySpaced]));
    }

    private static void AssertTrue(BeaconTable table)
    {
        Assert.Equal(Herd.Collars.Select(collar => collar.Listed), table.Rows.Select(row => row.Listed));
        foreach (var (row, collar) in table.Rows.Zip(Herd.Collars))
        {
            Assert.Equal(collar.Dies, row.RateHasChanged);
            if (collar.Place is { } place)
                Assert.InRange(Assert.Single(row.Answer.Candidates).RadiiTo(place), 0, 1.5);
            else
                Assert.Equal(Reasons.NotHeard, row.Answer.Reason);
        }
    }

    private void Fly(double fromS, double toS, Func<Ping, Ping>? change = null)
    {
        HuntEntry[] entries =
            [.. EngineRig.Flight.Fixes.Select(fix => new FixEntry(fix)), .. Pings.Select(ping => new PingEntry(ping))];
        foreach (var entry in entries.OrderBy(entry => entry.Time))
        {
            var nowS = (entry.Time - EngineRig.Start).TotalSeconds;
            if (nowS < fromS || nowS >= toS)
                continue;

            _rig.NowS = nowS;
            if (entry is FixEntry { Fix: GpsFix fix })
                _rig.Send(fix);
            else if (entry is PingEntry { Ping: var sent } && (change?.Invoke(sent) ?? sent) is var ping)
                _rig.Take(new HuntInput.Beep(AsBeep(ping, nowS), Stream: 0));
        }
    }

    private static TimedBeep AsBeep(Ping ping, double nowS) =>
        new(nowS, ping.FrequencyHz, ping.SnrDb, ping.DurationS) { SigmaHz = ping.SigmaHz, TransmitterId = ping.TransmitterId };

    /// <summary>A solve for each.</summary>
    private Snapshot Solved() => Herd.Collars.Select(_ => _rig.Solved()).ToArray()[^1];
}
