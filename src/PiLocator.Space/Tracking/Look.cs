using PiLocator.Core.Geodesy;
using PiLocator.Space.Time;

namespace PiLocator.Space.Tracking;

/// <summary>Where an antenna points. A rotator's azimuth may lie outside 0 to 360, and its elevation beyond the zenith.</summary>
internal readonly record struct Look(double AzimuthDeg, double ElevationDeg)
{
    /// <summary>The unit vector east, north and up.</summary>
    public Vec3 Direction
    {
        get
        {
            var (sin, cos) = Math.SinCos(double.DegreesToRadians(ElevationDeg));
            return Vec3.Toward(AzimuthDeg, cos) with { Z = sin };
        }
    }

    public static Look Along(Vec3 local) =>
        new(local.AzimuthDeg, double.RadiansToDegrees(Math.Atan2(local.Z, local.HorizontalLength)));

    /// <summary>The great-circle angle, which unlike a difference of azimuths holds near the zenith.</summary>
    public double AngleToDeg(Look other) =>
        double.RadiansToDegrees(Math.Atan2(Direction.Cross(other.Direction).Length, Direction.Dot(other.Direction)));
}

/// <summary>Where an antenna found the satellite.</summary>
internal readonly record struct Sighting(Instant Time, Look Look);
