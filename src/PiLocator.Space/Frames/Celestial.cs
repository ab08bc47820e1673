using MathNet.Numerics;
using PiLocator.Space.Time;
using static PiLocator.Space.Frames.Rotation;

namespace PiLocator.Space.Frames;

/// <summary>
/// From the GCRS to the frames that follow the Earth's axis: IAU 2006 precession (IERS Conventions 2010, chapter 5).
/// </summary>
internal static class Celestial
{
    /// <summary>The frame bias: EME2000 is the mean equator and equinox of J2000.0, 23 milliarcseconds off the GCRS.</summary>
    public static Rotation ToEme2000 { get; } = ToEquator(0, default);

    /// <summary>To the intermediate frame, from whose X axis the Earth rotation angle is counted.</summary>
    public static Rotation ToIntermediate(Instant time)
    {
        var t = time.Centuries;
        var nutation = Nutation.At(t);
        var equinoxes = nutation.Longitude * Math.Cos(MeanObliquity(t)) + 0.002641 * Arcsecond * Math.Sin(nutation.MoonsNode);
        var origins = Series(t, 0.014506, 4612.156534, 1.3915817) + equinoxes;
        return AboutZ(origins) * ToEquator(t, nutation);
    }

    /// <summary>To SGP4's frame, which the 1982 mean sidereal angle turns with the Earth.</summary>
    public static Rotation ToTeme(Instant time) =>
        AboutZ(Spin.RotationAngle(time, 0) - Spin.MeanSiderealAngle(time, 0)) * ToIntermediate(time);

    /// <summary>By the four Fukushima-Williams angles, which include the frame bias.</summary>
    private static Rotation ToEquator(double t, Nutation nutation) =>
        AboutX(-MeanObliquity(t) - nutation.Obliquity)
        * AboutZ(-Series(t, -0.041775, 5038.481484, 1.5584175, -0.00018522) - nutation.Longitude)
        * AboutX(Series(t, 84381.412819, -46.811016, 0.0511268, 0.00053289))
        * AboutZ(Series(t, -0.052928, 10.556378, 0.4932044, -0.00031238));

    private static double MeanObliquity(double t) => Series(t, 84381.406, -46.836769, -0.0001831, 0.0020034);

    private static double Series(double t, params double[] arcseconds) => Polynomial.Evaluate(t, arcseconds) * Arcsecond;
}
