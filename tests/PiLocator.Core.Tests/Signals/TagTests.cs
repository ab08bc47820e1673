using System.Numerics;
using MathNet.Numerics.Distributions;
using PiLocator.Core.Signals;
using PiLocator.Simulation.Beacons;
using static PiLocator.Core.Tests.Signals.Scenes;

namespace PiLocator.Core.Tests.Signals;

/// <summary>Pulses as wildlife tags send them.</summary>
public class TagTests
{
    private const double LengthS = 0.02, Seconds = 90;

    [Theory]
    [InlineData(2, 1.333)]
    [InlineData(1.5, 0.75)]
    [InlineData(0.75, 1.5)]
    [InlineData(1.333, 2)]
    public void A_collar_that_changes_its_rate_stays_one_beacon_and_loses_no_beep(double beforeS, double afterS)
    {
        var sent = Spaced(24, (_, timeS) => timeS < 30 ? beforeS : afterS);

        var (beeps, status) = Hearing.Of(Audio, [Samples(Audio, Seconds, sent)], new());

        beeps.Against(sent).Holds(found: 1);
        Assert.Equal(afterS, Assert.Single(status.Beacons).PeriodS, tolerance: 0.02);
    }

    [Theory]
    [InlineData(16, 0.07)]
    [InlineData(25, 0.02)]
    [InlineData(25, 0.2)]
    public void Data_in_the_spacing_costs_hardly_a_beep(double db, double spreadS)
    {
        var random = new Random(1);
        var sent = Spaced(db, (_, _) => 1.3 + random.Between(-spreadS, spreadS));

        var (beeps, status) = Hear(Audio, Seconds, sent);

        beeps.Against(sent).Holds(found: 0.9, mostFalse: 1);
        Assert.Equal(LengthS, Assert.Single(status.Beacons).DurationS, tolerance: 0.002);
    }

    [Theory]
    [InlineData(4, 0.5, 12.3)]
    [InlineData(8, 1, 30.4)]
    [InlineData(2, 0.35, 1.65)]
    public void Bursts_are_one_beacon(int count, double withinS, double betweenS)
    {
        var sent = Spaced(24, (number, _) => (number + 1) % count == 0 ? betweenS : withinS);

        var (beeps, status) = Hear(Audio, Seconds, sent);

        beeps.Against(sent).Holds(found: 0.9);
        Assert.Single(status.Beacons);
    }

    [Fact]
    public void Another_tag_close_by_in_frequency_gives_no_beeps_between()
    {
        var ours = Spaced(24, (_, _) => 1.5);
        var other = Beeps(1020, 24, 20.3, Seconds, periodS: 1.13, LengthS);

        Hear(Audio, Seconds, [.. ours, .. other]).Beeps.Against(ours).Holds(found: 0.9);
    }

    /// <summary>A crystal that starts 120 Hz off and settles.</summary>
    [Fact]
    public void A_chirp_costs_little_once_it_is_learnt_and_its_sigmas_hold()
    {
        const double Db = 24, SettlingS = 0.3 * LengthS, OffsetHz = 1500;
        const int Count = 200;
        var random = new Random(1);
        var rate = (int)Iq.RateHz;
        var samples = Normal.Samples(random, 0, 1).Take(2 * Count * rate).Select(value => (float)value / 100).ToArray();
        var amplitude = Math.Sqrt(2 * Math.Pow(10, Db / 10) / (LengthS * rate)) / 100;
        for (var second = 0; second < Count; second++)
        {
            var first = second * rate + rate / 2 + random.Next(16);
            var cycles = random.NextDouble();
            for (var i = 0; i < LengthS * rate; i++)
            {
                cycles += (OffsetHz + 120 * Math.Exp(-i / (SettlingS * rate))) / rate;
                var wave = Complex.FromPolarCoordinates(amplitude, Math.Tau * cycles);
                samples[2 * (first + i)] += (float)wave.Real;
                samples[2 * (first + i) + 1] += (float)wave.Imaginary;
            }
        }

        var beeps = Hear(Iq, samples).Beeps.Skip(20).ToList();

        var meanHz = beeps.Average(beep => beep.FrequencyHz);
        Assert.Equal(Count - 20, beeps.Count);
        Assert.InRange(Rms(beep => (beep.FrequencyHz - meanHz) / BoundHz(Db, LengthS)), 0.9, 1.35);
        Assert.InRange(Rms(beep => (beep.FrequencyHz - meanHz) / beep.SigmaHz!.Value), 0.7, 1.2);

        double Rms(Func<Beep, double> error) => Math.Sqrt(beeps.Average(beep => Math.Pow(error(beep), 2)));
    }

    [Fact]
    public void Beeps_ten_seconds_apart_are_said_to_be_so()
    {
        var status = Hear(Audio, 150, Beeps(900, 28, 1, 150, periodS: 10, lengthS: 0.2), new() { IsRecording = true }).Status;

        Assert.True(status.Followed is { IsPulsed: false } or { PeriodS: > 9.9 and < 10.1 }, $"{status.Followed}");
    }

    /// <param name="gapS">From a beep's number and time to the time until the next.</param>
    private static List<Tone> Spaced(double db, Func<int, double, double> gapS)
    {
        var beeps = new List<Tone>();
        for (var timeS = 0.7; timeS < Seconds - 1; timeS += gapS(beeps.Count - 1, timeS))
            beeps.Add(new Tone(timeS, LengthS, 900 + 20 * Math.Sin(timeS / 10)).WithSnr(db));
        return beeps;
    }
}
