using System.Globalization;
using PiLocator.Core.Tracks;
using PiLocator.Formats.Tables;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Tracks;

/// <summary>A track as CSV, under the usual column names. What <c>fixes</c> prints is one.</summary>
internal static class TrackTable
{
    /// <summary>These columns are a promise. Any later one goes in <see cref="FullHeader"/>.</summary>
    public const string Header = "time,latitude,longitude,altitude_m,speed_m_s,course_deg";

    public const string FullHeader = $"{Header},climb_m_s,variation_deg,accuracy_m";

    public static Column Latitude { get; } =
        new("latitude", Quantity.Degrees, "latitude", "lat", "gps latitude", "gps lat", "location latitude", "latitude n/s");

    public static Column Longitude { get; } = new(
        "longitude", Quantity.Degrees, "longitude", "lon", "lng", "long", "gps longitude", "gps lon", "gps lng", "gps long",
        "location longitude", "longitude e/w");

    private static Column Altitude { get; } = new(
        "altitude_m", Quantity.Metres, "altitude msl", "alt msl", "h msl", "altitude above sea level", "altitude amsl",
        "gps altitude", "gps alt", "altitude", "alt", "elevation", "elev", "ele", "height", "location altitude");

    private static Column Speed { get; } = new(
        "speed_m_s", Quantity.MetresPerSecond, "ground speed", "gnd spd", "gps speed", "speed", "speed over ground", "sog", "gs",
        "spd", "velocity", "location speed");

    private static Column Course { get; } = new(
        "course_deg", Quantity.Degrees, "course", "course over ground", "cog", "gps course", "ground track", "true track",
        "track", "trk", "bearing", "direction", "location course");

    /// <summary>Phones mean the course by it. In a crosswind, an aircraft does not go where it points.</summary>
    private static Column Heading { get; } = new("heading_deg", Quantity.Degrees, "heading", "hdg");

    private static Column Climb { get; } = new("climb_m_s", Quantity.MetresPerSecond);

    private static Column Variation { get; } = new("variation_deg", Quantity.Degrees);

    private static Column StatedAccuracy { get; } = new(
        "accuracy_m", Quantity.Metres, "horizontal accuracy", "location horizontal accuracy", "accuracy horizontal", "h acc",
        "gps accuracy", "location accuracy", "accuracy");

    private static Column Hdop { get; } = new("hdop", Quantity.Plain, "gps hdop");

    public static FixList Read(Input input)
    {
        if (G1000Log.Recognises(input))
            return G1000Log.Read(input);
        if (FlightradarLog.Recognises(input))
            return FlightradarLog.Read(input);

        var table = Table.Open(input, Content.GpsLog, Column.Time, Latitude, Longitude);
        if (AutopilotTable.Read(table) is { } flown)
            return new MotionCheck(flown).Apply(input, speedFactor: 1, isHeading: false);

        var course = table.Has(Course) ? Course : Heading;
        var motion = new MotionCheck(Fixes.From(table, row => FromRow(row, course)));
        var speedFactor = motion.SpeedFactor(stated: table.NamesUnitOf(Speed) ? 1 : null);
        return speedFactor is Quantity.KnotMps or Quantity.MphMps && table.Has(Altitude) && !table.NamesUnitOf(Altitude)
            ? throw input.Fault("with speeds in knots or mph, the altitudes may be feet; call them altitude_ft or altitude_m")
            : motion.Apply(input, speedFactor, isHeading: course == Heading);
    }

    /// <summary>Null for a row with no position, which loggers write while they have no fix.</summary>
    public static GpsFix? FromRow(Row row) => FromRow(row, Course);

    /// <summary>One row under <see cref="Header"/>, without its line end.</summary>
    public static string ToRow(GpsFix fix) => string.Create(
        CultureInfo.InvariantCulture,
        $"{TimeText.Format(fix.Time)},{fix.Latitude:F8},{fix.Longitude:F8},{fix.AltitudeM:0.0##},"
        + $"{fix.SpeedMps:F3},{Rounded(fix.CourseDeg):0.0##}");

    /// <summary>The same under <see cref="FullHeader"/>.</summary>
    public static string ToFullRow(GpsFix fix) => string.Create(
        CultureInfo.InvariantCulture, $"{ToRow(fix)},{fix.ClimbMps:F3},{fix.VariationDeg:0.0#},{fix.AccuracyM:0.0##}");

    public static void Write(TextWriter output, IEnumerable<GpsFix> fixes, bool allColumns)
    {
        output.Write($"{(allColumns ? FullHeader : Header)}\n");
        foreach (var fix in fixes)
            output.Write($"{(allColumns ? ToFullRow(fix) : ToRow(fix))}\n");
    }

    private static double? Rounded(double? courseDeg) => courseDeg is { } known ? Math.Round(known, 3) % 360 : null;

    private static GpsFix? FromRow(Row row, Column course)
    {
        if (row.IsBlank(Latitude) && row.IsBlank(Longitude))
            return null;

        // Phones write -1 for a course that they do not know.
        var courseDeg = row.OptionalNumber(course, -180, 360);
        var fix = Fixes.Create(
            row.Time(),
            Coordinate.Read(row, Latitude, "NS", 90),
            Coordinate.Read(row, Longitude, "EW", 360),
            row.OptionalNumber(Altitude, -Fixes.HighestM, Fixes.HighestM),
            row.OptionalNumber(Speed, -Fixes.FastestMps, Fixes.FastestMps),
            courseDeg == -1 ? null : courseDeg);
        return fix is not { } known ? null : known with
        {
            ClimbMps = row.OptionalNumber(Climb, -Fixes.FastestMps, Fixes.FastestMps),
            VariationDeg = row.OptionalNumber(Variation, -180, 180),
            AccuracyM = Accuracy.FromRadius68(row.NumberIfAny(StatedAccuracy)) ?? Accuracy.FromHdop(row.NumberIfAny(Hdop)),
        };
    }
}
