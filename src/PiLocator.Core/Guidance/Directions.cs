using PiLocator.Core.Geodesy;

namespace PiLocator.Core.Guidance;

/// <summary>What every display tells the hunter: one thing to do and, apart from that, where the beacon lies.</summary>
/// <param name="Compass">Turns the true azimuths here into the headings that are shown.</param>
/// <param name="Pointer">To the best candidate; null without one, or without a position.</param>
/// <param name="Steer">The way to go; null where no way is better than another.</param>
/// <param name="Action">The instruction in two or three words: "Turn left", "Get moving".</param>
/// <param name="Detail">The rest of its sentence: "to sharpen the fix".</param>
internal sealed record Directions(Compass Compass, Pointer? Pointer, Steer? Steer, string Action, string Detail = "")
{
    /// <summary>Walking, or stopped for longer than a car pauses at a junction.</summary>
    public bool OnFoot { get; init; }

    /// <summary>The whole instruction: "Turn left, 320°T, to sharpen the fix".</summary>
    public string Advice =>
        Steer is { } steer ? $"{Action}, {Compass.Text(steer.CourseDeg)}, {Detail}" : $"{Action} {Detail}".TrimEnd();

    /// <summary>On the last stretch to the beacon, where the distance matters more than the turn.</summary>
    public bool DistanceLeads =>
        Steer is { Purpose: Purpose.ReachBeacon } && Pointer is { DistanceM: <= Guide.LastStretchM, BearingLeads: false };
}

/// <summary>Where the beacon lies. It is no instruction.</summary>
/// <param name="BearingDeg">True.</param>
/// <param name="BearingErrorDeg">The beacon lies within this of the bearing, 95 times in 100.</param>
/// <param name="BearingLeads">The ellipse is too long for the distance to mean much.</param>
/// <param name="Turn">From the present course to the bearing; null when standing still.</param>
/// <param name="Arrived">The hunter is inside a small ellipse, or within a few steps of its centre.</param>
internal sealed record Pointer(
    double DistanceM, double BearingDeg, double BearingErrorDeg, bool BearingLeads, Turn? Turn, bool Arrived)
{
    /// <summary>It could lie to either side, so the bearing should not be shown.</summary>
    public bool IsVague => BearingLeads && BearingErrorDeg > 60;

    /// <summary>From 1 to 12, with 12 ahead; null when standing still. Unlike "left", it cannot be taken for a turn.</summary>
    public int? OClock => Turn is { } turn ? ((int)Math.Round(Angles.Wrap360(turn.Deg) / 30) + 11) % 12 + 1 : null;
}

internal enum Purpose
{
    ReachPrediction,
    FindBearing,
    TellPlacesApart,
    SharpenFix,
    ReachBeacon,
}

/// <summary>The way to go.</summary>
/// <param name="CourseDeg">The true course to take up.</param>
/// <param name="Turn">From the present course; null when standing still.</param>
/// <param name="DistanceM">To the place that it leads to; null for a manoeuvre, which only teaches the solver.</param>
internal sealed record Steer(double CourseDeg, Turn? Turn, Purpose Purpose, double? DistanceM = null)
{
    /// <summary>Null when standing still.</summary>
    public Cue? Cue { get; init; }

    /// <summary>A manoeuvre's course stands until then.</summary>
    public DateTime HeldUntil { get; init; }

    public bool IsManoeuvre => DistanceM is null;

    public bool NorthUp => Turn is null;

    /// <summary>Clockwise from the top of the screen, which is the course or, standing still, true north.</summary>
    public double ArrowDeg => Turn?.Deg ?? CourseDeg;
}
