using PiLocator.Core.Signals;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Recordings;

/// <summary>Opens a recording that is all in one stream: WAV, SDRangel's or raw IQ.</summary>
/// <remarks><see cref="RecordingFile"/> opens the rest.</remarks>
internal static class RecordingReader
{
    private const double SameRate = 0.001;

    /// <summary>The recording takes the input over, and disposes it.</summary>
    public static Recording Open(Input input, RecordingOptions options) => input.Kind() switch
    {
        ContentKind.Wav => OpenWav(input, options),
        ContentKind.Tar => throw input.Fault("an archive cannot be read this way; unpack it first"),
        ContentKind.Media => throw input.Fault("this kind of sound file cannot be read here; convert it to WAV"),
        _ when options.Kind == SignalKind.Audio => throw input.IsNot("a sound recording"),
        ContentKind.Sdriq => Assemble(input, input, options, Sdriq.ReadHeader(input)),
        ContentKind.Binary when options.IqFormat is null && input.Name.EndsWith(Sdriq.Ending, StringComparison.Ordinal) =>
            throw input.Fault($"SDRangel's header is damaged{input.Remedy("for 16 bits, give --iq-format cs16, and its rate")}"),
        _ when RawIq.CouldBe(input) => Assemble(input, input, options, new(RawIq.EncodingOf(input, options.IqFormat), 2)),
        _ => throw input.IsNot("an IQ recording"),
    };

    /// <summary>Puts together what the hunter, the file and its name say, in that order.</summary>
    /// <param name="stored">What the file says, which includes the encoding and the channels.</param>
    public static Recording Assemble(Input input, Stream data, RecordingOptions options, Description stored)
    {
        var own = stored.Or(RecordingName.Read(input.Name));
        var all = new Description(RateHz: options.RateHz, CenterHz: options.CenterHz, Start: options.Start).Or(own);
        CheckChannels(input, options, all.Channels!.Value);
        var rateHz = Rate(input, all.RateHz, own.RateHz);
        var centerHz = options.Kind == SignalKind.Audio ? 0 : all.CenterHz ?? AssumedCenter(input, options);
        if (all is { Start: { } start, StartIsLocal: true })
        {
            var remedy = input.Remedy("--start overrides it", "enter its start in UTC, if that is wrong");
            input.Warn($"its start, {start:yyyy-MM-dd HH:mm:ss}, is in local time and is taken as UTC{remedy}");
        }

        return new(input, data, new(options.Kind, rateHz, centerHz), all.Encoding!.Value, all.Channels.Value, options.Channel)
        {
            Start = all.Start,
            StartIsLocal = all is { Start: not null, StartIsLocal: true },
        };
    }

    private static double Rate(Input input, double? rateHz, double? ownRateHz)
    {
        if (rateHz is null)
        {
            var remedy = input.Remedy("give it like --sample-rate 1.024M", "choose a WAV recording");
            throw input.Fault($"the sample rate is not known{remedy}");
        }

        if (rateHz is not (>= Limits.LeastRateHz and <= Limits.MostRateHz))
            throw input.Fault($"a sample rate of {rateHz} is outside the limits of {Limits.LeastRateHz} and {Limits.MostRateHz}");
        if (ownRateHz / rateHz is < 1 - SameRate or > 1 + SameRate)
            input.Warn($"the file says {ownRateHz} samples a second, but --sample-rate {rateHz} is used");
        return rateHz.Value;
    }

    private static double AssumedCenter(Input input, RecordingOptions options)
    {
        var remedy = input.Remedy("--center sets it");
        input.Warn($"the centre frequency is not known, and is taken as {options.CarrierHz / 1e6} MHz{remedy}");
        return options.CarrierHz;
    }

    private static Recording OpenWav(Input input, RecordingOptions options)
    {
        var wav = new WavReader(input);
        return Assemble(input, wav, options, wav.Description);
    }

    private static void CheckChannels(Input input, RecordingOptions options, int channels)
    {
        if (options.Kind == SignalKind.Iq && channels != 2)
        {
            var remedy = input.Remedy("a receiver's sound goes in --audio", "if it is sound, take IQ out of its name");
            throw input.Fault($"IQ has two channels, and this has {channels}{remedy}");
        }

        if (options.Channel > channels)
            throw input.Fault($"there is no channel {options.Channel}, only {channels}");
        if (options is { Kind: SignalKind.Audio, Channel: null } && channels == 2 && RecordingName.SaysIq(input.Name))
            throw input.Fault($"by its name this is IQ{input.Remedy("it goes in --iq, or if it is sound, add --channel 1")}");
        if (options.Kind == SignalKind.Iq && RecordingName.SaysSound(input.Name))
            input.Warn($"by its name this is sound, and as IQ it shows each beacon twice{input.Remedy("give it as --audio")}");
    }
}
