using PiLocator.Core.Guidance;
using static PiLocator.Formats.Answers.AnswerJson;

namespace PiLocator.Formats.State;

internal sealed record GuidanceDto(
    string Advice,
    string Action,
    string Detail,
    double? VariationDeg,
    double? AdvisedCourseDeg,
    SteerDto? Steer,
    PointerDto? Pointer,
    bool OnFoot)
{
    public static GuidanceDto Of(Directions directions) => new(
        directions.Advice,
        directions.Action,
        directions.Detail,
        Rounded(directions.Compass.VariationDeg, 1),
        directions.Steer is { IsManoeuvre: true } manoeuvre ? Rounded(manoeuvre.CourseDeg, 1) : null,
        directions.Steer is { } steer ? SteerDto.Of(steer, directions.DistanceLeads) : null,
        directions.Pointer is { } pointer ? PointerDto.Of(pointer) : null,
        directions.OnFoot);
}

internal sealed record SteerDto(double CourseDeg, double? TurnDeg, Purpose Purpose, double? DistanceM, bool DistanceLeads)
{
    public static SteerDto Of(Steer steer, bool distanceLeads) => new(
        Math.Round(steer.CourseDeg, 1), Rounded(steer.Turn?.Deg, 1), steer.Purpose, Rounded(steer.DistanceM, 1), distanceLeads);
}

internal sealed record PointerDto(
    double DistanceM,
    double BearingDeg,
    double BearingErrorDeg,
    bool BearingLeads,
    bool Vague,
    double? TurnDeg,
    Side? Side,
    int? Clock,
    bool Arrived)
{
    public static PointerDto Of(Pointer pointer) => new(
        Math.Round(pointer.DistanceM, 1),
        Math.Round(pointer.BearingDeg, 2),
        Math.Round(pointer.BearingErrorDeg, 2),
        pointer.BearingLeads,
        pointer.IsVague,
        Rounded(pointer.Turn?.Deg, 3),
        pointer.Turn?.Side,
        pointer.OClock,
        pointer.Arrived);
}
