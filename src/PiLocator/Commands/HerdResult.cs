using System.CommandLine;
using System.Text.Json.Nodes;
using PiLocator.Cli;
using PiLocator.Core;
using PiLocator.Core.Hunts.Beacons;
using PiLocator.Core.Location;
using PiLocator.Formats.Answers;
using PiLocator.Formats.Beacons;
using PiLocator.Simulation.Beacons;

namespace PiLocator.Commands;

/// <summary>The truth about a simulated herd, and how a table compares with it: for <c>demo</c> and <c>simulate</c>.</summary>
internal static class HerdResult
{
    public static Option<int?> Collars { get; } =
        Flags.Whole("--collars", "N", "A flight over so many collared animals, 10 kHz apart, with their list", 1, 200);

    /// <param name="hint">For people, on standard error.</param>
    public static void Print(BeaconTable table, Herd herd, bool json, string? hint)
    {
        if (json)
        {
            Output.Print(ToJson(table, herd));
            return;
        }

        Console.WriteLine($"\n{table.ToText(Audience.CommandLine)}\n{Verdict(table, herd)}");
        if (hint is not null)
            Console.Error.WriteLine(hint);
    }

    public static JsonObject Truth(Collar collar) => new()
    {
        ["name"] = collar.Listed?.Name,
        ["latitude"] = AnswerJson.Rounded(collar.Place?.Latitude, 8),
        ["longitude"] = AnswerJson.Rounded(collar.Place?.Longitude, 8),
        ["silent"] = collar.Place is null,
        ["changes_rate"] = collar.Dies,
    };

    private static JsonObject ToJson(BeaconTable table, Herd herd)
    {
        var json = BeaconTableDto.ToJson(table, Audience.CommandLine);
        foreach (var (node, row) in json["beacons"]!.AsArray().Zip(table.Rows))
        {
            node!["truth"] = herd.Collars.Where(collar => collar.Listed == row.Listed).Select(Truth).FirstOrDefault();
            node["miss_m"] = AnswerJson.Rounded(Miss(row, herd)?.DistanceM, 2);
        }

        return json;
    }

    private static string Verdict(BeaconTable table, Herd herd)
    {
        var misses = table.Rows.Select(row => Miss(row, herd)).OfType<(double DistanceM, bool IsInside)>().Order().ToArray();
        var troubles = herd.Collars.Where(collar => collar.Place is null || collar.Dies)
            .Select(collar => $"{collar.Listed!.Name} {(collar.Dies ? "doubled its pulse rate" : "was silent")}; ");
        var verdict = misses.Length == 0
            ? "no place was found"
            : $"the median miss is {LengthText.Of(misses[misses.Length / 2].DistanceM)}, "
                + $"and {misses.Count(miss => miss.IsInside)} of {misses.Length} lie inside their 95% ellipse";
        return $"Truth, which the station was never told: {string.Concat(troubles)}{verdict}.";
    }

    private static (double DistanceM, bool IsInside)? Miss(BeaconRow row, Herd herd) =>
        row.Answer is { Status: not AnswerStatus.None, Candidates: [var best, ..] } && herd.PlaceOf(row.Listed) is { } place
            ? (best.Place.DistanceM(place), best.RadiiTo(place) <= 1)
            : null;
}
