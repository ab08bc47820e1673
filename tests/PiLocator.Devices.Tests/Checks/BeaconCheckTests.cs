using PiLocator.Core.Signals.Collars;
using PiLocator.Devices.Checks;
using PiLocator.Devices.Radios;
using PiLocator.Simulation;
using PiLocator.Simulation.Receivers;

namespace PiLocator.Devices.Tests.Checks;

public class BeaconCheckTests
{
    /// <summary>Its beacon beeps every 0.985 to 1.015 s, 3.2 kHz above 433.2 MHz or at a pitch of some 750 Hz.</summary>
    private static readonly SimulatedHunt World = new(new() { DurationS = 12 }, seed: 1);

    [Theory]
    [InlineData(433.2e6, "Ok", @"^heard beeps of (9\d|10\d) ms every (0\.99|1\.0[01]) s on 433\.203\d MHz, at 2\d dB$")]
    [InlineData(433.15e6, "Warning", @"^no beeps near 433\.150 MHz in 12 s, but beeps .* on 433\.203\d MHz")]
    public void A_dongle_hears_the_beacon_or_says_where_it_is(double carrierHz, string verdict, string detail)
    {
        var finding = Listen(World.Iq(25), carrierHz);

        Assert.Equal(verdict, $"{finding.Verdict}");
        Assert.Matches(detail, finding.Detail);
    }

    [Fact]
    public void Noise_alone_does_not_pass()
    {
        var finding = Listen(World.Iq(-60), 433.2e6);

        Assert.Equal((Verdict.Warning, "no beeps near 433.200 MHz in 12 s"), (finding.Verdict, finding.Detail));
        Assert.Contains("check the frequency", finding.Remedy);
    }

    [Fact]
    public void A_sound_card_gives_the_pitch() =>
        Assert.Matches(@"at a pitch of [678]\d\d Hz", Listen(World.Audio(25, 8000), 433.2e6).Detail);

    [Theory]
    [InlineData(800, "Ok")]
    [InlineData(2000, "Warning")]
    public void A_beacon_that_the_pitch_would_rule_out_does_not_pass(double pitchHz, string verdict) =>
        Assert.Equal(verdict, $"{Listen(World.Audio(25, 8000), 433.2e6, pitchHz: pitchHz).Verdict}");

    [Fact]
    public void With_a_list_it_says_how_many_it_heard()
    {
        var finding = Listen(World.Iq(25), 150e6, Formats.Beacons.BeaconListText.Parse("a = 433.2; b = 433.22"));

        Assert.Matches(@"^heard 1, and 2 are listed: beeps .* on 433\.203\d MHz", finding.Detail);
    }

    private static Finding Listen(Radio radio, double carrierHz, BeaconList? list = null, double? pitchHz = null)
    {
        var check = new BeaconCheck(new() { CarrierHz = carrierHz, Beacons = list, PitchHz = pitchHz });
        var afterS = 0.0;
        foreach (var block in radio.Blocks())
        {
            afterS += block.Length / radio.Format.FloatsPerSample / radio.Format.RateHz;
            if (check.Add(new SampleBlock(0, radio.Format, block), afterS))
                break;
        }

        return check.ToFinding();
    }
}
