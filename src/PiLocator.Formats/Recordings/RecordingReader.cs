using PiLocator.Core.Detection;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Recordings;

/// <summary>Opens a recording that is all in one stream: WAV, raw IQ or a SigMF archive. <see cref="RecordingFile"/> opens the rest.</summary>
internal static class RecordingReader
{
    /// <summary>The recording takes the input over, and disposes it.</summary>
    public static Recording Open(Input input, RecordingOptions options) => input.Kind() switch
    {
        ContentKind.Wav => OpenWav(input, options),
        ContentKind.Tar => Sigmf.OpenArchive(input, options),
        ContentKind.Media => throw input.Fault("this kind of sound file cannot be read here; convert it to WAV"),
        ContentKind.Binary or ContentKind.Text or ContentKind.Xml or ContentKind.Json when options.Kind == SignalKind.Iq && RawIq.CouldBe(input) =>
            Assemble(input, input, options, new(RawIq.EncodingOf(input, options.IqFormat), Channels: 2)),
        _ => throw input.IsNot(options.Kind == SignalKind.Iq ? "an IQ recording" : "a sound recording"),
    };

    /// <summary>Puts together what the hunter, the file and its name say, in that order.</summary>
    /// <param name="stored">What the file says, which includes the encoding and the channels.</param>
    public static Recording Assemble(Input input, Stream data, RecordingOptions options, Description stored)
    {
        var named = RecordingName.Read(input.Name);
        var all = new Description(RateHz: options.RateHz, CenterHz: options.CenterHz, Start: options.Start).Or(stored).Or(named);
        var rateHz = all.RateHz ?? throw input.Fault("the sample rate is not known; give --sample-rate, such as --sample-rate 1.024M");
        if (rateHz is not (>= Limits.LeastRateHz and <= Limits.MostRateHz))
            throw input.Fault($"a sample rate of {rateHz} is outside the limits of {Limits.LeastRateHz} and {Limits.MostRateHz}");
        if ((stored.RateHz ?? named.RateHz) is { } ownRateHz && Math.Abs(ownRateHz / rateHz - 1) > 0.001)
            input.Warn($"the file says {ownRateHz} samples a second, but --sample-rate {rateHz} is used");

        CheckChannels(input, options, all.Channels!.Value, RecordingName.SaysIq(input.Name));
        if (options.Kind == SignalKind.Iq && all.CenterHz is null)
            input.Warn($"the centre frequency is not known, and is taken as {options.CarrierHz / 1e6} MHz; give --center if it is not");
        if (all is { Start: { } start, StartIsLocal: true })
            input.Warn($"its start, {start:yyyy-MM-dd HH:mm:ss}, is in local time and is taken as UTC; --start overrides it");

        var format = new SignalFormat(options.Kind, rateHz, options.Kind == SignalKind.Iq ? all.CenterHz ?? options.CarrierHz : 0);
        return new(input, data, format, all.Encoding!.Value, all.Channels.Value, options.Channel) { Start = all.Start, StartIsLocal = all.StartIsLocal };
    }

    private static Recording OpenWav(Input input, RecordingOptions options)
    {
        var wav = new WavReader(input);
        return Assemble(input, wav, options, wav.Description);
    }

    private static void CheckChannels(Input input, RecordingOptions options, int channels, bool isNamedIq)
    {
        if (options.Kind == SignalKind.Iq && channels != 2)
            throw input.Fault($"IQ has two channels, and this has {channels}; a receiver's sound goes in --audio");
        if (options.Channel > channels)
            throw input.Fault($"there is no channel {options.Channel}, only {channels}");
        if (options is { Kind: SignalKind.Audio, Channel: null } && channels == 2 && isNamedIq)
            throw input.Fault("by its name this is IQ, which goes in --iq; if it is sound, add --channel 1");
    }
}
