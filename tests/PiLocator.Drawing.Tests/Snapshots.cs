using PiLocator.Core.Geodesy;
using PiLocator.Core.Guidance;
using PiLocator.Core.Hunts;
using PiLocator.Core.Location;
using PiLocator.Core.Tracks;

namespace PiLocator.Drawing.Tests;

/// <summary>Moments of a hunt, for the panels to show.</summary>
internal static class Snapshots
{
    private static readonly GeoPoint Here = new(44.9, -68.7, 300);

    /// <summary>Going east, with the beacon so far off on a true bearing, and its ellipse pointing at the hunter.</summary>
    public static Snapshot Toward(double bearingDeg, double distanceM, double semiMajorM = 6.1, double speedMps = 40)
    {
        var place = new LocalFrame(Here).ToPlace(Vec3.Toward(bearingDeg, distanceM));
        var ellipse = new Ellipse(semiMajorM, Math.Min(semiMajorM, 100), bearingDeg % 180);
        var answer = new Answer(AnswerStatus.Fix, null, 100, 3, 0.8, [new(place, 1, ellipse)], 433.2e6);
        GpsFix[] track = [.. Enumerable.Range(-20, 21).Select(second =>
        {
            var at = new LocalFrame(Here).ToPlace(new(second * speedMps, 0, 0));
            return new GpsFix(Hunts.Noon.AddSeconds(second), at.Latitude, at.Longitude, 300, speedMps, 90);
        })];
        return Working(answer, track);
    }

    public static Snapshot Working(Answer answer, IReadOnlyList<GpsFix> track) => new(answer, Guide.Direct(answer, track))
    {
        Position = track[^1],
        Track = track,
        PingsReceived = answer.PingsUsed + answer.PingsRejected,
        Gps = new(DeviceState.Working, "GPS ok"),
        Radio = new(DeviceState.Working, "Radio ok"),
        LastBeep = new(7, 712.4, 18.2, 0.4),
    };

    public static Snapshot WithMirror(this Snapshot snapshot)
    {
        var best = snapshot.Answer.Candidates[0] with { Probability = 0.6 };
        var mirror =
            best with { Place = best.Place with { Latitude = 2 * Here.Latitude - best.Place.Latitude }, Probability = 0.4 };
        return Working(snapshot.Answer with { Status = AnswerStatus.Ambiguous, Candidates = [best, mirror] }, snapshot.Track);
    }
}
