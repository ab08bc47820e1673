using PiLocator.Core.Geodesy;

namespace PiLocator.Formats.Settings;

/// <summary>From UTM on WGS-84 to degrees, by Krüger's series to the third order, which is good to a millimetre.</summary>
internal static class Utm
{
    /// <summary>Each spans 8° of latitude, from 80° south. The last has 12°.</summary>
    private const string Bands = "CDEFGHJKLMNPQRSTUVWX";

    private const double Scale = 0.9996, FalseEastingM = 500_000, SouthernFalseNorthingM = 10_000_000;

    /// <summary>The third flattening.</summary>
    private const double N = Wgs84.Flattening / (2 - Wgs84.Flattening);

    private const double RectifyingRadiusM = Wgs84.EquatorialRadiusM / (1 + N) * (1 + N * N / 4 + N * N * N * N / 64);

    private static readonly double[]
        Beta = [N / 2 - 2 * N * N / 3 + 37 * N * N * N / 96, N * N / 48 + N * N * N / 15, 17 * N * N * N / 480],
        Delta = [2 * N - 2 * N * N / 3 - 2 * N * N * N, 7 * N * N / 3 - 8 * N * N * N / 5, 56 * N * N * N / 15];

    /// <summary>Null where the numbers do not lie in that zone and band.</summary>
    /// <param name="letter">The latitude band. N and S are also taken for the hemisphere, where no band fits.</param>
    public static GeoPoint? ToPlace(int zone, char letter, double eastingM, double northingM)
    {
        var band = Bands.IndexOf(letter, StringComparison.Ordinal);
        if (zone is < 1 or > 60 || band < 0 || eastingM is < 100_000 or > 900_000 || northingM > SouthernFalseNorthingM)
            return null;

        var southern = Invert(zone, eastingM, northingM - SouthernFalseNorthingM);
        var place = letter < 'N' ? southern : Invert(zone, eastingM, northingM);

        // Half a degree is allowed for a map that runs over its band's edge.
        var southDeg = 8 * band - 80;
        var isInBand = place.Latitude > southDeg - 0.5 && place.Latitude < southDeg + (letter == 'X' ? 12.5 : 8.5);
        return isInBand || letter == 'N' ? place : letter == 'S' ? southern : null;
    }

    private static GeoPoint Invert(int zone, double eastingM, double fromEquatorM)
    {
        var xi = fromEquatorM / (Scale * RectifyingRadiusM);
        var eta = (eastingM - FalseEastingM) / (Scale * RectifyingRadiusM);
        var north = xi - Series(Beta, k => Math.Sin(k * xi) * Math.Cosh(k * eta));
        var east = eta - Series(Beta, k => Math.Cos(k * xi) * Math.Sinh(k * eta));
        var conformal = Math.Asin(Math.Sin(north) / Math.Cosh(east));
        var latitude = conformal + Series(Delta, k => Math.Sin(k * conformal));
        var fromMeridianDeg = double.RadiansToDegrees(Math.Atan2(Math.Sinh(east), Math.Cos(north)));
        return new(double.RadiansToDegrees(latitude), Angles.Wrap180(6 * zone - 183 + fromMeridianDeg));
    }

    private static double Series(double[] coefficients, Func<int, double> harmonic) =>
        coefficients.Select((coefficient, i) => coefficient * harmonic(2 * (i + 1))).Sum();
}
