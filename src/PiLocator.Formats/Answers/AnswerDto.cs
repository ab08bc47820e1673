using System.Text.Json.Serialization;
using PiLocator.Core;
using PiLocator.Core.Location;
using static PiLocator.Formats.Answers.AnswerJson;

namespace PiLocator.Formats.Answers;

/// <summary>The answer as <c>locate</c>, <c>sat locate</c> and the station give it.</summary>
internal sealed record AnswerDto(
    AnswerStatus Status,
    string? Reason,
    ReasonKind? ReasonCode,
    double FrequencyHz,
    double? HeardHz,
    int PingsUsed,
    int PingsRejected,
    double? RmsHz,
    string? LastPingTime,
    IEnumerable<CandidateDto> Candidates)
{
    public static AnswerDto Of(Answer answer, Audience audience) => new(
        answer.Status,
        answer.Reason?.ToText(audience),
        answer.Reason?.Kind,
        answer.FrequencyHz,
        Rounded(answer.HeardHz, 0),
        answer.PingsUsed,
        answer.PingsRejected,
        Rounded(answer.RmsHz, 3),
        Timestamp(answer.LastPing),
        answer.Candidates.Select(CandidateDto.Of));
}

internal sealed record CandidateDto(
    double Latitude,
    double Longitude,
    double AltitudeM,
    double Probability,
    double? DistanceM,
    double? BearingDeg,
    double? BearingSigmaDeg,
    EllipseDto Ellipse95,
    VelocityDto? Velocity)
{
    public static CandidateDto Of(Candidate candidate) => new(
        Math.Round(candidate.Place.Latitude, 8),
        Math.Round(candidate.Place.Longitude, 8),
        Math.Round(candidate.Place.AltitudeM, 1),
        Math.Round(candidate.Probability, 4),
        Rounded(candidate.DistanceM, 1),
        Rounded(candidate.BearingDeg, 2),
        Rounded(candidate.BearingSigmaDeg, 3),
        EllipseDto.Of(candidate.Ellipse95),
        candidate.Velocity is { } velocity ? VelocityDto.Of(velocity) : null);
}

internal sealed record EllipseDto(double SemiMajorM, double SemiMinorM, double AzimuthDeg)
{
    public static EllipseDto Of(Ellipse ellipse) =>
        new(Math.Round(ellipse.SemiMajorM, 2), Math.Round(ellipse.SemiMinorM, 2), Math.Round(ellipse.AzimuthDeg, 3));
}

internal sealed record VelocityDto([property: JsonPropertyName("speed_m_s")] double SpeedMps, double CourseDeg)
{
    public static VelocityDto Of(GroundVelocity velocity) =>
        new(Math.Round(velocity.SpeedMps, 3), Math.Round(velocity.CourseDeg, 1) % 360);
}
