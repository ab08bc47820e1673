using PiLocator.Core.Estimation;
using PiLocator.Core.Geodesy;

namespace PiLocator.Core.Location;

/// <summary>
/// The ellipse that holds the transmitter 95 times in 100. The azimuth is its long axis's, from 0 to 180 degrees.
/// </summary>
internal readonly record struct Ellipse(double SemiMajorM, double SemiMinorM, double AzimuthDeg)
{
    /// <summary>Sigmas to the 95% contour of a two-dimensional normal distribution: √(−2 ln 0.05).</summary>
    public const double Sigmas = 2.447746830680816;

    /// <summary>From a covariance in square metres, through the eigenvalues of its 2×2 matrix.</summary>
    public static Ellipse FromCovariance(double eastEast, double eastNorth, double northNorth)
    {
        var mean = (eastEast + northNorth) / 2;
        var spread = double.Hypot((northNorth - eastEast) / 2, eastNorth);
        var azimuthDeg = double.RadiansToDegrees(Math.Atan2(2 * eastNorth, northNorth - eastEast) / 2);
        return new(Sigmas * Math.Sqrt(mean + spread), Sigmas * Math.Sqrt(Math.Max(mean - spread, 0)), (azimuthDeg + 180) % 180);
    }

    public static Ellipse FromCovariance(Covariance2 covariance) => FromCovariance(covariance.XX, covariance.XY, covariance.YY);

    public Ellipse Scaled(double factor) => new(SemiMajorM * factor, SemiMinorM * factor, AzimuthDeg);

    /// <summary>The standard deviation of the place along an azimuth.</summary>
    public double SigmaAlongM(double azimuthDeg)
    {
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(azimuthDeg - AzimuthDeg));
        return double.Hypot(SemiMajorM * cos, SemiMinorM * sin) / Sigmas;
    }

    /// <summary>How far out an offset from the centre lies: inside the ellipse up to 1.</summary>
    public double Radii(Vec3 offset) =>
        double.Hypot(offset.Dot(Vec3.Toward(AzimuthDeg)) / SemiMajorM, offset.Dot(Vec3.Toward(AzimuthDeg + 90)) / SemiMinorM);

    /// <summary>Points around the rim, clockwise, the first repeated at the end.</summary>
    public IEnumerable<GeoPoint> Outline(GeoPoint centre, int sides = 72)
    {
        var frame = new LocalFrame(centre);
        var major = Vec3.Toward(AzimuthDeg, SemiMajorM);
        var minor = Vec3.Toward(AzimuthDeg + 90, SemiMinorM);
        return Enumerable.Range(0, sides + 1)
            .Select(side => Math.SinCos(2 * Math.PI * (side % sides) / sides))
            .Select(turn => frame.ToPlace(major * turn.Cos + minor * turn.Sin) with { AltitudeM = centre.AltitudeM });
    }
}
