using PiLocator.Core.Geodesy;
using PiLocator.Core.Guidance;
using PiLocator.Core.Hunts;
using PiLocator.Core.Location;
using PiLocator.Core.Signals;
using PiLocator.Formats.Answers;
using static PiLocator.Formats.Answers.AnswerText;

namespace PiLocator.Station.Terminal;

/// <summary>The phrases that the screen and the plain lines share.</summary>
internal static class Words
{
    public static string Place(GeoPoint place) => $"{place.Latitude:F6}, {place.Longitude:F6}";

    public static string Error(Candidate candidate) => $"±{Length(candidate.Ellipse95.SemiMajorM)}";

    /// <summary>"870 m, bearing 212°T" or, where the distance is vague, "bearing 212°T ±3°, about 12.4 km".</summary>
    public static string Way(Pointer pointer, Compass compass)
    {
        var bearing = compass.Text(pointer.BearingDeg);
        var distance = Length(pointer.DistanceM);
        return pointer.BearingLeads
            ? $"bearing {bearing} ±{Math.Ceiling(pointer.BearingErrorDeg)}°, about {distance}"
            : $"{distance}, bearing {bearing}";
    }

    /// <summary>"0.30 m/s to 074°T, at 14:03:07 UTC", when it was at its place; null for a beacon at rest.</summary>
    public static string? Motion(Snapshot now) => now.Answer.Candidates is [{ Velocity: { } velocity }, ..]
        ? $"{Speed(velocity.SpeedMps)} to {now.Directions.Compass.Text(velocity.CourseDeg)}, at {now.Answer.PlaceTime()}"
        : null;

    /// <summary>"1: 3188 Hz, every 1.01 s, 22 dB" for each, the followed one first.</summary>
    public static IEnumerable<(bool Followed, string Text)> Beacons(DetectorStatus? status) =>
        from beacon in status?.Beacons ?? []
        let followed = beacon.Id == status!.Followed?.Id
        let strength = status!.Hears(beacon) ? $"{beacon.SnrDb:F0} dB" : "silent"
        let signal = beacon.Description ?? $"every {beacon.PeriodS:F2} s"
        orderby followed descending
        select (followed, $"{beacon.Id}: {beacon.FrequencyHz:F0} Hz, {signal}, {strength}");

    /// <summary>Clockwise from up.</summary>
    public static char Arrow(double degrees) => "↑↗→↘↓↙←↖"[(int)Math.Round(Angles.Wrap360(degrees) / 45) % 8];

    /// <summary>A device's name or a system's message may hold anything, and a terminal obeys control characters.</summary>
    public static string WithoutControlCharacters(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));
}
