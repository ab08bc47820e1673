using System.Runtime.InteropServices;
using System.Text;
using PiLocator.Core.Signals;
using PiLocator.Devices.Radios;
using PiLocator.Devices.Tests.Rigs;

namespace PiLocator.Devices.Tests.Radios;

/// <summary>The real libasound, with a configuration that holds nothing but cards made of files.</summary>
public sealed class SoundCardTests : IAsyncLifetime
{
    private readonly Machine _machine = new();

    public ValueTask InitializeAsync()
    {
        Configure($$"""
            pcm.two { type multi; slaves.a { pcm { type null }; channels 2 }
                bindings [ { slave a; channel 0 } { slave a; channel 1 } ] }
            pcm.default { type file; slave.pcm { type null }; file "/dev/null"; infile "{{_machine["audio.raw"]}}" }
            pcm.stereo { type file; slave.pcm two; file "/dev/null"; infile "{{_machine["audio.raw"]}}" }
            """);
        return ValueTask.CompletedTask;
    }

    public ValueTask DisposeAsync() => _machine.DisposeAsync();

    [Theory]
    [InlineData("alsa", 1)]
    [InlineData("alsa:stereo", 2)]
    public async Task Every_sample_of_the_left_channel_arrives(string source, int channels)
    {
        Play(i => i % channels == 0 ? Ramp(i / channels) : (short)-1);
        var radio = _machine.Radio(source);

        await radio.Until(() => radio.Reports.Count > 4);

        var blocks = radio.Reports.OfType<SampleBlock>().Take(4).ToList();
        Assert.Equal(new(SignalKind.Audio, 48_000), blocks[0].Format);
        Assert.Equal(
            Enumerable.Range(0, 19_200).Select(i => Ramp(i) / 32768f), blocks.SelectMany(block => block.Samples.ToArray()));
        Assert.Null((await radio.Report<RadioHealth>()).Warning);

        static short Ramp(int i) => (short)(i % 30_011 - 15_000);
    }

    [Theory]
    [InlineData(short.MaxValue, "turn the radio's volume down")]
    [InlineData(0, "not muted")]
    public async Task A_wrong_level_is_a_warning(short peak, string words)
    {
        Play(i => i % 100 == 0 ? peak : (short)0);

        Assert.Contains(words, (await _machine.Radio("alsa").Report<RadioHealth>(health => health.Warning is not null)).Warning);
    }

    [Fact]
    public async Task An_unknown_card_is_named() =>
        Assert.Contains("arecord -L", await _machine.Radio("alsa:nothing").Fault("no sound card 'nothing'"));

    [Fact]
    public async Task Where_the_default_only_plays_the_card_that_records_is_taken()
    {
        Configure($$"""
            pcm.plughw { @args [ CARD ]; @args.CARD { type string }
                type file; slave.pcm { type null }; file "/dev/null"; infile "{{_machine["audio.raw"]}}" }
            """);
        _machine.Write("proc/asound/card0/id", "vc4hdmi\n");
        _machine.Write("proc/asound/card0/pcm0p/info", "");
        _machine.Write("proc/asound/card2/id", "Device\n");
        _machine.Write("proc/asound/card2/pcm0c/info", "");
        Play(_ => 1000);
        var radio = _machine.Radio("alsa");

        await radio.Report<SampleBlock>();

        Assert.Equal("alsa:plughw:CARD=Device", radio.Source.Name);
    }

    [Fact]
    public async Task After_an_overrun_the_card_is_started_again_and_the_gap_is_told()
    {
        var source = Repository.PathOf("tests/PiLocator.Devices.Tests/Rigs/overrun.c");
        (await Tool.RunAsync("gcc", "-Wall", "-Werror", "-shared", "-fPIC", source, "-o", _machine["overrun.so"], "-lasound"))
            .Succeeded();
        Configure($$"""
            pcm_type.overrun { lib "{{_machine["overrun.so"]}}" }
            pcm.default { type overrun }
            """);
        var radio = _machine.Radio("alsa");

        await radio.Until(() => radio.Reports.Count > 5);

        Assert.Equal(
            [(1, false), (1, false), (2, true), (2, false)],
            radio.Reports.OfType<SampleBlock>().Take(4).Select(block => (block.Samples.Span[0] * 32768, block.AfterGap)));
        Assert.Empty(radio.Faults);
    }

    private void Configure(string text)
    {
        _machine.Write("asound.conf", text);
        Assert.Equal(0, setenv([.. "ALSA_CONFIG_PATH\0"u8], Encoding.UTF8.GetBytes($"{_machine["asound.conf"]}\0"), 1));
    }

    private void Play(Func<int, short> sample) =>
        File.WriteAllBytes(
            _machine["audio.raw"], MemoryMarshal.AsBytes(Enumerable.Range(0, 480_000).Select(sample).ToArray().AsSpan()));

    [DllImport("libc")]
    private static extern int setenv(byte[] name, byte[] value, int overwrite);
}
