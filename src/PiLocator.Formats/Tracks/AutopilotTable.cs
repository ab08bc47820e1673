using PiLocator.Core.Tracks;
using PiLocator.Formats.Tables;
using PiLocator.Space.Time;

namespace PiLocator.Formats.Tracks;

/// <summary>The GPS's messages from an autopilot's own log, as its makers' tools write them as CSV.</summary>
/// <remarks>Both have a column that counts microseconds from the boot, which would soon pass for a Unix time.</remarks>
internal static class AutopilotTable
{
    /// <summary>In both autopilots' scales, a fix in two dimensions.</summary>
    private const int LeastFixType = 2;

    private const int LastWeek = 9999;
    private const double WeekS = 7 * Instant.DayS;

    private static readonly DateTime FirstWeek = new(1980, 1, 6);
    private static readonly Column Lat = new("lat"), Alt = new("alt"), Hdop = new("hdop");

    // ArduPilot's GPS message.
    private static readonly Column Receiver = new("I"), Status = new("Status"), Week = new("GWk"), WeekMs = new("GMS");
    private static readonly Column Lng = new("Lng"), Spd = new("Spd"), GCrs = new("GCrs");

    // PX4's SensorGps.msg, through ulog2csv.
    private static readonly Column Utc = new("time_utc_usec"), FixType = new("fix_type"), Lon = new("lon"), Eph = new("eph");
    private static readonly Column LatDeg = new("latitude_deg"), LonDeg = new("longitude_deg"), AltM = new("altitude_msl_m");
    private static readonly Column Vel = new("vel_m_s"), Cog = new("cog_rad");

    /// <summary>Null for any other table.</summary>
    public static FixList? Read(Table table) =>
        table.Has(Week) && table.Has(WeekMs) && table.Has(GCrs) ? ReadArduPilot(table)
        : table.Has(Utc) && table.Has(Cog) ? Fixes.From(table, row => FromPx4(row, isWhole: !table.Has(LatDeg)))
        : null;

    /// <summary>Two receivers take turns in the rows. The first to have a fix is kept.</summary>
    private static FixList ReadArduPilot(Table table)
    {
        string? receiver = null;
        return Fixes.From(table, row =>
        {
            var hasFix = !(row.OptionalNumber(Status) < LeastFixType) && row.Number(Week) != 0;
            if (!hasFix || row.Text(Receiver) != (receiver ??= row.Text(Receiver)))
                return null;

            var fix = Fixes.Create(
                TimeOfFix(row),
                row.Number(Lat, -90, 90),
                row.Number(Lng, -180, 180),
                row.OptionalNumber(Alt, -Fixes.HighestM, Fixes.HighestM),
                row.OptionalNumber(Spd, 0, Fixes.FastestMps),
                row.OptionalNumber(GCrs, -180, 360));
            return fix is { } known ? known with { AccuracyM = Accuracy.FromHdop(row.NumberIfAny(Hdop)) } : null;
        });
    }

    /// <summary>mavlogdump's own timestamp tells when the row was logged, by an autopilot's clock that drifts.</summary>
    private static DateTime TimeOfFix(Row row)
    {
        var sinceFirstWeekS = row.Number(Week, 1, LastWeek) * WeekS;
        var intoWeekMs = row.Number(WeekMs, 0, WeekS * 1000);
        return Instant.From(FirstWeek.AddSeconds(sinceFirstWeekS).AddMilliseconds(intoWeekMs), TimeScale.Gps).Utc;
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
