using PiLocator.Core;
using PiLocator.Core.Location;

namespace PiLocator.Formats.Answers;

/// <summary>The answer for people.</summary>
internal static class AnswerText
{
    public static string ToText(this Answer answer, Audience audience = Audience.CommandLine, Units units = Units.Metric) =>
        string.Join('\n', Lines(answer, audience, units));

    /// <inheritdoc cref="LengthText.Of"/>
    public static string Length(double metres) => LengthText.Of(metres);

    /// <summary>"0.30 m/s", "1.4 m/s", "12 m/s".</summary>
    public static string Speed(double metresPerSecond) => metresPerSecond switch
    {
        < 0.995 => $"{metresPerSecond:F2} m/s",
        < 9.95 => $"{metresPerSecond:F1} m/s",
        _ => $"{metresPerSecond:F0} m/s",
    };

    /// <summary>"0.30 m/s towards 074° true".</summary>
    public static string Motion(GroundVelocity velocity, Units units = Units.Metric) =>
        (units == Units.Metric ? Speed(velocity.SpeedMps) : units.Speed(velocity.SpeedMps))
            + $" towards {Math.Round(velocity.CourseDeg) % 360:000}° true";

    /// <summary>When a beacon that moves was at its place: "14:03:07 UTC".</summary>
    public static string PlaceTime(this Answer answer) => answer.LastPing is { } time ? $"{time:HH:mm:ss} UTC" : "the last ping";

    /// <summary>The same with the date, for what is read on another day.</summary>
    public static string PlaceDateAndTime(this Answer answer) => $"{answer.LastPing:yyyy-MM-dd' '}{answer.PlaceTime()}";

    private static IEnumerable<string> Lines(Answer answer, Audience audience, Units units)
    {
        var isMetric = units == Units.Metric;
        string Error(double metres) => isMetric ? $"±{Length(metres)}" : units.Error(metres);
        string Distance(double metres) => isMetric ? Length(metres) : units.Distance(metres);

        if (answer.Status != AnswerStatus.Fix)
            yield return $"{(answer.Status == AnswerStatus.None ? "No fix" : "Ambiguous")}: {answer.Reason?.ToText(audience)}";

        foreach (var (index, candidate) in answer.Candidates.Index())
        {
            var place = candidate.Place;
            var ellipse = candidate.Ellipse95;
            var title = answer.Status == AnswerStatus.Fix ? "Fix" : $"Place {index + 1} ({candidate.Probability * 100:F0}%)";
            yield return $"{title}: {place.Latitude:F6}, {place.Longitude:F6}, altitude {units.Height(place.AltitudeM)}";
            if (candidate.Velocity is { } velocity)
                yield return $"  Moving: {Motion(velocity, units)}. This is where it was at {answer.PlaceDateAndTime()}";
            yield return $"  95% ellipse: {Error(ellipse.SemiMajorM)} along {ellipse.AzimuthDeg:000}°, "
                + $"{Error(ellipse.SemiMinorM)} across";
            if (candidate.DistanceM is { } distanceM)
                yield return $"  From the last position: {Distance(distanceM)}, bearing {candidate.BearingDeg:000}° true";
        }

        if (answer is { Status: AnswerStatus.Fix, Reason: { } caution })
            yield return $"Note: {caution.ToText(audience)}";

        var rms = answer.RmsHz is { } rmsHz ? $", {rmsHz:F2} Hz rms" : "";
        var carrier = $"{answer.FrequencyHz / 1e6:0.0#####} MHz"
            + (answer.HeardHz is { } heardHz ? $" (heard at {heardHz / 1e6:F4})" : "");
        yield return answer.PingsUsed + answer.PingsRejected == 0
            ? $"Carrier: {carrier}"
            : $"Pings: {answer.PingsUsed} used, {answer.PingsRejected} rejected{rms}, at {carrier}";
    }
}
