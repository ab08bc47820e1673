using PiLocator.Space.Time;

namespace PiLocator.Space.Frames;

/// <summary>How far the Earth has turned, in radians.</summary>
internal static class Spin
{
    public const double RadiansPerSecond = 7.2921158553e-5;

    /// <summary>The Earth rotation angle: IERS Conventions 2010, eq. 5.15.</summary>
    public static double RotationAngle(Instant time, double ut1MinusTaiS)
    {
        var (whole, fraction) = time.Days(ut1MinusTaiS);
        return Math.Tau * ((0.7790572732640 + 0.00273781191135448 * whole) % 1 + 1.00273781191135448 * fraction);
    }

    /// <summary>Greenwich mean sidereal time of 1982 (Aoki and others), which two-line elements are made with.</summary>
    public static double MeanSiderealAngle(Instant time, double ut1MinusTaiS)
    {
        var (whole, fraction) = time.Days(ut1MinusTaiS);
        var t = (whole + fraction) / 36_525;
        var seconds = 67_310.54841 + t * (8_640_184.812866 + t * (0.093104 - t * 6.2e-6));
        return Math.Tau * (seconds / Instant.DayS % 1 + fraction);
    }
}
