using PiLocator.Core.Detection;
using PiLocator.Core.Geodesy;
using PiLocator.Core.Guidance;
using PiLocator.Core.Hunts;
using PiLocator.Core.Location;
using static PiLocator.Formats.Answers.AnswerText;

namespace PiLocator.Station.Terminal;

/// <summary>The phrases that the screen and the plain lines share.</summary>
internal static class Words
{
    public static string Place(GeoPoint place) => $"{place.Latitude:F6}, {place.Longitude:F6}";

    public static string Error(Candidate candidate) => $"±{Length(candidate.Ellipse95.SemiMajorM)}";

    /// <summary>"870 m, bearing 212°T" or, where the distance is vague, "bearing 212°T ±3°, about 12.4 km".</summary>
    public static string Way(Pointer pointer, Compass compass) => pointer.BearingLeads
        ? $"bearing {compass.Text(pointer.BearingDeg)} ±{Math.Ceiling(pointer.BearingErrorDeg)}°, about {Length(pointer.DistanceM)}"
        : $"{Length(pointer.DistanceM)}, bearing {compass.Text(pointer.BearingDeg)}";

    public static string Beacon(HeardBeacon beacon, DetectorStatus status) =>
        $"{beacon.FrequencyHz:F0} Hz, every {beacon.PeriodS:F2} s, {(status.Hears(beacon) ? $"{beacon.SnrDb:F0} dB" : "silent")}";

    /// <summary>Clockwise from up.</summary>
    public static char Arrow(double degrees) => "↑↗→↘↓↙←↖"[(int)Math.Round(Angles.Wrap360(degrees) / 45) % 8];

    /// <summary>A device's name or a system's message may hold anything, and a terminal obeys control characters.</summary>
    public static string Harmless(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));
}
