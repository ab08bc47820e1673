using PiLocator.Core;
using PiLocator.Core.Tracks;
using PiLocator.Formats.Tables;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Tracks;

/// <summary>Flightradar24's export: a table in feet and knots, with latitude and longitude in one cell.</summary>
internal static class FlightradarLog
{
    private static readonly Column Position = new("Position"), Altitude = new("Altitude");
    private static readonly Column Speed = new("Speed"), Direction = new("Direction");

    public static bool Recognises(Input input) => input.HeadText().Split('\n', '\r').Select(Quantity.Key).Any(names =>
        names.Contains("callsign", StringComparison.Ordinal) && names.Contains("position", StringComparison.Ordinal)
        && names.Contains("direction", StringComparison.Ordinal) && !names.Contains("lat", StringComparison.Ordinal));

    public static FixList Read(Input input)
    {
        var motion = new MotionCheck(Fixes.From(Table.Open(input, Content.GpsLog, Column.Time, Position), FromRow));
        return motion.Apply(input, motion.SpeedFactor(stated: 1), isHeading: false);
    }

    private static GpsFix? FromRow(Row row)
    {
        if (row.IsBlank(Position))
            return null;
        if (row.Text(Position).Split(',').Select(part => NumberText.Plain(part)).ToArray()
            is not [>= -90 and <= 90 and double latitude, >= -180 and <= 180 and double longitude])
            throw new InputException($"Position {TextInput.Quote(row.Text(Position))} is not LATITUDE,LONGITUDE");

        return Fixes.Create(
            row.Time(),
            latitude,
            longitude,
            AltitudeFt(row) * Quantity.FootM,
            row.OptionalNumber(Speed, 0, Fixes.FastestMps) * Quantity.KnotMps,
            row.OptionalNumber(Direction, 0, 360));
    }

    /// <summary>It is a whole number, so a mark before three digits groups thousands. Zero stands for "on the ground".</summary>
    private static double? AltitudeFt(Row row)
    {
        if (row.IsBlank(Altitude))
            return null;

        var text = row.Text(Altitude);
        var feet = row.Number(Altitude, text is [_, .., '.' or ',', _, _, _] ? text.Remove(text.Length - 4, 1) : text);
        return feet == 0 ? null : feet;
    }
}
