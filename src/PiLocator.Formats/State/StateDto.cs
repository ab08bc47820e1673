using System.Text.Json.Serialization;
using PiLocator.Core;
using PiLocator.Core.Geodesy;
using PiLocator.Core.Hunts;
using PiLocator.Core.Location;
using PiLocator.Core.Signals;
using PiLocator.Core.Tracks;
using PiLocator.Formats.Answers;
using PiLocator.Formats.Beacons;
using static PiLocator.Formats.Answers.AnswerJson;
using static PiLocator.Formats.State.PlaceDto;

namespace PiLocator.Formats.State;

/// <summary><c>GET /api/state</c>: a snapshot, for the page and for other programs. docs/page.md describes each field.</summary>
internal sealed record StateDto(
    AnswerDto Answer,
    int PingsReceived,
    double FrequencyHz,
    NearDto? Near,
    string? Time,
    HuntDto Hunt,
    VehicleDto? Vehicle,
    GuidanceDto Guidance,
    DeviceDto? Gps,
    DeviceDto? Radio,
    IEnumerable<string> Warnings,
    long? FreeBytes,
    LastPingDto? LastPing,
    double? NoiseFloorDb,
    IEnumerable<BeaconDto> Beacons,
    BeaconTableDto? List,
    IEnumerable<MarkDto> Marks,
    PlaceDto? MarksAverage,
    bool Demo,
    TruthDto? Truth,
    TruthDto? Found,
    SpectrumDto? Spectrum,
    TrackDto Track,
    PingsDto Pings,
    HeatMapDto? HeatMap)
{
    public static StateDto Of(Snapshot snapshot, Showing showing) => new(
        Answer: AnswerDto.Of(snapshot.Answer, Audience.Display),
        PingsReceived: snapshot.PingsReceived,
        FrequencyHz: snapshot.Answer.FrequencyHz,
        Near: snapshot.Near is { } near ? NearDto.Of(near) : null,
        Time: Timestamp(snapshot.Time),
        Hunt: HuntDto.Of(snapshot, showing),
        Vehicle: snapshot.Position is { } fix ? VehicleDto.Of(fix) : null,
        Guidance: GuidanceDto.Of(snapshot.Directions),
        Gps: showing == Showing.Past ? null : DeviceDto.Of(snapshot.Gps),
        Radio: showing == Showing.Past ? null : DeviceDto.Of(snapshot.Radio),
        Warnings: snapshot.Warnings.Select(warning => warning.ToText(Audience.Display)),
        FreeBytes: snapshot.FreeBytes,
        LastPing: snapshot.LastBeep is { } beep ? LastPingDto.Of(beep) : null,
        NoiseFloorDb: Rounded(snapshot.NoiseFloorDb, 1),
        Beacons: snapshot.Detector is { } detector ? detector.Beacons.Select(beacon => BeaconDto.Of(beacon, detector)) : [],
        List: snapshot.Beacons is { } table ? BeaconTableDto.Of(table, Audience.Display) : null,
        Marks: snapshot.Marks.Select(MarkDto.Of),
        MarksAverage: snapshot.MarkAverage is { } average ? PlaceDto.Of(average) : null,
        Demo: showing == Showing.Demo,
        Truth: snapshot.Truth is { } truth ? TruthDto.Of(truth, snapshot.Answer) : null,
        Found: snapshot.Found is { } found ? TruthDto.Of(found, snapshot.Answer) : null,
        Spectrum: snapshot.Detector?.Spectrum is { } spectrum ? SpectrumDto.Of(spectrum) : null,
        Track: TrackDto.Of(snapshot.Track, snapshot.Findings?.Solution.Pings ?? []),
        Pings: PingsDto.Of(snapshot.Findings?.Solution ?? new(snapshot.Answer, [])),
        HeatMap: snapshot.Findings?.HeatMap is { } map ? HeatMapDto.Of(map) : null);
}

/// <param name="Kept">It is being saved, and so outlasts a new hunt.</param>
internal sealed record HuntDto(string? Name, bool Paused, bool Kept)
{
    public static HuntDto Of(Snapshot snapshot, Showing showing) =>
        new(snapshot.Hunt?.Name, snapshot.Paused, showing != Showing.Demo && !snapshot.Warnings.OfType<Warning.NotSaved>().Any());
}

internal sealed record NearDto(double Latitude, double Longitude, double? RadiusM)
{
    public static NearDto Of(Near near) => new(Degrees(near.Place.Latitude), Degrees(near.Place.Longitude), near.RadiusM);
}

internal sealed record PlaceDto(double Latitude, double Longitude)
{
    public static PlaceDto Of(GeoPoint place) => new(Degrees(place.Latitude), Degrees(place.Longitude));

    /// <summary>To a centimetre.</summary>
    public static double Degrees(double degrees) => Math.Round(degrees, 7);
}

internal sealed record MarkDto(double Latitude, double Longitude, string? Time)
{
    public static MarkDto Of(Mark mark) => new(Degrees(mark.Place.Latitude), Degrees(mark.Place.Longitude), Timestamp(mark.Time));
}

/// <param name="HeldBy">The index of the candidate whose ellipse holds it; null if none does.</param>
internal sealed record TruthDto(double Latitude, double Longitude, double? MissM, int? HeldBy)
{
    public static TruthDto Of(GeoPoint truth, Answer answer)
    {
        var miss = Miss.Of(answer, truth);
        return new(Degrees(truth.Latitude), Degrees(truth.Longitude), Rounded(miss?.DistanceM, 1), miss?.HeldBy);
    }
}

internal sealed record VehicleDto(
    double Latitude,
    double Longitude,
    double? AltitudeM,
    [property: JsonPropertyName("speed_m_s")] double? SpeedMps,
    double? CourseDeg)
{
    public static VehicleDto Of(GpsFix fix) => new(
        Degrees(fix.Latitude),
        Degrees(fix.Longitude),
        Rounded(fix.AltitudeM, 1),
        Rounded(fix.SpeedMps, 2),
        Rounded(fix.CourseDeg, 1));
}

internal sealed record DeviceDto(DeviceState State, string Summary, string? Detail)
{
    public static DeviceDto Of(DeviceStatus device) => new(device.State, device.Summary, device.Detail);
}

internal sealed record LastPingDto(long Number, double AgeS, double FrequencyHz, double? SnrDb)
{
    public static LastPingDto Of(LastBeep beep) =>
        new(beep.Number, Math.Round(beep.AgeS, 1), Math.Round(beep.FrequencyHz, 2), Rounded(beep.SnrDb, 1));
}

internal sealed record BeaconDto(
    int Id, bool Followed, double FrequencyHz, double SnrDb, double PeriodS, double DurationS, double SilentS, string? Signal)
{
    public static BeaconDto Of(HeardBeacon beacon, DetectorStatus detector) => new(
        beacon.Id,
        beacon.Id == detector.Followed?.Id,
        Math.Round(beacon.FrequencyHz, 1),
        Math.Round(beacon.SnrDb, 1),
        Math.Round(beacon.PeriodS, 3),
        Math.Round(beacon.DurationS, 3),
        Math.Round(detector.TimeS - beacon.LastHeardS, 1),
        beacon.Description);
}
