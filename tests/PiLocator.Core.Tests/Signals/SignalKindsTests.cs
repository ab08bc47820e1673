using PiLocator.Core.Location;
using PiLocator.Core.Signals;
using PiLocator.Core.Signals.Band;
using PiLocator.Simulation;
using PiLocator.Simulation.Beacons;
using PiLocator.Simulation.Receivers;
using static PiLocator.Core.Tests.Signals.Scenes;

namespace PiLocator.Core.Tests.Signals;

/// <summary>Lines and spectra, among a dongle's spurs or a receiver's whistle and hum, with nothing told of them.</summary>
public class SignalKindsTests
{
    private const double Seconds = 120, IqRateHz = 24_000, ShortestFrameS = 0.5;

    [Theory]
    [InlineData("Carrier", true, 5, "a steady carrier", 0.5)]
    [InlineData("Carrier", false, 15, "a steady carrier", 0.3)]
    [InlineData("Morse", true, 20, "a keyed carrier", 0.5)]
    [InlineData("Morse", false, 35, "a keyed carrier", 0.5)]
    [InlineData("Homer", true, 28, "a swept-tone homer", 0.3)]
    [InlineData("Fm", true, 32, "FM", 0.5)]
    [InlineData("Rtty", false, 28, "2FSK, 42", 1)]
    [InlineData("Fsk", true, 30, "4FSK, 2", 1.2)]
    public void One_transmitter_is_named_and_measured_within_its_sigmas(
        string sending, bool isIq, double snrDb, string description, double mostErrorHz)
    {
        var hunt = Hunt(Enum.Parse<Sending>(sending));

        var (beeps, status) = HearAlong(hunt, isIq ? hunt.Iq(snrDb, IqRateHz) : hunt.Audio(snrDb, 8000));

        Assert.StartsWith(description, Assert.Single(status.Beacons).Description, StringComparison.Ordinal);

        // A spectrum's zero is its own.
        var late = beeps.Where(beep => beep.TimeS < Seconds - 3).ToList();
        var offsetsHz = late.ConvertAll(beep => beep.FrequencyHz - ShiftHz(hunt, beep.TimeS));
        var zeroHz = offsetsHz.Order().ElementAt(late.Count / 2);
        Assert.InRange(late.Count, 60, Seconds / ShortestFrameS);
        Assert.InRange(Math.Sqrt(offsetsHz.Average(hz => Math.Pow(hz - zeroHz, 2))), 0, mostErrorHz);
        Assert.InRange(late.Zip(offsetsHz, (beep, hz) => Math.Abs(hz - zeroHz) / beep.SigmaHz!.Value).Average(), 0.3, 1.3);
    }

    [Theory]
    [InlineData("Morse")]
    [InlineData("Homer")]
    [InlineData("Fm")]
    [InlineData("Rtty")]
    [InlineData("Fsk")]
    public void Live_no_sideband_or_tone_is_given_as_a_ping_or_listed(string sending)
    {
        var hunt = Hunt(Enum.Parse<Sending>(sending));
        var radio = hunt.Iq(32, IqRateHz);
        var detector = BeepDetectors.Create(radio.Format, new());
        var beeps = new List<Beep>();
        foreach (var fix in hunt.Observe().Fixes.Where(fix => fix.Time >= hunt.Scene.Start))
        {
            var timeS = (fix.Time - hunt.Scene.Start).TotalSeconds;
            detector.AddFix(timeS, fix);
            detector.Push(radio.Samples(Math.Max(timeS - detector.Status.TimeS, 0)), beeps);
        }

        var offsetsHz = beeps.Select(beep => beep.FrequencyHz - ShiftHz(hunt, beep.TimeS)).ToList();
        Assert.NotNull(Assert.Single(detector.Status.Beacons).Description);
        Assert.InRange(beeps.Count, 60, 3 * Seconds);
        Assert.InRange(offsetsHz.Max() - offsetsHz.Min(), 0, 10);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Spurs_that_drift_give_no_pings_along_a_track(bool isIq)
    {
        var hunt = Hunt(Sending.Pulses);
        Tone[] spurs = [new(0, 4 * Seconds, 900, 0.3, 40), new(0, 4 * Seconds, 2600, -0.05, 14)];

        var (beeps, status) = HearAlong(hunt, isIq ? hunt.Iq(null, IqRateHz, spurs) : hunt.Audio(null, 8000, spurs));

        Assert.Empty(beeps);
        Assert.Empty(status.Beacons);
        Assert.Null(status.PassedOver);
        Assert.Contains(status.Unproven, signal => Math.Abs(signal.FrequencyHz - 935) < 3);
    }

    [Fact]
    public void Nor_does_a_keyed_signal_whose_pitch_stands_still()
    {
        var hunt = Hunt(Sending.Pulses);

        var (beeps, status) = HearAlong(hunt, hunt.Iq(null, IqRateHz, Beeps(900, 30, 1, Seconds, periodS: 2.3, lengthS: 1.7)));

        Assert.Empty(beeps);
        Assert.Equal("a keyed carrier", status.PassedOver!.Description);
    }

    [Fact]
    public void A_carrier_that_crosses_a_stronger_spur_is_not_captured()
    {
        var hunt = Hunt(Sending.Carrier);
        var spur = Tone.Steady(hunt.IqBeeps().Average(beep => beep.FrequencyHz), 35);

        var (beeps, _) = HearAlong(hunt, hunt.Iq(15, IqRateHz, [spur]));

        var right = beeps.Count(beep => Math.Abs(beep.FrequencyHz - hunt.Scene.MistuningHz - ShiftHz(hunt, beep.TimeS)) < 2);
        Assert.InRange(right, Math.Max(80, 0.95 * beeps.Count), Seconds / ShortestFrameS);
    }

    [Fact]
    public void With_no_track_a_steady_carrier_gives_pings_only_when_it_is_asked_for()
    {
        var hunt = Hunt(Sending.Carrier);

        var unasked = HearAlone(new());
        var asked = HearAlone(new() { PitchHz = hunt.Scene.PitchHz });

        Assert.Empty(unasked.Beeps);
        Assert.Equal(hunt.Scene.PitchHz, unasked.Status.PassedOver!.FrequencyHz, tolerance: 100);
        Assert.InRange(asked.Beeps.Count, 120, Seconds / ShortestFrameS);

        Hearing HearAlone(DetectOptions options) => Hearing.Of(Audio, hunt.Audio(15, Audio.RateHz).Blocks(), options);
    }

    [Fact]
    public void A_whistle_at_the_pitch_does_not_displace_a_beeper_that_begins_late()
    {
        var sent = Beeps(700, 20, 60, 90);
        var samples = Samples(Audio, 90, [Tone.Steady(850, 40), .. sent]);

        Hearing.Of(Audio, [samples], new() { PitchHz = 800 }).Beeps.Against(sent).Holds(found: 0.95);
    }

    [Fact]
    public void Asking_for_pulses_leaves_a_carrier_alone()
    {
        var hunt = Hunt(Sending.Carrier);

        Assert.Empty(HearAlong(hunt, hunt.Iq(15, IqRateHz), new() { Signal = Waveform.Pulses }).Beeps);
    }

    [Fact]
    public void A_line_is_taken_up_again_under_its_number()
    {
        var hunt = Hunt(Sending.Morse);
        var earlier = new HeardBeacon(7, hunt.Scene.PitchHz, 20, PeriodS: 0.7, DurationS: 0.7, LastHeardS: -5);

        var (beeps, _) = Hear(Audio, hunt.Audio(20, Audio.RateHz).Samples(30), new() { Resume = earlier });

        Assert.InRange(beeps.Count, 25, 45);
        Assert.All(beeps, beep => Assert.Equal(7, beep.TransmitterId));
    }

    [Fact]
    public void A_line_is_kept_through_a_long_silence_with_one_blip_in_it()
    {
        Tone[] sent = [.. Beeps(900, 35, 1, 40, periodS: 2.3, lengthS: 1.7), new(330, 1.5, 900, 0, 35),
            .. Beeps(900, 35, 410, 430, periodS: 2.3, lengthS: 1.7)];

        var (beeps, _) = Hear(Audio, Samples(Audio, 430, sent), new() { Signal = Waveform.Line, IsRecording = true });

        Assert.InRange(beeps.Count(beep => beep.TimeS > 400), 10, 40);
    }

    [Theory]
    [InlineData(1.01)]
    [InlineData(0.498)]
    public void A_melody_in_step_with_the_frames_gives_no_slow_error(double cycleInFrames)
    {
        const int Run = 15;
        const double SweepHzPerS = 3;
        double[] notesHz = [523, 659, 784, 1047, 880];
        var cycleS = cycleInFrames * FramedEmission.FrameBlocks * new BandPlan(Iq, new()).BlockS;
        var samples = Samples(Iq, 80, []);
        var amplitude = Math.Sqrt(2 * samples.Average(value => value * value) * Math.Pow(10, 4.2) / Iq.RateHz);
        var tone = 0.0;
        var cycles = 0.0;
        for (var i = 0; i < samples.Length / 2; i++)
        {
            tone += notesHz[(int)(i / Iq.RateHz / cycleS * notesHz.Length) % notesHz.Length] / Iq.RateHz;
            cycles += (SweepHzPerS * i / Iq.RateHz + 2500 * double.SinPi(2 * tone)) / Iq.RateHz;
            samples[2 * i] += (float)(amplitude * double.CosPi(2 * cycles));
            samples[2 * i + 1] += (float)(amplitude * double.SinPi(2 * cycles));
        }

        var (beeps, _) = Hear(Iq, samples, new() { Signal = Waveform.Spectrum, IsRecording = true });

        // The mean of a run must be as good as its pings' sigmas promise.
        var zeroHz = beeps.Average(OffsetHz);
        var errors = beeps.Chunk(Run).Where(run => run.Length == Run)
            .Select(run => run.Sum(beep => (OffsetHz(beep) - zeroHz) / beep.SigmaHz!.Value) / Math.Sqrt(Run))
            .ToList();
        Assert.InRange(errors.Count, 5, 10);
        Assert.InRange(Math.Sqrt(errors.Average(error => error * error)), 0, 1.5);

        static double OffsetHz(Beep beep) => beep.FrequencyHz - SweepHzPerS * beep.TimeS;
    }

    [Fact]
    public void A_loud_broad_signal_is_called_unusable_and_not_silence()
    {
        var random = new Random(1);
        var noise = Enumerable.Range(0, 40_000)
            .Select(_ => new Tone(random.Between(0, 20), 0.02, random.Between(1000, 4000), 0, 35));

        var status = Hear(Iq, 20, noise).Status;

        Assert.Equal(ReasonKind.UnusableSignal, Reasons.Of(status.PassedOver!).Kind);
    }

    [Fact]
    public void So_are_packets_that_are_wider_than_the_band()
    {
        var samples = Samples(Iq, 30, []);
        for (var i = 0; i < samples.Length; i++)
            samples[i] *= i / 2 / Iq.RateHz % 7 > 5.5 ? 5 : 1;

        var (beeps, status) = Hear(Iq, samples);

        Assert.Empty(beeps);
        Assert.Equal(ReasonKind.UnusableSignal, Reasons.Of(status.PassedOver!).Kind);
    }

    private static SimulatedHunt Hunt(Sending sending) =>
        new(new() { DurationS = Seconds, Sending = sending, Oscillator = new(0, 0) }, seed: 1);

    private static Hearing HearAlong(SimulatedHunt hunt, Radio radio, DetectOptions? options = null) =>
        Hearing.Of(radio.Format, radio.Blocks(), options ?? new(), hunt.Observe().Fixes, hunt.Scene.Start);

    private static double ShiftHz(SimulatedHunt hunt, double timeS)
    {
        var (position, velocity) = hunt.Trajectory.At(timeS);
        return Doppler.ShiftHz(hunt.Scene.CarrierHz, position, velocity, default);
    }
}
