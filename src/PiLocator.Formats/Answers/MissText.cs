using PiLocator.Core.Geodesy;
using PiLocator.Core.Location;

namespace PiLocator.Formats.Answers;

/// <summary>How an answer stands to the true place, in words.</summary>
internal static class MissText
{
    public static string Of(Answer answer, GeoPoint truth)
    {
        if (Miss.Of(answer, truth) is not { } miss)
            return "Miss: there is no place to compare";

        var where = miss.HeldBy switch
        {
            0 => "inside the 95% ellipse",
            { } other => $"but inside the 95% ellipse of place {other + 1}",
            null => answer.Candidates.Count > 1 ? "outside every 95% ellipse" : "outside the 95% ellipse",
        };
        return $"Miss: {AnswerText.Length(miss.DistanceM)}, {where}";
    }
}
