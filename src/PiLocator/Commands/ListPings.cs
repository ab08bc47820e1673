using System.CommandLine;
using System.Text.Json.Nodes;
using PiLocator.Cli;
using PiLocator.Core;
using PiLocator.Core.Hunts;
using PiLocator.Core.Hunts.Beacons;
using PiLocator.Core.Location;
using PiLocator.Core.Signals;
using PiLocator.Formats.Beacons;

namespace PiLocator.Commands;

/// <summary><c>pings</c> with a list. Nothing is printed until the end, since the names rest on all that is heard.</summary>
internal static class ListPings
{
    public static int Run(ParseResult call, HuntSettings settings)
    {
        var list = settings.Detect.Beacons!;
        using var recording = BeaconsFlag.OpenRecording(call, list);
        var beeps = Hearing.Of(recording.Format, recording.Blocks(), settings.Detect).Beeps;
        var pings = ListLogs.Numbered(beeps.Select(beep => beep.ToPing(recording.Start ?? DateTime.UnixEpoch)), list);
        var table = ListLogs.Describe(pings, settings, list.HeardIn(recording.Format));
        var names = table.Rows.Where(row => row.Heard is not null).ToDictionary(row => row.Heard!.Id, row => row.Listed?.Name);
        if (call.GetValue(Flags.Json))
            PrintJson(table, pings, names);
        else
            PrintLog(pings, names);

        if (recording.Start is null && pings.Count > 0)
            Output.Warn(PingsCommand.NoStart);
        foreach (var doubt in ListWarnings.OfNames(table))
            Output.Warn(doubt);
        foreach (var row in table.Rows)
            Output.Tell($"{row.Label}: {Describe(row)}");
        return pings.Count == 0 ? ExitStatus.NoAnswer : ExitStatus.Done;
    }

    private static string Describe(BeaconRow row)
    {
        if (row.Heard is not { } heard)
            return row.Note();
        var rate = heard.PulsesPerMinute is { } perMinute ? $", {perMinute:F0} a minute" : "";
        var alarm = row.RateAlarm() is { } words ? $"; {words}" : "";
        return $"{heard.Pings} pings at {heard.FrequencyHz / 1e6:F4} MHz{rate}, {heard.SnrDb:F0} dB{alarm}";
    }

    private static void PrintLog(List<Ping> pings, Dictionary<int, string?> names)
    {
        using var output = Output.OpenText();
        output.WriteLine(ListPingLog.Header);
        foreach (var ping in pings)
            output.WriteLine(ListPingLog.ToRow(ping, names[ping.TransmitterId!.Value]));
    }

    private static void PrintJson(BeaconTable table, List<Ping> pings, Dictionary<int, string?> names)
    {
        var json = BeaconTableDto.ToJson(table, Audience.CommandLine);
        json.Remove("done");
        foreach (var (beacon, row) in json["beacons"]!.AsArray().Select(node => node!.AsObject()).Zip(table.Rows))
        {
            beacon.Remove("answer");
            beacon.Remove("done");
            beacon["note"] = row.Heard is null ? row.Note() : row.RateAlarm() ?? "";
        }

        json["pings"] = new JsonArray([.. pings.Select(ToJson)]);
        Output.Print(json);

        JsonObject ToJson(Ping ping)
        {
            var fields = PingsCommand.ToJson(ping);
            fields["transmitter"] = ping.TransmitterId;
            fields["name"] = names[ping.TransmitterId!.Value];
            return fields;
        }
    }
}
