using PiLocator.Core;
using PiLocator.Core.Hunts;
using PiLocator.Core.Location;
using PiLocator.Core.Signals;
using PiLocator.Core.Tracks;
using PiLocator.Formats.Pings;
using PiLocator.Formats.Recordings;
using PiLocator.Formats.Text;
using PiLocator.Formats.Tracks;

namespace PiLocator.Phone;

/// <summary>A fix from two files on the device, as <c>locate</c> finds it: a track, and a recording or a ping log.</summary>
internal static class ChosenFiles
{
    private const int SoundFile = 0, TrackFile = 1;

    /// <summary>Each read is a round trip to the browser's own process.</summary>
    private const int ReadBytes = 1 << 20;

    /// <summary>More than any time zone explains.</summary>
    private const double LongestSlipS = 15 * 3600;

    /// <param name="start">Of the recording, where the hunter knows it.</param>
    public static Snapshot Locate(string soundName, string trackName, HuntSettings settings, DateTime? start)
    {
        var warnings = new List<Warning>();
        using var trackFile = Open(TrackFile, trackName, warnings);
        using var sound = Open(SoundFile, soundName, warnings);
        var (fixes, gpsFaults) = TrackReader.ReadWithFaults(trackFile);
        var track = new Named<IReadOnlyList<GpsFix>>(trackName, fixes);
        var solved = sound.Kind() == ContentKind.Text
            ? Logs.Locate(track, new Named<IReadOnlyList<Ping>>(soundName, PingLog.Read(sound)), settings)
            : Logs.Locate(track, new Named<Samples>(soundName, SamplesIn(sound, settings.CarrierHz, start)), settings);
        if (solved.OffsetS is { } movedS and not 0)
            warnings.Add(Math.Abs(movedS) < LongestSlipS ? new Warning.TimesShifted(soundName, movedS) : OtherDay(solved));
        else if (solved is { OffsetS: null, Start: { } found })
            warnings.Add(new Warning.Message($"Its start is a guess: {Utc(found)}. Be sure that both files are of one hunt."));

        // It is shown as solved here. Saved as a journal and solved again, it would forget that its start was a guess.
        var snapshot = Logs.Review(solved.With(gpsFaults), Path.GetFileNameWithoutExtension(trackName), settings);
        return snapshot with { Warnings = [.. warnings, .. solved.WarningsOfPings] };
    }

    private static Warning.Message OtherDay(SolvedLogs solved) => new(
        "By their own times the two files are of different days. The answer holds only if the recording began at "
        + $"{Utc(solved.Start)}, where its beeps fit the track.");

    private static string Utc(DateTime? time) => $"{time?.AddSeconds(0.5):yyyy-MM-dd HH:mm:ss} UTC";

    private static Input Open(int index, string name, List<Warning> warnings) =>
        new(new BufferedStream(new ChosenFile(index), ReadBytes), name, text => warnings.Add(new Warning.Message(text)))
        {
            SuggestsFlags = false,
        };

    private static Samples SamplesIn(Input sound, double carrierHz, DateTime? start)
    {
        var isIq = RecordingName.SaysIq(sound.Name) || sound.Kind() is ContentKind.Tar or ContentKind.Sdriq or ContentKind.Binary;
        var recording =
            RecordingReader.Open(sound, new(isIq ? SignalKind.Iq : SignalKind.Audio) { Start = start, CarrierHz = carrierHz });
        return new(recording.Format, recording.Blocks(), recording.Start);
    }

    private sealed class ChosenFile(int index) : ForwardStream
    {
        private long _offset;

        public override int Read(Span<byte> buffer)
        {
            var count = Browser.Read(index, _offset, buffer);
            _offset += count;
            return count;
        }
    }
}
