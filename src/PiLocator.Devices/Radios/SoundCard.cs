using PiLocator.Core.Signals;
using PiLocator.Devices.Native;

namespace PiLocator.Devices.Radios;

/// <summary>A radio's audio, through ALSA.</summary>
/// <param name="named">An ALSA name, such as <c>plughw:CARD=Device</c>; null for whichever records.</param>
internal sealed class SoundCard(string? named, Hardware hardware) : IRadioSource
{
    private const string Default = "default";
    private const int BlocksPerSecond = 10, BufferUs = 400_000;

    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(5);

    // In order of preference. A "hw:" device converts nothing, and many have only two channels.
    private static readonly (int RateHz, int Channels)[] Modes =
        [(48_000, 1), (48_000, 2), (44_100, 1), (44_100, 2), (16_000, 1), (8000, 1)];

    private volatile string _device = named ?? Default;

    public string Name => $"alsa:{_device}";

    /// <summary>The ALSA names of the cards that can record.</summary>
    public static IEnumerable<string> ThatRecord(Hardware hardware) =>
        from card in hardware.List("proc/asound", "card?*")
        where hardware.List(card, "pcm0c").Length > 0
        select $"plughw:CARD={hardware.ReadText($"{card}/id")}";

    public IAsyncEnumerable<RadioReport> ReadAsync(CancellationToken cancel) =>
        Feed<RadioReport>.ReadAsync(Name, hardware.Clock, Read, cancel);

    private void Read(Feed<RadioReport> feed)
    {
        feed.Expect(Silence, () => $"the sound card '{_device}' sends no samples: plug it in again");
        var pcm = Open();
        try
        {
            var (rateHz, channels) = Array.Find(Modes, mode => Accepts(pcm, mode.RateHz, mode.Channels));
            if (channels == 0)
                throw new DeviceException(
                    $"the sound card '{_device}' offers no 16-bit capture: start its name with plughw, not hw");
            Capture(pcm, rateHz, channels, feed);
        }
        finally
        {
            _ = LibAlsa.Close(pcm);
        }
    }

    private nint Open()
    {
        if (!LibAlsa.IsInstalled)
            throw new DeviceException("ALSA is not installed: run 'sudo apt install alsa-utils'");

        LibAlsa.Hush();
        var error = Open(named ?? Default, out var pcm);

        // Unless a sound server stands in for it, ALSA's default is card 0, which on a Pi only plays.
        if (error != 0 && named is null && ThatRecord(hardware).FirstOrDefault() is { } card)
            error = Open(card, out pcm);
        return error switch
        {
            0 => pcm,
            Libc.Busy => throw new DeviceException($"the sound card '{_device}' is busy: stop the program that records from it"),
            Libc.AccessDenied =>
                throw new DeviceException($"the sound card '{_device}' is not ours to open: {Groups.Join(Groups.Sound)}"),
            _ => throw new DeviceException(
                $"there is no sound card '{_device}' to record from: plug it in; 'arecord -L' lists the names"),
        };
    }

    // Opened the blocking way, a card that is busy could keep us waiting without a word.
    private int Open(string device, out nint pcm)
    {
        _device = device;
        return -LibAlsa.Open(out pcm, device, LibAlsa.Capture, LibAlsa.NonBlocking);
    }

    private static bool Accepts(nint pcm, int rateHz, int channels) =>
        LibAlsa.SetNonBlocking(pcm, 0) == 0
        && LibAlsa.SetParameters(pcm, LibAlsa.Signed16LittleEndian, LibAlsa.Interleaved, channels, rateHz, mayResample: 1,
            BufferUs) == 0;

    private void Capture(nint pcm, int rateHz, int channels, Feed<RadioReport> feed)
    {
        var frames = rateHz / BlocksPerSecond;
        var buffer = new short[frames * channels];
        var writer = new SampleWriter(feed, new(SignalKind.Audio, rateHz), frames);
        var started = feed.Now;
        var capturedS = 0.0;
        _ = LibAlsa.Start(pcm);
        while (!feed.Stop.IsCancellationRequested)
        {
            var count = (int)LibAlsa.Read(pcm, buffer, frames);
            if (count > 0)
            {
                KeepPace(capturedS += (double)count / rateHz, started);
                writer.Write(LeftChannel(buffer, count, channels));
            }
            else if (count == 0 || LibAlsa.Recover(pcm, count, silently: 1) < 0)
            {
                throw new DeviceException($"the sound card '{_device}' is gone: plug it in again");
            }
            else if (count != -Libc.Interrupted)
            {
                // An overrun, or the card was suspended.
                writer.Gap = true;
                _ = LibAlsa.Start(pcm);
            }
        }
    }

    // A card that is really a file has no clock, and would be read at full speed. No true card is this far fast.
    private void KeepPace(double capturedS, long started)
    {
        const double fastestClock = 1.002;
        if (capturedS / fastestClock - hardware.Clock.GetElapsedTime(started).TotalSeconds is > 0 and var earlyS)
            Thread.Sleep(TimeSpan.FromSeconds(Math.Min(earlyS, 1.0 / BlocksPerSecond)));
    }

    private static Span<short> LeftChannel(Span<short> frames, int count, int channels)
    {
        for (var i = 1; channels > 1 && i < count; i++)
            frames[i] = frames[i * channels];
        return frames[..count];
    }
}
