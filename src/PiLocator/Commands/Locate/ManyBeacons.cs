using System.CommandLine;
using System.Text.Json.Nodes;
using PiLocator.Cli;
using PiLocator.Core;
using PiLocator.Core.Hunts;
using PiLocator.Core.Hunts.Beacons;
using PiLocator.Core.Location;
using PiLocator.Core.Tracks;
using PiLocator.Formats.Beacons;
using PiLocator.Formats.Text;
using PiLocator.Formats.Tracks;

namespace PiLocator.Commands.Locate;

/// <summary><c>locate</c> with a list: one table for all its beacons.</summary>
internal static class ManyBeacons
{
    /// <param name="hunts">Null for logs.</param>
    public static int Run(ParseResult call, FromHunts? hunts, HuntSettings settings)
    {
        var result = hunts?.LocateList(settings) ?? FromLogFiles(call, settings);
        var table = result.Report.Beacons!;
        if (call.GetValue(Flags.Json))
            Output.Print(ToJson(table, result, settings));
        else
            Console.WriteLine(table.ToText(Audience.CommandLine));
        ExportFlag.Write(call, () => result.Report);
        return StatusOf(table);
    }

    public static int StatusOf(BeaconTable table) =>
        table.Rows.Any(row => row.Answer.Candidates.Count > 0) ? ExitStatus.Done : ExitStatus.NoAnswer;

    private static LocateResult FromLogFiles(ParseResult call, HuntSettings settings)
    {
        var path = call.GetValue(InputFlags.Gps)!;
        var (fixes, gpsFaults) = InputFile.Read(path, TrackReader.ReadWithFaults, Output.Warn);
        var track = new Named<IReadOnlyList<GpsFix>>(path, fixes);
        var (table, common) = call.GetValue(InputFlags.Pings) is { } log
            ? FromPings(log, track, settings)
            : FromRecording(call, track, settings);
        var result = FromLogs.ResultOf(path, common, gpsFaults);
        return result with { Report = result.Report with { Beacons = table } };
    }

    private static SolvedList FromPings(string path, Named<IReadOnlyList<GpsFix>> track, HuntSettings settings)
    {
        var log = new Named<IReadOnlyList<Ping>>(path, InputFile.Read(path, ListPingLog.Read, Output.Warn));
        var solved = ListLogs.Locate(track, log, settings);
        FromLogs.TellOfClock(solved.Common);
        return solved;
    }

    private static SolvedList FromRecording(ParseResult call, Named<IReadOnlyList<GpsFix>> track, HuntSettings settings)
    {
        using var recording = BeaconsFlag.OpenRecording(call, settings.Detect.Beacons!);
        var samples = new Named<Samples>(recording.Name, new(recording.Format, recording.Blocks(), recording.Start));
        var solved = ListLogs.Locate(track, samples, settings);
        FromLogs.TellOfStart(solved.Common, recording.Start);
        return solved;
    }

    private static JsonObject ToJson(BeaconTable table, LocateResult result, HuntSettings settings)
    {
        var json = BeaconTableDto.ToJson(table, Audience.CommandLine);
        var ofOne = result.ToJson(settings.Locate.Method);
        foreach (var common in (string[])["method", "start", "time_offset_s", "warnings"])
            json[common] = ofOne[common]?.DeepClone();
        foreach (var doubt in ListWarnings.OfNames(table))
            json["warnings"]!.AsArray().Add((JsonNode)doubt.ToText(Audience.CommandLine));
        return json;
    }
}
