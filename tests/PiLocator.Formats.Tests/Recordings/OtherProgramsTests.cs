using PiLocator.Core;
using PiLocator.Core.Signals;
using PiLocator.Formats.Recordings;
using PiLocator.Formats.Tests.Text;

namespace PiLocator.Formats.Tests.Recordings;

/// <summary>Files that ffmpeg wrote: half a second of 700 Hz at half scale.</summary>
public class OtherProgramsTests
{
    [Theory]
    [InlineData("a.wav", "-codec:a pcm_u8", 0.012)]
    [InlineData("a.wav", "-codec:a pcm_s24le", 1e-6)]
    [InlineData("a.wav", "-codec:a pcm_s32le -rf64 always", 1e-6)]
    [InlineData("a.wav", "-codec:a pcm_f64le", 1e-6)]
    [InlineData("a.wav", "-codec:a pcm_mulaw", 0.02)]
    [InlineData("a.flac", "-codec:a flac", 1e-4)]
    [InlineData("a.m4a", "-codec:a aac", 0.1)]
    [InlineData("a.mp3", "-id3v2_version 0", 0.1)]
    public async Task The_tone_comes_back_in_time_and_at_its_level(string name, string codec, double tolerance)
    {
        using var folder = new ScratchFolder();
        await WriteToneAsync(folder[name], codec);
        var heard = Heard.From(RecordingFile.Open(folder[name], new(SignalKind.Audio), Assert.Fail));

        Assert.Equal(new(SignalKind.Audio, 44_100), heard.Format);
        Assert.InRange(heard.Samples.Length, 22_050, 23_100);
        var error = Enumerable.Range(3000, 15_000)
            .Max(n => Math.Abs(heard.Samples[n] - Math.Sin(2 * Math.PI * 700 * n / 44_100) / 2));
        Assert.InRange(error, 0, tolerance);
    }

    [Theory]
    [InlineData("a.mp3", "-id3v2_version 0")]
    [InlineData("a.mp3", "-id3v2_version 0 -ar 24000 -q:a 5")]
    [InlineData("a.mp3", "-id3v2_version 0 -ar 8000")]
    [InlineData("a.aac", "-codec:a aac")]
    public async Task Sound_with_no_tag_is_not_taken_for_raw_samples(string name, string codec)
    {
        using var folder = new ScratchFolder();
        await WriteToneAsync(folder[name], codec);

        Assert.Contains("sound file", new Sample(File.ReadAllBytes(folder[name]), "250k").Refusal(Heard.Iq));
    }

    [Fact]
    public async Task A_packed_voice_memo_is_read_and_one_that_was_never_closed_is_refused()
    {
        using var folder = new ScratchFolder();
        await WriteToneAsync(folder["memo.m4a"], "-codec:a aac");
        var memo = File.ReadAllBytes(folder["memo.m4a"]);
        File.WriteAllBytes(folder["memo.gz"], Sample.Gzip(memo));
        File.WriteAllBytes(folder["torn.m4a"], memo[..(memo.Length / 2)]);

        Assert.InRange(Heard.From(RecordingFile.Open(folder["memo.gz"], new(SignalKind.Audio))).Samples.Length, 22_050, 23_100);
        var refusal = Assert.Throws<InputException>(() => RecordingFile.Open(folder["torn.m4a"], new(SignalKind.Audio)));
        Assert.Contains("ffmpeg cannot read it: 'moov atom not found'", refusal.Message);
    }

    private static async Task WriteToneAsync(string path, string codec) => (await Tool.RunAsync(
        "ffmpeg", ["-f", "lavfi", "-i", "aevalsrc=sin(2*PI*700*t)/2:s=44100:d=0.5", .. codec.Split(' '), path])).Succeeded();
}
