using PiLocator.Devices.Native;
using PiLocator.Devices.Radios;
using PiLocator.Devices.Tests.Rigs;

namespace PiLocator.Devices.Tests.Radios;

public sealed class RtlSdrTests : IAsyncLifetime
{
    private readonly Machine _machine = new();
    private StandInDongle _dongle = null!;

    public async ValueTask InitializeAsync() => (_dongle = await StandInDongle.InstallAsync(_machine)).Plug();

    public ValueTask DisposeAsync() => _machine.DisposeAsync();

    [Fact]
    public async Task It_is_set_up_as_asked_streams_the_carrier_and_is_left_without_bias()
    {
        var radio = _machine.Radio("rtlsdr:00000042", new() { GainDb = 31, Ppm = -52, BiasTee = true });

        await radio.Until(() => radio.Reports.Count > 5);
        await radio.DisposeAsync();

        StandInDongle.AssertHoldsTheCarrier(radio.Reports.OfType<SampleBlock>());
        Assert.Null(Assert.Single(radio.Reports.OfType<RadioHealth>()).Warning);
        await radio.Until(() => _dongle.Calls.Contains("close 0"));
        Assert.Equal(
            [
                "open 0", "set_sample_rate 240000", "set_freq_correction -52", "set_center_freq 433160000", "set_agc_mode 0",
                "set_tuner_gain_mode 1", "set_tuner_gain 297", "set_bias_tee 1", "reset_buffer 0", "set_bias_tee 0", "close 0",
            ],
            _dongle.Calls);
    }

    [Fact]
    public async Task A_release_that_keeps_libusbs_handles_elsewhere_is_read_its_own_way()
    {
        await using var machine = new Machine();
        (await StandInDongle.InstallAsync(machine, callsLibUsb: true)).Plug();
        Assert.NotNull(LibRtlSdr.Load(machine.Hardware)?.Usb);
        var radio = machine.Radio("rtlsdr", new() { GainDb = 31 });

        await radio.Until(() => radio.Reports.Count > 5);
        await radio.DisposeAsync();

        StandInDongle.AssertHoldsTheCarrier(radio.Reports.OfType<SampleBlock>());
    }

    [Theory]
    [InlineData(1000)]
    [InlineData(25_000)]
    [InlineData(41_000)]
    [InlineData(200_000)]
    public void The_whole_search_band_lies_beside_the_centre_and_within_the_samples(double searchHz)
    {
        var tuning = new RadioTuning { CarrierHz = 150e6, SearchHz = searchHz };

        Assert.InRange(150e6 - searchHz - tuning.Format.CenterHz, 10_000, 20_000);
        Assert.InRange(150e6 + searchHz - tuning.Format.CenterHz, 0, 0.4 * tuning.Format.RateHz);
    }

    [Fact]
    public async Task Too_much_gain_is_a_warning() =>
        Assert.Contains(
            "overloaded: lower the gain",
            (await _machine.Radio("rtlsdr", new() { GainDb = 50 }).Report<RadioHealth>()).Warning);

    [Theory]
    [InlineData("busy", "another program, or by the DVB-T driver")]
    [InlineData("denied", "plugdev")]
    [InlineData("untunable", "cannot tune to 433.2 MHz")]
    public async Task A_refusal_is_explained_and_tried_again_only_after_a_rest(string fault, string words)
    {
        _dongle.Fail(fault);
        var radio = _machine.Radio("rtlsdr");

        await radio.Until(() => radio.Faults.Count >= 3);
        Assert.Contains(words, Assert.Single(radio.Faults.Distinct()));
        Assert.Single(_dongle.Calls, "open 0");

        _dongle.Fail("none");
        _machine.Clock.Advance(TimeSpan.FromSeconds(21));
        await radio.Report<SampleBlock>();
    }

    [Fact]
    public async Task Another_serial_number_lists_those_that_are_there() =>
        Assert.EndsWith("name 00000042", await _machine.Radio("rtlsdr:7").Fault("no RTL-SDR has the serial number 7"));

    [Fact]
    public async Task A_dongle_that_hangs_is_closed_and_opened_again()
    {
        var radio = _machine.Radio("rtlsdr");
        await radio.Report<SampleBlock>();

        _dongle.Fail("hung");
        _machine.Hurry();
        Assert.Contains("check the power supply", await radio.Fault("sends no samples"));
        radio.Reports.Clear();
        _dongle.Fail("none");

        await radio.Report<SampleBlock>();
        await radio.Until(() => _dongle.Calls.Contains("close 0"));
    }

    [Fact]
    public async Task Auto_waits_for_a_dongle_that_was_unplugged_and_takes_it_up_again()
    {
        var radio = _machine.Radio("auto");
        await radio.Report<SampleBlock>();
        Assert.Equal("rtlsdr", radio.Source.Name);

        _dongle.Unplug();
        await radio.Fault("the RTL-SDR is gone");
        await radio.Fault("waiting for a radio");
        Assert.Contains("close 0", _dongle.Calls);
        radio.Reports.Clear();
        _dongle.Plug();

        await radio.Report<SampleBlock>();
    }

    [Fact]
    public async Task Auto_turns_to_an_arduino_when_the_dongle_does_not_open()
    {
        _dongle.Fail("busy");
        _machine.Plug("dev/ttyUSB0").Repeat(Sentences.Counter);

        Assert.Equal(712.43, (await _machine.Radio("auto").Report<CountedBeep>()).FrequencyHz);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_blog_v4_is_a_warning_under_a_library_that_does_not_know_it(bool known)
    {
        await using var machine = new Machine();
        (await StandInDongle.InstallAsync(machine, known)).Plug("Blog V4");

        var health = await machine.Radio("rtlsdr").Report<RadioHealth>();

        Assert.Equal(known, health.Warning?.Contains("too old for an RTL-SDR Blog V4") is not true);
    }

    [Fact]
    public async Task A_missing_library_is_named()
    {
        await using var machine = new Machine();

        Assert.Contains("apt install", await machine.Radio("rtlsdr").Fault("librtlsdr is not installed"));
    }
}
