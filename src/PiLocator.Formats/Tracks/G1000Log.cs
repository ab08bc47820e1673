using PiLocator.Core.Tracks;
using PiLocator.Formats.Tables;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Tracks;

/// <summary>The flight log of Garmin's G1000 and its kin: a table in local time, feet and knots, with a magnetic track.</summary>
internal static class G1000Log
{
    private static readonly Column Date = new("Lcl Date", Quantity.Moment), Time = new("Lcl Time", Quantity.Moment), Zone = new("UTCOfst");
    private static readonly Column Altitude = new("AltMSL"), GpsAltitude = new("AltGPS"), Speed = new("GndSpd");
    private static readonly Column Track = new("TRK"), Variation = new("MagVar"), Solution = new("GPSfix");

    public static bool Recognises(Input input) => Quantity.Key(input.HeadText()).Contains("lcldatelcltime", StringComparison.Ordinal);

    public static List<GpsFix> Read(Input input) =>
        Table.Open(input, TrackReader.What, Date, Time, Zone, TrackTable.Latitude, TrackTable.Longitude).Read(FromRow);

    private static GpsFix? FromRow(Row row)
    {
        if (row.IsBlank(Date) || row.IsBlank(TrackTable.Latitude) || row.Text(Solution).StartsWith("No", StringComparison.OrdinalIgnoreCase))
            return null;

        var variationDeg = row.OptionalNumber(Variation, -180, 180);
        var fix = Fixes.Create(
            row.Time(Time, Date, row.Text(Zone) is ['+' or '-', ..] ? row.Text(Zone) : $"+{row.Text(Zone)}"),
            row.Number(TrackTable.Latitude, -90, 90),
            row.Number(TrackTable.Longitude, -180, 180),
            (row.OptionalNumber(Altitude, -Fixes.HighestM, Fixes.HighestM) ?? row.OptionalNumber(GpsAltitude, -Fixes.HighestM, Fixes.HighestM)) * Quantity.FootM,
            row.OptionalNumber(Speed, 0, Fixes.FastestMps) * Quantity.KnotMps,
            row.OptionalNumber(Track, -360, 360) + variationDeg);
        return fix is not { } known ? null : known with { VariationDeg = variationDeg };
    }
}
