using PiLocator.Devices.Radios;
using PiLocator.Devices.Tests.Rigs;
using PiLocator.Simulation.Beacons;

namespace PiLocator.Devices.Tests.Firmware;

public sealed class FirmwareTests
{
    [Fact]
    public async Task It_compiles_without_a_warning_of_ours() =>
        Assert.DoesNotContain((await SimulatedNano.Warnings).Split('\n'), line =>
            line.Contains("warning") && !line.StartsWith("/usr/", StringComparison.Ordinal));

    [Fact]
    public async Task Faint_beeps_among_hum_a_whistle_and_clicks_are_measured_near_the_bound()
    {
        Tone[] sent = [.. Enumerable.Range(0, 16).Select(i => new Tone(1 + 0.41 * i, 0.1, 640 + 9.3 * i).WithSnr(22))];

        var beeps = (await HearAsync([.. sent, Tone.Steady(60, 29), Tone.Steady(1800, 32)])).OfType<CountedBeep>().ToList();

        // The Cramér-Rao bound at 22 dB is 0.31 Hz; counting whole crossings cannot get below 2.
        Assert.InRange(beeps.Count, 15, 16);
        var errorsHz = beeps.Select(
            beep => beep.FrequencyHz - sent.Single(tone => Math.Abs(tone.MiddleS - beep.MiddleS!.Value) < 0.02).FrequencyHz);
        Assert.InRange(Math.Sqrt(errorsHz.Average(error => error * error)), 0.1, 0.6);
        Assert.Equal(22, beeps.Average(beep => beep.SnrDb!.Value), 1.5);
    }

    [Fact]
    public async Task Any_pitch_and_length_is_measured_and_timed()
    {
        Tone[] sent =
            [new(1, 0.1, 310), new(1.4, 0.05, 2480), new(2.1, 0.5, 1000.3), new(2.8, 0.1, 2001.5), new(3.1, 0.03, 1531)];

        var beeps = (await HearAsync([.. sent.Select(tone => tone.WithSnr(42))])).OfType<CountedBeep>().ToList();

        Assert.Equal(sent.Length, beeps.Count);
        Assert.All(sent.Zip(beeps), pair =>
        {
            var (tone, beep) = pair;
            Assert.Equal(tone.FrequencyHz, beep.FrequencyHz, 0.025 / tone.LengthS);
            Assert.Equal(tone.MiddleS, beep.MiddleS!.Value, 0.003);
            Assert.Equal(tone.LengthS, beep.DurationS!.Value, 0.005);
            Assert.InRange(beep.SentS!.Value - tone.EndS, 0, 0.2);
        });
    }

    [Fact]
    public async Task A_carrier_that_comes_on_is_no_beep_and_hides_none()
    {
        var reports = await HearAsync([new(11, 20, 1500, 0, 38), new Tone(3.5, 0.1, 700).WithSnr(30)], seconds: 4);

        Assert.Equal(700, Assert.Single(reports.OfType<CountedBeep>()).FrequencyHz, 0.6);
    }

    [Fact]
    public async Task Noise_alone_gives_its_level_each_second_and_no_beep()
    {
        // Uniform within 0.1 of the circuit's 0.52 V: a variance of 0.052² / 3, over 4 kHz, against 0.55².
        var random = new Random(1);
        var run = await SimulatedNano.HearAsync(
            Enumerable.Range(0, 34_000).Select(_ => (float)(0.2 * random.NextDouble() - 0.1)));

        var levels = (await ReadAsync(run)).Select(Assert.IsType<RadioHealth>).ToList();

        Assert.Equal(4, levels.Count);
        Assert.All(levels, health => Assert.Equal(-61.3, health.NoiseFloorDb!.Value, 0.7));
        Assert.All(levels, health => Assert.Null(health.Warning));
    }

    [Fact]
    public async Task Clipping_is_a_warning_but_the_beep_still_counts()
    {
        var audio = SimulatedNano.Audio([new Tone(0.7, 0.1, 700).WithSnr(45)], 1.2, seed: 1);

        var reports = await ReadAsync(await SimulatedNano.HearAsync(audio.Select(sample => Math.Clamp(8 * sample, -1.2f, 1.2f))));

        Assert.Equal(700, reports.OfType<CountedBeep>().Single().FrequencyHz, 0.3);
        Assert.Contains("clipping", reports.OfType<RadioHealth>().Single().Warning);
    }

    private static async Task<RadioReport[]> HearAsync(Tone[] tones, double? seconds = null)
    {
        seconds ??= tones.Where(tone => tone.LengthS < 1).Max(tone => tone.EndS) + 0.3;
        return await ReadAsync(await SimulatedNano.HearAsync(SimulatedNano.Audio(tones, seconds.Value, seed: 1)));
    }

    /// <summary>
    /// Passes the firmware's own bytes through a serial port and the product's reader, which must take every line.
    /// </summary>
    private static async Task<RadioReport[]> ReadAsync(NanoRun run)
    {
        Assert.InRange(run.Busy, 0.1, 0.9);
        Assert.InRange(run.FreeRamBytes, 40, 2048);

        // Opening throws away what waited in the port, so a beep of no pitch that the firmware knows goes first.
        await using var machine = new Machine();
        var port = machine.Plug("nano", 115_200);
        var radio = machine.Radio($"arduino:{port.Path}");
        await radio.Until(() =>
        {
            port.Send("1\n");
            return !radio.Reports.IsEmpty;
        });
        port.Send(run.Output);

        var reports = radio.Reports.Where(report => report is not CountedBeep { FrequencyHz: 1 });
        await radio.Until(() => reports.Count() == run.Output.Count('\n'));
        return [.. reports];
    }
}
