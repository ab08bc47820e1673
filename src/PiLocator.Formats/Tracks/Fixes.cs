using PiLocator.Core.Geodesy;
using PiLocator.Core.Tracks;
using PiLocator.Formats.Tables;

namespace PiLocator.Formats.Tracks;

/// <summary>What every format asks of a fix.</summary>
internal static class Fixes
{
    public const double FastestMps = 10_000, HighestM = 1e6;

    /// <param name="read">Null passes a row over.</param>
    public static FixList From(Table table, Func<Row, GpsFix?> read)
    {
        var fixes = new FixList();
        foreach (var row in table.Each(read))
        {
            if (row is { } fix)
                fixes.Add(fix);
        }

        return fixes;
    }

    /// <summary>Null at 0° 0°, which loggers write until they have a fix. A negative speed means "unknown".</summary>
    public static GpsFix? Create(
        DateTime time, double latitude, double longitude, double? altitudeM, double? speedMps = null, double? courseDeg = null) =>
        (latitude, longitude) == (0, 0) ? null : new(
            time,
            latitude,
            Math.Abs(longitude) <= 180 ? longitude : Angles.Wrap180(longitude),
            altitudeM,
            speedMps >= 0 ? speedMps : null,
            courseDeg is < 0 or >= 360 ? Angles.Wrap360(courseDeg.Value) : courseDeg);
}
