using System.Text.Json;
using System.Text.Json.Nodes;
using PiLocator.Core;
using PiLocator.Core.Geodesy;
using PiLocator.Core.Location;
using PiLocator.Formats.Answers;
using PiLocator.Formats.Beacons;
using static PiLocator.Formats.Answers.AnswerJson;

namespace PiLocator.Formats.Exports;

/// <summary>GeoJSON (RFC 7946), for a GIS: the same features as the other formats, and every ping where it was heard.</summary>
/// <remarks>Positions have no third number, which would have to be a height above the ellipsoid.</remarks>
internal static class GeoJsonExport
{
    public static void Write(Report report, Stream stream)
    {
        var collection = new JsonObject
        {
            ["type"] = "FeatureCollection",
            ["name"] = report.Name,
            [report.Beacons is null ? "answer" : "list"] = report.Beacons is { } table
                ? BeaconTableDto.ToJson(table, Audience.Display)
                : report.Answer.ToJson(Audience.Display),
            ["warnings"] = List(report.Warnings.Select(warning => JsonValue.Create(warning))),
        };
        using var writer = new Utf8JsonWriter(stream);
        writer.WriteStartObject();
        foreach (var (name, value) in collection)
        {
            writer.WritePropertyName(name);
            value!.WriteTo(writer);
        }

        // One at a time: as a tree, a day's pings would take a hundred megabytes.
        writer.WriteStartArray("features");
        foreach (var feature in Feature.Of(report).Select(ToJson).OfType<JsonObject>().Concat(Pings(report).Select(ToJson)))
        {
            feature.WriteTo(writer);
            writer.Flush();
        }

        writer.WriteEndArray();
        writer.WriteEndObject();
    }

    private static IEnumerable<FittedPing> Pings(Report report) => report.Beacons is not null ? [] : report.Solution.Pings
        .Where(ping => ping.HeardAt is not null)
        .Concat(report.Journal is { } journal ? UnsolvedPings.In(journal, report.Solution) : []);

    private static JsonObject? ToJson(Feature feature) => feature switch
    {
        Feature.CandidatePoint { Candidate: var candidate } point => Shape("Point", Position(candidate.Place), new()
        {
            ["kind"] = point.IsFix ? "fix" : "candidate",
            ["name"] = point.Name,
            ["description"] = point.Description,
            ["altitude_m"] = Rounded(candidate.Place.AltitudeM, 1),
            ["probability"] = Rounded(candidate.Probability, 4),
            ["semi_major_m"] = Rounded(candidate.Ellipse95.SemiMajorM, 2),
            ["semi_minor_m"] = Rounded(candidate.Ellipse95.SemiMinorM, 2),
            ["azimuth_deg"] = Rounded(candidate.Ellipse95.AzimuthDeg, 3),
            ["speed_m_s"] = Rounded(candidate.Velocity?.SpeedMps, 3),
            ["course_deg"] = Rounded(candidate.Velocity?.CourseDeg, 1),
            ["time"] = point.Time is { } time ? XmlExport.Stamp(time) : null,
            ["frequency_hz"] = point.Row?.FrequencyHz,
            ["pulses_per_minute"] = Rounded(point.Row?.Heard?.PulsesPerMinute, 1),
        }),
        Feature.MarkPoint { Mark: var mark } => Shape("Point", Position(mark.Place), new()
        {
            ["kind"] = "mark",
            ["name"] = mark.Name,
            ["time"] = mark.Time is { } time ? XmlExport.Stamp(time) : null,
        }),
        Feature.EllipseArea ellipse => Shape(
            "Polygon", List([List(ellipse.Ring().Select(Position))]), new() { ["kind"] = "ellipse", ["name"] = ellipse.Name }),
        Feature.CourseLine course =>
            Shape("LineString", List(course.Ends().Select(Position)), new() { ["kind"] = "course", ["name"] = course.Name }),
        Feature.TrackLine track when track.Lines.Any() => Shape(
            "MultiLineString",
            List(track.Lines.Select(line => List(line.Select(fix => Position(fix.Place))))),
            new() { ["kind"] = "track", ["name"] = track.Name }),
        _ => null,
    };

    private static JsonObject ToJson(FittedPing ping) => Shape("Point", Position(ping.HeardAt!.Value), new()
    {
        ["kind"] = "ping",
        ["time"] = XmlExport.Stamp(ping.Ping.Time),
        ["used"] = ping.Used,
        ["frequency_hz"] = Rounded(ping.Ping.FrequencyHz, 2),
        ["fitted_hz"] = Rounded(ping.FittedHz, 2),
        ["shift_hz"] = Rounded(ping.ShiftHz, 2),
        ["snr_db"] = Rounded(ping.Ping.SnrDb, 1),
    });

    private static JsonObject Shape(string type, JsonArray coordinates, JsonObject properties) => new()
    {
        ["type"] = "Feature",
        ["properties"] = properties,
        ["geometry"] = new JsonObject { ["type"] = type, ["coordinates"] = coordinates },
    };

    private static JsonArray Position(GeoPoint place) => new(Math.Round(place.Longitude, 7), Math.Round(place.Latitude, 7));

    private static JsonArray List(IEnumerable<JsonNode> items) => new([.. items]);
}
