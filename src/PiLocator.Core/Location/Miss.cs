using PiLocator.Core.Geodesy;

namespace PiLocator.Core.Location;

/// <summary>How an answer stands to the place where the beacon really lay.</summary>
/// <param name="DistanceM">From the likeliest place.</param>
/// <param name="HeldBy">The index of the likeliest place whose 95% ellipse holds the truth; null if none does.</param>
internal sealed record Miss(double DistanceM, int? HeldBy)
{
    /// <summary>Null for an answer that has no place.</summary>
    public static Miss? Of(Answer answer, GeoPoint truth)
    {
        if (answer.Candidates is not [var best, ..])
            return null;

        var holder = answer.Candidates.ToList().FindIndex(candidate => candidate.RadiiTo(truth) <= 1);
        return new(best.Place.DistanceM(truth), holder < 0 ? null : holder);
    }
}
