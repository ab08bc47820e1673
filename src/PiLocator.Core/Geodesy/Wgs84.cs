namespace PiLocator.Core.Geodesy;

/// <summary>Between places and Earth-centred, Earth-fixed metres. Constants: NIMA TR8350.2, table 3.1.</summary>
internal static class Wgs84
{
    public const double EquatorialRadiusM = 6_378_137;
    public const double Flattening = 1 / 298.257223563;
    public const double EccentricitySquared = Flattening * (2 - Flattening);

    /// <summary>For where a sphere will do. It is table 3.3's mean radius, to the kilometre.</summary>
    public const double MeanRadiusM = 6_371_000;

    public static Vec3 ToEcef(GeoPoint place)
    {
        var (sinLat, cosLat) = Math.SinCos(double.DegreesToRadians(place.Latitude));
        var (sinLon, cosLon) = Math.SinCos(double.DegreesToRadians(place.Longitude));
        var normal = NormalRadiusM(sinLat);
        var ring = (normal + place.AltitudeM) * cosLat;
        return new(ring * cosLon, ring * sinLon, (normal * (1 - EccentricitySquared) + place.AltitudeM) * sinLat);
    }

    /// <summary>By fixed-point iteration on the latitude, which gains two digits a step.</summary>
    public static GeoPoint ToPlace(Vec3 ecef)
    {
        var ring = ecef.HorizontalLength;
        var latitude = Math.Atan2(ecef.Z, ring * (1 - EccentricitySquared));
        for (var step = 0; step < 5; step++)
        {
            var sin = Math.Sin(latitude);
            latitude = Math.Atan2(ecef.Z + EccentricitySquared * NormalRadiusM(sin) * sin, ring);
        }

        var (sinLat, cosLat) = Math.SinCos(latitude);
        var height = ring * cosLat + ecef.Z * sinLat - EquatorialRadiusM * EquatorialRadiusM / NormalRadiusM(sinLat);
        return new(double.RadiansToDegrees(latitude), double.RadiansToDegrees(Math.Atan2(ecef.Y, ecef.X)), height);
    }

    private static double NormalRadiusM(double sinLat) =>
        EquatorialRadiusM / Math.Sqrt(1 - EccentricitySquared * sinLat * sinLat);
}
