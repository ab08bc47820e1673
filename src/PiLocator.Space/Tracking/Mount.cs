using PiLocator.Core;

namespace PiLocator.Space.Tracking;

/// <summary>How far one axis of a rotator turns, and how fast.</summary>
internal readonly record struct Axis(double LeastDeg, double MostDeg, double DegPerS)
{
    public double Clamp(double degrees) => Math.Clamp(degrees, LeastDeg, MostDeg);

    public double Toward(double fromDeg, double toDeg, double seconds) =>
        Clamp(fromDeg + Math.Clamp(toDeg - fromDeg, -DegPerS * seconds, DegPerS * seconds));

    public Axis Within(double leastDeg, double mostDeg) => Math.Max(LeastDeg, leastDeg) <= Math.Min(MostDeg, mostDeg)
        ? this with { LeastDeg = Math.Max(LeastDeg, leastDeg), MostDeg = Math.Min(MostDeg, mostDeg) }
        : throw new InputException(
            $"the limits {LeastDeg}° to {MostDeg}° lie outside the rotator's own, {leastDeg}° to {mostDeg}°");
}

/// <summary>An azimuth-elevation rotator. One whose elevation reaches 180° can follow a pass on its back.</summary>
internal sealed record Mount(Axis Azimuth, Axis Elevation)
{
    /// <summary>As far as any rotator turns, and no faster than the common amateur ones.</summary>
    public static Mount Unlimited { get; } = new(new(-720, 720, 5), new(-90, 180, 2.5));

    public Mount Within(Look least, Look most) =>
        new(Azimuth.Within(least.AzimuthDeg, most.AzimuthDeg), Elevation.Within(least.ElevationDeg, most.ElevationDeg));

    public Look Toward(Look from, Look to, double seconds) =>
        new(Azimuth.Toward(from.AzimuthDeg, to.AzimuthDeg, seconds),
            Elevation.Toward(from.ElevationDeg, to.ElevationDeg, seconds));
}
