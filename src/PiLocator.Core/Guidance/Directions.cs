namespace PiLocator.Core.Guidance;

/// <summary>What every display tells the hunter: where the beacon lies, and which way to go next.</summary>
/// <param name="Compass">Turns the true azimuths here into the headings that are shown.</param>
/// <param name="Pointer">To the best candidate; null without one, or without a position.</param>
/// <param name="Manoeuvre">What would teach the solver most; null on foot, or when the fix is good enough.</param>
/// <param name="Advice">One short sentence: the manoeuvre, or else what to do.</param>
internal sealed record Directions(Compass Compass, Pointer? Pointer, Manoeuvre? Manoeuvre, string Advice);

/// <summary>The arrow to the beacon.</summary>
/// <param name="BearingDeg">True.</param>
/// <param name="BearingErrorDeg">The beacon lies within this of the bearing, 95 times in 100.</param>
/// <param name="BearingLeads">The ellipse is too long for the point to mean much: show the bearing first.</param>
/// <param name="Turn">From the present course to the bearing; null when standing still.</param>
/// <param name="Arrived">The hunter is inside a small ellipse, or within a few steps of its centre.</param>
internal sealed record Pointer(double DistanceM, double BearingDeg, double BearingErrorDeg, bool BearingLeads, Turn? Turn, bool Arrived)
{
    public bool NorthUp => Turn is null;

    /// <summary>Clockwise from the top of the screen, which is the course or, standing still, true north.</summary>
    public double ArrowDeg => Turn?.Deg ?? BearingDeg;
}

internal enum Purpose
{
    FindBearing,
    BreakMirror,
    ShrinkEllipse,
}

/// <param name="CourseDeg">The true course to take up.</param>
internal sealed record Manoeuvre(double CourseDeg, Turn Turn, Purpose Purpose);
