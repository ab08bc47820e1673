using PiLocator.Core.Hunts;
using PiLocator.Core.Hunts.Beacons;
using PiLocator.Core.Signals;
using PiLocator.Core.Signals.Collars;
using PiLocator.Core.Tests.Signals;
using PiLocator.Simulation.Beacons;
using PiLocator.Simulation.Receivers;

namespace PiLocator.Core.Tests.Collars;

/// <summary>From samples to a table. Frequencies are counted from the band's centre.</summary>
public class CollarSearchTests
{
    private const double CentreHz = 150e6;

    private static readonly SignalFormat Band = new(SignalKind.Iq, 64_000, CentreHz);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Each_beep_comes_once_under_its_own_name_and_a_stranger_far_from_any_label_is_heard_too(bool isRecording)
    {
        List<Tone>[] sent = [Tag(-17_900, 30, 1.1), Tag(-15_300, 22, 1.4), Tag(-10_100, 45, 0.9), Tag(22_000, 25, 1.25)];

        var table = Hear([-20_000, -16_000, -12_000, 0], 60, sent.SelectMany(beeps => beeps), isRecording);

        Assert.Equal(["-20000", "-16000", "-12000", "0", null], table.Rows.Select(row => row.Listed?.Name));
        Assert.Null(table.Rows[3].Heard);
        foreach (var (row, beeps) in table.Rows.Where(row => row.Heard is not null).Zip(sent))
        {
            Assert.Equal(CentreHz + beeps[0].FrequencyHz, row.Heard!.FrequencyHz, 5.0);
            Assert.InRange(row.Heard.Pings, beeps.Count - 2, beeps.Count);
            Assert.Equal(60 / (beeps[1].MiddleS - beeps[0].MiddleS), row.Heard.PulsesPerMinute!.Value, 0.1);
        }
    }

    [Fact]
    public void A_strong_collars_image_on_a_silent_ones_label_is_not_taken_for_it()
    {
        var table = Hear([-10_000, 10_000], 50, [.. Tag(10_200, 55, 1.2), .. Tag(-10_200, 25, 1.2)]);

        Assert.Equal([false, true], table.Rows.Select(row => row.Heard is not null));
    }

    [Fact]
    public void A_weak_collar_that_begins_in_step_with_a_strong_one_loses_no_beep()
    {
        var weak = Tag(-10_200, 25, 1.201);

        var table = Hear([-10_000, 10_000], 60, [.. Tag(10_200, 55, 1.2), .. weak]);

        Assert.InRange(table.Rows[0].Heard!.Pings, weak.Count - 2, weak.Count);
    }

    [Fact]
    public void A_collar_too_faint_for_the_survey_is_found_where_the_others_show_that_it_must_be()
    {
        var table = Hear([-20_000, -7000, 11_000], 60, [.. Tag(-14_800, 30, 1.1), .. Tag(-1900, 30, 1.3), .. Tag(16_400, 10, 1)]);

        Assert.Equal(CentreHz + 16_400, table.Rows[2].Heard!.FrequencyHz, 20.0);
    }

    [Fact]
    public void One_that_drifts_out_of_its_channel_stays_one_transmitter()
    {
        var beeps = Scenes.Beeps(0, 30, 1, 299, 1, 0.02).ConvertAll(beep => beep.Tuned(-6000 + 14 * beep.MiddleS));

        var table = Hear([.. Enumerable.Range(-3, 7).Select(i => 6000 * i)], 300, beeps, isRecording: false);

        Assert.InRange(Assert.Single(table.Rows, row => row.Heard is not null).Heard!.Pings, beeps.Count - 6, beeps.Count);
    }

    [Fact]
    public void Noise_and_spurs_give_nothing() => Assert.All(
        Hear([-10_000, 0, 10_000], 90, [Tone.Steady(0, 40), Tone.Steady(10_300, 35), Tone.Steady(-25_000, 45)]).Rows,
        row => Assert.Null(row.Heard));

    [Theory]
    [InlineData(1.5, 0.75)]
    [InlineData(0.75, 1.5)]
    [InlineData(1.5, 1)]
    public void A_change_of_rate_is_flagged(double periodS, double laterPeriodS)
    {
        var table = Hear(
            [0], 130, [.. Scenes.Beeps(500, 28, 1, 61, periodS, 0.02), .. Scenes.Beeps(500, 28, 61, 129, laterPeriodS, 0.02)]);

        var heard = Assert.Single(table.Rows).Heard!;
        Assert.Equal(60 / periodS, heard.EarlierPulsesPerMinute!.Value, 1.0);
        Assert.Equal(60 / laterPeriodS, heard.PulsesPerMinute!.Value, 1.0);
    }

    private static List<Tone> Tag(double hz, double db, double periodS) => Scenes.Beeps(hz, db, 1, 49, periodS, 0.02);

    private static BeaconTable Hear(int[] labelsHz, double seconds, IEnumerable<Tone> tones, bool isRecording = true)
    {
        var list = new BeaconList([.. labelsHz.Select(hz => new ListedBeacon($"{hz}", CentreHz + hz))]);
        var settings = new HuntSettings().WithBeacons(list);
        var detector = BeepDetectors.Create(Band, settings.Detect with { Hurry = isRecording, IsRecording = isRecording });
        var beeps = new List<Beep>();
        foreach (var block in new Radio(Band, seconds, [.. tones], seed: 1).Blocks())
            detector.Push(block.Span, beeps);
        detector.Flush(beeps);
        return ListLogs.Describe(
            ListLogs.Numbered(beeps.Select(beep => beep.ToPing(DateTime.UnixEpoch)), list), settings, list.All);
    }
}
