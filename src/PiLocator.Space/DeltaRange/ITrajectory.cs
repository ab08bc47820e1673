using PiLocator.Core.Geodesy;
using PiLocator.Space.Frames;
using PiLocator.Space.Orbits;
using PiLocator.Space.Time;

namespace PiLocator.Space.DeltaRange;

/// <summary>Where a spacecraft is.</summary>
internal interface ITrajectory
{
    /// <summary>Metres in the GCRS. A time that is not covered is refused.</summary>
    Vec3 PositionAt(Instant time, EarthOrientation earth);

    /// <summary>The covered time nearest to one that may not be.</summary>
    Instant Nearest(Instant time);
}

internal sealed class OrbitTrajectory(Orbit orbit) : ITrajectory
{
    public Vec3 PositionAt(Instant time, EarthOrientation earth) => Celestial.ToTeme(time).Inverse * orbit.TemeAt(time).Position;

    public Instant Nearest(Instant time) => time;
}
