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
        if (json)
        {
            Output.Print(ToJson(answer, truth));
            return;
        }

        Console.WriteLine($"\n{ToText(answer, truth)}");
        if (hint is not null)
            Console.Error.WriteLine(hint);
    }

    public static string ToText(Answer answer, GeoPoint truth)
    {
        var text = $"{answer.ToText()}\nTruth: {Words.Place(truth)}, which the station was never told";
        return answer.Candidates.Count == 0 ? text : $"{text}\n{MissText.Of(answer, truth)}";
    }

    public static JsonObject ToJson(Answer answer, GeoPoint truth)
    {
        var json = answer.ToJson().WithMiss(answer, truth);
        json["truth"]!["altitude_m"] = AnswerJson.Rounded(truth.AltitudeM, 1);
        return json;
    }
}
