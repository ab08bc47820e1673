using PiLocator.Formats.Tables;
using PiLocator.Formats.Text;
using PiLocator.Space.DeltaRange;
using PiLocator.Space.Time;

namespace PiLocator.Formats.Space;

/// <summary>
/// CSV <c>time,delta_range_m,delta_range_rate_m_s</c>, and with more than two stations <c>reference,station</c>.
/// </summary>
internal static class DeltaRangeTable
{
    private static readonly Column DeltaRange = new("delta_range_m", Quantity.Metres, "deltarange");
    private static readonly Column Rate = new("delta_range_rate_m_s", Quantity.MetresPerSecond, "deltarangerate");
    private static readonly Column Reference = new("reference"), Other = new("station");

    public static List<Logged> Read(Input input) => Reservoir.Sample(
        Table.Open(input, "a table of delta-ranges, a .gmd or a TDM", Column.Time, DeltaRange).Each(FromRow), input);

    public static IEnumerable<string> Lines(IEnumerable<Measurement> measurements, bool namesStations) => measurements
        .Select(each => $"{TimeText.Format(each.Time.Utc)},{each.DeltaRangeM:F4},{each.RateMps:F6}"
            + (namesStations ? Names(each.Baseline) : ""))
        .Prepend($"time,{DeltaRange.Name},{Rate.Name}{(namesStations ? $",{Reference.Name},{Other.Name}" : "")}");

    private static string Names(Baseline baseline) =>
        $",{Cells.FromText(baseline.Reference.Name)},{Cells.FromText(baseline.Other.Name)}";

    private static Logged FromRow(Row row) => new(
        Instant.FromUtc(row.Time()),
        row.Text(Reference) is { Length: > 0 } reference ? reference : null,
        row.Text(Other) is { Length: > 0 } other ? other : null,
        row.Number(DeltaRange, -MeasurementFile.MostM, MeasurementFile.MostM),
        row.OptionalNumber(Rate, -MeasurementFile.MostM, MeasurementFile.MostM));
}
