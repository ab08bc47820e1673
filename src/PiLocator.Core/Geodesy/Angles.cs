namespace PiLocator.Core.Geodesy;

internal static class Angles
{
    /// <summary>The same direction, from 0 up to 360 degrees.</summary>
    public static double Wrap360(double degrees) => (degrees % 360 + 360) % 360;

    /// <summary>The same direction, from -180 to 180 degrees.</summary>
    public static double Wrap180(double degrees) => Math.IEEERemainder(degrees, 360);
}
