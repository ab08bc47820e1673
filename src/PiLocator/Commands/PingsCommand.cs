using System.CommandLine;
using System.Text.Json.Nodes;
using PiLocator.Cli;
using PiLocator.Core;
using PiLocator.Core.Location;
using PiLocator.Core.Signals;
using PiLocator.Formats.Answers;
using PiLocator.Formats.Pings;
using PiLocator.Formats.Recordings;
using PiLocator.Formats.Text;

namespace PiLocator.Commands;

internal static class PingsCommand
{
    public const string NoStart = "the recording does not say when it began, so its times count from 1970-01-01; give --start";

    public static Command Create()
    {
        var command = new Command("pings", "Print the beeps in a recording, as a ping log");
        Option[] flags =
            [.. InputFlags.Recording, Flags.Frequency, BeaconsFlag.Option, .. DetectFlags.All, Flags.AllColumns, Flags.Json];
        foreach (var flag in flags)
            command.Add(flag);
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult call)
    {
        if (BeaconsFlag.Read(call) is { } list)
            return ListPings.Run(call, HuntFlags.Read(call, new()).WithBeacons(list));

        using var recording = InputFlags.OpenRecording(call)
            ?? throw new InputException("give the recording with --audio FILE or --iq FILE");
        var options = DetectFlags.Read(call, call.GetValue(Flags.Frequency) ?? CarrierIn(recording.Format));
        var status = call.GetValue(Flags.Json)
            ? PrintJson(recording, options)
            : PrintLog(recording, options, call.GetValue(Flags.AllColumns));

        if (recording.Start is null && status.Followed is not null)
            Output.Warn(NoStart);
        DetectFlags.WarnOfOthers(status);
        var near = options.PitchHz is { } pitchHz ? $" near {pitchHz:F0} Hz" : "";
        Output.Tell(status.Followed is { } beacon ? $"heard {DetectFlags.Describe(beacon)}"
            : $"no beacon was heard{near} in {recording.SecondsRead:F1} s");
        return status.Followed is null ? ExitStatus.NoAnswer : ExitStatus.Done;
    }

    /// <summary>The usual carrier, unless the samples are from another band.</summary>
    private static double CarrierIn(SignalFormat format)
    {
        if (format.Kind == SignalKind.Audio || Math.Abs(format.CenterHz - Doppler.DefaultCarrierHz) < format.RateHz / 2)
            return Doppler.DefaultCarrierHz;
        Output.Tell($"without --frequency, the beacon is sought around the centre, {format.CenterHz / 1e6:F4} MHz");
        return format.CenterHz;
    }

    /// <summary>Each row is printed as its beep is found, so that a pipe from a radio works.</summary>
    private static DetectorStatus PrintLog(Recording recording, DetectOptions options, bool allColumns)
    {
        var header = allColumns ? PingLog.FullHeader : PingLog.Header;
        Func<Ping, string> toRow = allColumns ? PingLog.ToFullRow : PingLog.ToRow;
        using var output = Output.OpenText();
        var hasHeader = false;
        var hearing = Hearing.Of(recording.Format, recording.Blocks(), options, take: beep =>
        {
            if (!hasHeader)
                output.WriteLine(header);
            hasHeader = true;
            output.WriteLine(toRow(ToPing(beep, recording)));
            output.Flush();
        });
        if (!hasHeader)
            output.WriteLine(header);
        return hearing.Status;
    }

    private static DetectorStatus PrintJson(Recording recording, DetectOptions options)
    {
        var (beeps, status) = Hearing.Of(recording.Format, recording.Blocks(), options);
        Output.Print(new JsonObject
        {
            ["frequency_hz"] = options.CarrierHz,
            ["beacons"] = new JsonArray([.. status.Beacons.Select(beacon => ToJson(beacon, beacon.Id == status.Followed?.Id))]),
            ["pings"] = new JsonArray([.. beeps.Select(beep => ToJson(ToPing(beep, recording)))]),
        });
        return status;
    }

    private static Ping ToPing(Beep beep, Recording recording) => beep.ToPing(recording.Start ?? DateTime.UnixEpoch);

    private static JsonObject ToJson(HeardBeacon beacon, bool followed) => new()
    {
        ["followed"] = followed,
        ["signal"] = beacon.Description,
        ["frequency_hz"] = Math.Round(beacon.FrequencyHz, 1),
        ["snr_db"] = Math.Round(beacon.SnrDb, 1),
        ["duration_s"] = Math.Round(beacon.DurationS, 4),
        ["period_s"] = Math.Round(beacon.PeriodS, 4),
    };

    public static JsonObject ToJson(Ping ping) => new()
    {
        ["time"] = TimeText.Format(ping.Time),
        ["frequency_hz"] = Math.Round(ping.FrequencyHz, 3),
        ["snr_db"] = AnswerJson.Rounded(ping.SnrDb, 1),
        ["duration_s"] = AnswerJson.Rounded(ping.DurationS, 4),
        ["sigma_hz"] = PingLog.RoundedSigmaHz(ping),
    };
}
