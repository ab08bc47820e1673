using PiLocator.Core.Tracks;
using PiLocator.Formats.Tables;

namespace PiLocator.Formats.Tracks;

/// <summary>The GPS's messages from an autopilot's own log, as its makers' tools write them as CSV.</summary>
/// <remarks>Both have a column that counts microseconds from the boot, which would soon pass for a Unix time.</remarks>
internal static class AutopilotTable
{
    /// <summary>In both autopilots' scales, a fix in two dimensions.</summary>
    private const int LeastFixType = 2;

    private static readonly Column Lat = new("lat"), Alt = new("alt"), Hdop = new("hdop");

    // ArduPilot's GPS message, before which mavlogdump.py puts a Unix time.
    private static readonly Column Timestamp = new("timestamp"), Receiver = new("I"), Status = new("Status"), Week = new("GWk");
    private static readonly Column Lng = new("Lng"), Spd = new("Spd"), GCrs = new("GCrs");

    // PX4's SensorGps.msg, through ulog2csv.
    private static readonly Column Utc = new("time_utc_usec"), FixType = new("fix_type"), Lon = new("lon"), Eph = new("eph");
    private static readonly Column LatDeg = new("latitude_deg"), LonDeg = new("longitude_deg"), AltM = new("altitude_msl_m");
    private static readonly Column Vel = new("vel_m_s"), Cog = new("cog_rad");

    /// <summary>Null for any other table.</summary>
    public static FixList? Read(Table table) =>
        table.Has(Timestamp) && table.Has(Week) && table.Has(GCrs) ? ReadArduPilot(table)
        : table.Has(Utc) && table.Has(Cog) ? Fixes.From(table, row => FromPx4(row, isWhole: !table.Has(LatDeg)))
        : null;

    /// <summary>Two receivers take turns in the rows. The first to have a fix is kept.</summary>
    private static FixList ReadArduPilot(Table table)
    {
        string? receiver = null;
        return Fixes.From(table, row =>
        {
            if (row.OptionalNumber(Status) < LeastFixType || row.Text(Receiver) != (receiver ??= row.Text(Receiver)))
                return null;

            var fix = Fixes.Create(
                row.Time(Timestamp),
                row.Number(Lat, -90, 90),
                row.Number(Lng, -180, 180),
                row.OptionalNumber(Alt, -Fixes.HighestM, Fixes.HighestM),
                row.OptionalNumber(Spd, 0, Fixes.FastestMps),
                row.OptionalNumber(GCrs, -180, 360));
            return fix is { } known ? known with { AccuracyM = Accuracy.FromHdop(row.NumberIfAny(Hdop)) } : null;
        });
    }

    /// <param name="isWhole">Older versions count ten-millionths of a degree, and millimetres.</param>
    private static GpsFix? FromPx4(Row row, bool isWhole)
    {
        if (row.OptionalNumber(FixType) < LeastFixType || row.Text(Utc) == "0")
            return null;

        var fix = Fixes.Create(
            row.Time(Utc),
            isWhole ? row.Number(Lat, -90e7, 90e7) / 1e7 : row.Number(LatDeg, -90, 90),
            isWhole ? row.Number(Lon, -180e7, 180e7) / 1e7 : row.Number(LonDeg, -180, 180),
            isWhole ? row.OptionalNumber(Alt) / 1e3 : row.OptionalNumber(AltM),
            row.OptionalNumber(Vel, 0, Fixes.FastestMps),
            row.OptionalNumber(Cog) * 180 / Math.PI);
        return fix is { } known ? known with { AccuracyM = Accuracy.FromRadius68(row.NumberIfAny(Eph)) } : null;
    }
}
