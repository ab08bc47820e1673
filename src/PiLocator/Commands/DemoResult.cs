using System.Text.Json.Nodes;
using PiLocator.Cli;
using PiLocator.Core.Geodesy;
using PiLocator.Core.Location;
using PiLocator.Formats.Answers;
using PiLocator.Station.Terminal;

namespace PiLocator.Commands;

/// <summary>How a demo ends: the fix, the truth and the miss.</summary>
internal static class DemoResult
{
    /// <param name="hint">For people, on standard error.</param>
    public static void Print(Answer answer, GeoPoint truth, bool json, string? hint)
    {
        var best = answer.Candidates is [var first, ..] ? first : null;
        if (json)
        {
            Output.Print(ToJson(answer, truth, best?.Place.DistanceM(truth)));
            return;
        }

        Console.WriteLine($"\n{answer.ToText()}\nTruth: {Words.Place(truth)}, which the station was never told");
        if (best is not null)
        {
            var where = best.RadiiTo(truth) <= 1 ? "inside" : "outside";
            Console.WriteLine($"Miss: {AnswerText.Length(best.Place.DistanceM(truth))}, {where} the 95% ellipse");
        }

        if (hint is not null)
            Console.Error.WriteLine(hint);
    }

    private static JsonObject ToJson(Answer answer, GeoPoint truth, double? missM)
    {
        var json = answer.ToJson();
        json["truth"] = new JsonObject
        {
            ["latitude"] = AnswerJson.Rounded(truth.Latitude, 8),
            ["longitude"] = AnswerJson.Rounded(truth.Longitude, 8),
            ["altitude_m"] = AnswerJson.Rounded(truth.AltitudeM, 1),
        };
        json["miss_m"] = AnswerJson.Rounded(missM, 2);
        return json;
    }
}
