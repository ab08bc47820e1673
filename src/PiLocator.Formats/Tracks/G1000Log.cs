using PiLocator.Core.Geodesy;
using PiLocator.Core.Tracks;
using PiLocator.Formats.Tables;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Tracks;

/// <summary>The flight log of Garmin's G1000 and G3X: a table in local time, feet and knots, with a magnetic track.</summary>
internal static class G1000Log
{
    /// <summary>A protection level is the radius that the error all but never exceeds: about six sigmas.</summary>
    private const double ProtectionSigmas = 6;

    private static readonly Column WaasProtection = new("HPLwas"), OwnProtection = new("HPLfd");
    private static readonly Column Date = new("Lcl Date", Quantity.Moment), Time = new("Lcl Time", Quantity.Moment);
    private static readonly Column Zone = new("UTCOfst"), Solution = new("GPSfix");
    private static readonly Column Altitude = new("AltMSL"), GpsAltitude = new("AltGPS");
    private static readonly Column Speed = new("GndSpd"), Track = new("TRK"), Variation = new("MagVar");

    public static bool Recognises(Input input) => Quantity.Key(input.HeadText()).Contains("utcofst", StringComparison.Ordinal);

    public static FixList Read(Input input)
    {
        var table = Table.Open(input, Content.GpsLog, Date, Time, Zone, TrackTable.Latitude, TrackTable.Longitude);
        var altitude = table.Has(Altitude) ? Altitude : GpsAltitude;
        var fixes = Fixes.From(table, row => FromRow(row, altitude));
        var motion = new MotionCheck(fixes);

        // The display can be set to true north. The log does not say so, but its positions do.
        var isTrue = motion.CourseErrorDeg() is { } errorDeg && !(motion.CourseErrorDeg(reading: Turned) <= 2 * errorDeg);
        if (!isTrue)
            fixes.ChangeEach(Turned);
        return motion.Apply(input, speedFactor: 1, isHeading: false);
    }

    private static GpsFix Turned(GpsFix fix) =>
        fix with { CourseDeg = fix.CourseDeg + fix.VariationDeg is { } sum ? Angles.Wrap360(sum) : null };

    private static GpsFix? FromRow(Row row, Column altitude)
    {
        if (row.IsBlank(Date) || row.IsBlank(TrackTable.Latitude) || row.Text(Solution) is ['N', 'o' or 'O', ..])
            return null;

        var fix = Fixes.Create(
            row.Time(Time, Date, row.Text(Zone) is ['+' or '-' or '−', ..] ? row.Text(Zone) : $"+{row.Text(Zone)}"),
            row.Number(TrackTable.Latitude, -90, 90),
            row.Number(TrackTable.Longitude, -180, 180),
            row.OptionalNumber(altitude, -Fixes.HighestM, Fixes.HighestM) * Quantity.FootM,
            row.OptionalNumber(Speed, -Fixes.FastestMps, Fixes.FastestMps) * Quantity.KnotMps,
            row.OptionalNumber(Track, -360, 360));
        var protectionM = row.NumberIfAny(WaasProtection) ?? row.NumberIfAny(OwnProtection);
        return fix is not { } known ? null : known with
        {
            VariationDeg = row.OptionalNumber(Variation, -180, 180),
            AccuracyM = Accuracy.FromSigma(protectionM / ProtectionSigmas),
        };
    }
}
