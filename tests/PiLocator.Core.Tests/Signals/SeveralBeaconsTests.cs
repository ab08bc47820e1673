using PiLocator.Core.Hunts;
using PiLocator.Core.Signals;
using PiLocator.Simulation.Beacons;
using static PiLocator.Core.Tests.Signals.Scenes;

namespace PiLocator.Core.Tests.Signals;

public class SeveralBeaconsTests
{
    private static readonly List<Tone> Ours = Beeps(1000, 16, 1, 40);

    [Theory]
    [InlineData(-4000, 1.0, 50)]
    [InlineData(1600, 1.03, 30)]
    [InlineData(1150, 1.31, 25)]
    public void A_louder_newcomer_is_listed_and_not_followed_even_when_ours_falls_silent(double hz, double periodS, double db)
    {
        var (beeps, status) = Hear(Iq, 80, [.. Ours, .. Beeps(hz, db, 15.4, 80, periodS)]);

        beeps.Against(Ours).Holds(found: 0.9);
        Assert.Equal([1000, hz], status.Beacons.Select(beacon => Math.Round(beacon.FrequencyHz / 10) * 10));
        Assert.Equal(1, status.Followed!.Id);
    }

    [Fact]
    public void The_hunter_chooses_another_and_gets_its_earlier_beeps_too()
    {
        var other = Beeps(-2000, 25, 8.4, 40, periodS: 1.2);
        var samples = Samples(Iq, 40, [.. Ours, .. other]);
        var detector = BeepDetectors.Create(Iq, new());
        var before = new List<Beep>();
        var after = new List<Beep>();
        detector.Push(samples.Between(Iq, 0, 20), before);

        Assert.False(detector.Choose(3));
        Assert.True(detector.Choose(null));
        detector.Push(samples.Between(Iq, 20, 40), after);
        detector.Flush(after);

        Assert.Empty(before.Against(Ours).False);
        after.Against(other).Holds(found: 1);
    }

    [Fact]
    public void Going_back_to_a_beacon_gives_none_of_its_beeps_twice()
    {
        var samples = Samples(Iq, 40, [.. Ours, .. Beeps(-2000, 25, 8.4, 40, 1.2)]);
        var detector = BeepDetectors.Create(Iq, new());
        var ours = new List<Beep>();
        detector.Push(samples.Between(Iq, 0, 20), ours);
        detector.Choose(2);
        detector.Push(samples.Between(Iq, 20, 30), []);
        detector.Choose(1);
        detector.Push(samples.Between(Iq, 30, 40), ours);
        detector.Flush(ours);

        ours.Against(Ours).Holds(found: 0.9);
        Assert.All(ours.Zip(ours.Skip(1)), pair => Assert.True(pair.Second.TimeS > pair.First.TimeS + 0.5));
    }

    [Fact]
    public void A_stated_pitch_picks_the_beacon()
    {
        var hearing = Hear(Iq, 40, [.. Ours, .. Beeps(-2000, 30, 0.5, 40, periodS: 0.6)], new() { PitchHz = 1100 });

        hearing.Beeps.Against(Ours).Holds(found: 0.97);
        Assert.Equal(2, hearing.Status.Beacons.Count);
    }

    [Fact]
    public void In_audio_the_stronger_of_two_is_followed()
    {
        var stronger = Beeps(2000, 30, 1.4, 40, periodS: 1.1);

        var (beeps, status) = Hear(Audio, 40, [.. Ours, .. stronger]);

        beeps.Against(stronger).Holds(found: 1);
        Assert.Null(status.HeardHz);
    }

    [Theory]
    [InlineData(1000, -6000, false, false)]
    [InlineData(1000, -6000, true, false)]
    [InlineData(1000, -1800, true, true)]
    [InlineData(5000, -7000, false, true)]
    public void In_iq_the_nearest_is_followed_though_it_is_weaker_and_slower(
        double oursHz, double otherHz, bool isRecording, bool isUnsure)
    {
        var ours = Beeps(oursHz, 20, 1, 40, periodS: 3);

        var (beeps, status) = Hear(Iq, 40, [.. ours, .. Beeps(otherHz, 30, 0.4, 40, 0.7)], new() { IsRecording = isRecording });

        beeps.Against(ours).Holds(found: 1);
        Assert.Equal(Iq.CenterHz + oursHz, status.HeardHz!.Value, tolerance: 5);
        Assert.Equal(isUnsure, SignalWarnings.OfChoice(status) is Warning.UnsureChoice);
    }

    [Fact]
    public void After_a_reconnection_only_the_same_beacon_is_taken()
    {
        var resumed = new HeardBeacon(Id: 4, FrequencyHz: 1120, SnrDb: 16, PeriodS: 1.001, DurationS: 0.1, LastHeardS: -10);

        var hearing = Hear(Iq, 40, [.. Ours, .. Beeps(-2000, 30, 0.5, 40)], new() { Resume = resumed });

        hearing.Beeps.Against(Ours).Holds(found: 0.97);
        Assert.Equal([4, 5], hearing.Status.Beacons.Select(beacon => beacon.Id));
    }

    [Fact]
    public void A_very_loud_beacon_with_an_image_is_one_beacon()
    {
        var loud = Flight(120).IqBeeps().At(70);

        var (beeps, status) =
            Hear(Iq, 120, [.. loud, .. loud.Select(beep => beep with { FrequencyHz = -beep.FrequencyHz }).At(35)]);

        beeps.Against(loud).Holds(found: 1);
        Assert.Single(status.Beacons);
    }

    [Fact]
    public void A_sensor_that_repeats_itself_three_times_does_not_take_the_beacons_place()
    {
        var late = Beeps(1000, 16, 10, 40);

        var (beeps, status) = Hear(Iq, 40, [.. late, .. Beeps(-3000, 40, 1, 2.2, periodS: 0.4)]);

        beeps.Against(late).Holds(found: 0.96);
        Assert.Single(status.Beacons);
    }

    [Fact]
    public void A_strong_beacon_is_found_in_eight_seconds_and_then_given_within_a_second()
    {
        var samples = Samples(Iq, 20, Beeps(1000, 28, 1, 20));
        var detector = BeepDetectors.Create(Iq, new());
        var beeps = new List<Beep>();

        detector.Push(samples.Between(Iq, 0, 8), beeps);
        Assert.Equal(1, beeps[0].TimeS, tolerance: 0.01);
        detector.Push(samples.Between(Iq, 8, 16.1), beeps);
        Assert.Equal(15, beeps.Count);
    }

    [Fact]
    public void Following_allocates_nothing_once_the_history_is_full()
    {
        var samples = Samples(Audio, 340, Beeps(700, 20, 1, 340));
        var detector = BeepDetectors.Create(Audio, new() { Hurry = true });
        var beeps = new List<Beep>(400);
        detector.Push(samples.Between(Audio, 0, 300), beeps);

        var before = GC.GetAllocatedBytesForCurrentThread();
        detector.Push(samples.Between(Audio, 300, 340), beeps);

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.InRange(beeps.Count, 337, 339);
    }
}
