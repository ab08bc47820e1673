using PiLocator.Core.Geodesy;
using PiLocator.Core.Location;
using PiLocator.Space.Orbits;

namespace PiLocator.Space.DeltaRange;

/// <summary>What lengthens a path beyond the straight line, in metres. Each is off unless it is asked for.</summary>
/// <param name="CarrierHz">The ionosphere's delay needs it, and each station's electron content.</param>
internal sealed record Delays(bool Troposphere = false, bool Relativity = false, double? CarrierHz = null)
{
    private const double ShellHeightM = 350_000, ElectronsPerTecu = 1e16;
    private const double SchwarzschildRadiusM = 2 * Elements.Gravity / (Doppler.SpeedOfLightMps * Doppler.SpeedOfLightMps);

    public double AlongM(GroundStation station, Vec3 receiver, Vec3 source, double elevationDeg) =>
        (Troposphere ? TroposphereM(station.Place.AltitudeM, elevationDeg) : 0)
        + (Relativity ? ShapiroM(receiver, source) : 0)
        + (CarrierHz is { } hz && source.Length > Wgs84.MeanRadiusM + ShellHeightM
            ? IonosphereM(station.ElectronsTecu, hz, elevationDeg)
            : 0);

    /// <summary>A standard atmosphere's dry and wet delays at the zenith, slanted by Black and Eisner's (1984) mapping.</summary>
    public static double TroposphereM(double heightM, double elevationDeg)
    {
        var zenithM = 2.307 * Math.Exp(-heightM / 8300) + 0.14 * Math.Exp(-heightM / 2000);
        var sin = Math.Sin(double.DegreesToRadians(Math.Max(elevationDeg, 0)));
        return zenithM * 1.001 / Math.Sqrt(0.002001 + sin * sin);
    }

    /// <summary>The group delay, 40.3 TEC / f², where the path slants through a thin shell.</summary>
    public static double IonosphereM(double verticalTecu, double carrierHz, double elevationDeg)
    {
        var sinAtShell = Wgs84.MeanRadiusM / (Wgs84.MeanRadiusM + ShellHeightM) * Math.Cos(double.DegreesToRadians(elevationDeg));
        return 40.308 * verticalTecu * ElectronsPerTecu / (carrierHz * carrierHz * Math.Sqrt(1 - sinAtShell * sinAtShell));
    }

    /// <summary>
    /// Shapiro's delay by the Earth (IERS Conventions 2010, section 11.2). The frame falls freely in the Sun's field.
    /// </summary>
    public static double ShapiroM(Vec3 receiver, Vec3 source)
    {
        var radii = receiver.Length + source.Length;
        var path = (source - receiver).Length;
        return SchwarzschildRadiusM * Math.Log((radii + path) / (radii - path));
    }
}
