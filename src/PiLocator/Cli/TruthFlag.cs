using System.CommandLine;
using System.Text.Json.Nodes;
using PiLocator.Core.Geodesy;
using PiLocator.Core.Location;
using PiLocator.Formats.Answers;
using PiLocator.Formats.Settings;

namespace PiLocator.Cli;

/// <summary><c>--truth</c>: where the beacon really lay, and how an answer stands to that.</summary>
internal static class TruthFlag
{
    public static Option<GeoPoint?> Option { get; } = Flags.Typed<GeoPoint?>(
        "--truth", "LAT,LON", "Where the beacon really lay, to show the miss; the solver is not told [default: a hunt's find]",
        text => PlaceText.Place(text));

    /// <summary><c>held_by</c> is the index of the candidate whose ellipse holds the truth.</summary>
    public static JsonObject WithMiss(this JsonObject json, Answer answer, GeoPoint? truth)
    {
        if (truth is not { } place)
            return json;

        var miss = Miss.Of(answer, place);
        json["truth"] = new JsonObject
        {
            ["latitude"] = AnswerJson.Rounded(place.Latitude, 8),
            ["longitude"] = AnswerJson.Rounded(place.Longitude, 8),
        };
        json["miss_m"] = AnswerJson.Rounded(miss?.DistanceM, 2);
        json["held_by"] = miss?.HeldBy;
        return json;
    }

    public static string WithMiss(this string text, Answer answer, GeoPoint? truth) => truth is { } place
        ? $"{text}\nTruth: {place.Latitude:F6}, {place.Longitude:F6}\n{MissText.Of(answer, place)}"
        : text;
}
