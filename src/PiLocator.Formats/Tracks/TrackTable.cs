using PiLocator.Core.Tracks;
using PiLocator.Formats.Tables;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Tracks;

/// <summary>A track as CSV, under the usual column names. What <c>fixes</c> prints is one.</summary>
internal static class TrackTable
{
    public const string Header = "time,latitude,longitude,altitude_m,speed_m_s,course_deg";

    public static Column Latitude { get; } = new("latitude", Quantity.Degrees, "latitude", "lat", "gpslatitude", "gpslat", "locationlatitude", "latitudens");

    public static Column Longitude { get; } =
        new("longitude", Quantity.Degrees, "longitude", "lon", "lng", "long", "gpslongitude", "gpslon", "gpslng", "locationlongitude", "longitudeew");

    private static Column Altitude { get; } = new(
        "altitude_m", Quantity.Metres, "altitudemsl", "altmsl", "hmsl", "altitudeabovesealevel", "altitudeamsl", "gpsaltitude", "gpsalt",
        "altitude", "alt", "elevation", "elev", "ele", "height", "locationaltitude");

    private static Column Speed { get; } =
        new("speed_m_s", Quantity.MetresPerSecond, "groundspeed", "gndspd", "gpsspeed", "speed", "sog", "gs", "spd", "velocity", "locationspeed");

    /// <summary>Not "heading": in a crosswind an aircraft does not go where it points.</summary>
    private static Column Course { get; } =
        new("course_deg", Quantity.Degrees, "course", "cog", "groundtrack", "track", "trk", "bearing", "direction", "locationcourse");

    private static Column Climb { get; } = new("climb_m_s", Quantity.MetresPerSecond, "climb", "climbrate", "verticalspeed");

    private static Column Variation { get; } = new("variation_deg", Quantity.Degrees);

    public static List<GpsFix> Read(Input input)
    {
        if (G1000Log.Recognises(input))
            return G1000Log.Read(input);

        var table = Table.Open(input, TrackReader.What, Column.Time, Latitude, Longitude);
        var (speedHasUnit, climbHasUnit) = (table.NamesUnitOf(Speed), table.NamesUnitOf(Climb));
        var (fixes, factor) = (table.Read(row => FromRow(row, climbHasUnit)), (double?)1);
        if (!speedHasUnit)
            (fixes, factor) = SpeedUnit.Settle(input, fixes, assumed: null);
        return factor is Quantity.KnotMps or Quantity.MphMps && table.Has(Altitude) && !table.NamesUnitOf(Altitude)
            ? throw input.Fault("the speeds are in knots or mph, so the altitudes may be feet; name their column altitude_ft or altitude_m")
            : fixes;
    }

    /// <summary>Null for a row with no position, which loggers write while they have no fix.</summary>
    public static GpsFix? FromRow(Row row) => FromRow(row, withClimb: true);

    /// <summary>One row under <see cref="Header"/>, without its line end.</summary>
    public static string ToRow(GpsFix fix) => FormattableString.Invariant(
        $"{TimeText.Format(fix.Time)},{fix.Latitude:F8},{fix.Longitude:F8},{fix.AltitudeM:0.0##},{fix.SpeedMps:F3},{Rounded(fix.CourseDeg):0.0##}");

    public static void Write(TextWriter output, IEnumerable<GpsFix> fixes)
    {
        output.Write($"{Header}\n");
        foreach (var fix in fixes)
            output.Write($"{ToRow(fix)}\n");
    }

    private static double? Rounded(double? courseDeg) => courseDeg is { } known ? Math.Round(known, 3) % 360 : null;

    private static GpsFix? FromRow(Row row, bool withClimb)
    {
        if (row.IsBlank(Latitude) && row.IsBlank(Longitude))
            return null;

        // Phones write -1 for a course that they do not know.
        var courseDeg = row.OptionalNumber(Course, -180, 360);
        var fix = Fixes.Create(
            row.Time(),
            Coordinate.Read(row, Latitude, "NS", 90),
            Coordinate.Read(row, Longitude, "EW", 360),
            row.OptionalNumber(Altitude, -Fixes.HighestM, Fixes.HighestM),
            row.OptionalNumber(Speed, -Fixes.FastestMps, Fixes.FastestMps),
            courseDeg == -1 ? null : courseDeg);
        return fix is not { } known ? null : known with
        {
            ClimbMps = withClimb ? row.OptionalNumber(Climb, -Fixes.FastestMps, Fixes.FastestMps) : null,
            VariationDeg = row.OptionalNumber(Variation, -180, 180),
        };
    }
}
