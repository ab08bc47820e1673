using System.CommandLine;
using PiLocator.Core;
using PiLocator.Core.Signals.Collars;
using PiLocator.Formats.Beacons;
using PiLocator.Formats.Recordings;
using PiLocator.Formats.Text;

namespace PiLocator.Cli;

/// <summary><c>--beacons FILE</c>, for the commands that work on files.</summary>
internal static class BeaconsFlag
{
    public static Option<string?> Option { get; } = Flags.File("--beacons", BeaconListText.Help);

    /// <summary>Null if the flag was not given.</summary>
    public static BeaconList? Read(ParseResult call)
    {
        if (call.GetValue(Option) is not { } path)
            return null;
        if (call.GetValue(InputFlags.Audio) is not null)
            throw new InputException("--beacons goes with --iq: a receiver's audio holds one frequency");
        if (call.GetValue(Flags.Frequency) is not null || call.GetResult("--pitch") is { Tokens.Count: > 0 })
            throw new InputException("--frequency and --pitch pick one beacon, and do not go with --beacons");
        return InputFile.Read(path, BeaconListText.Read, Output.Warn);
    }

    /// <summary>Opens the IQ, and says at once which of the list it does not hold.</summary>
    public static Recording OpenRecording(ParseResult call, BeaconList list)
    {
        var recording = InputFlags.OpenRecording(call) ?? throw new InputException("give the recording with --iq FILE");
        var inBand = list.HeardIn(recording.Format);
        if (inBand.Count > 0 && list.All.Except(inBand).Select(beacon => beacon.Name).ToArray() is [_, ..] names)
            Output.Warn(new Warning.BeaconsOutOfBand(string.Join(", ", names)));
        return recording;
    }
}
