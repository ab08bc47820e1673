using PiLocator.Core.Location;
using PiLocator.Core.Signals.Collars;
using PiLocator.Formats.Pings;
using PiLocator.Formats.Tables;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Beacons;

/// <summary>A ping log of many beacons. Each ping has its radio frequency, its transmitter's number and its name.</summary>
internal static class ListPingLog
{
    public const string Header = $"{PingLog.FullHeader},transmitter,name";

    private static readonly Column Transmitter = new("transmitter");

    /// <summary>Whether a ping log is one of these, and has not been cut down to one beacon's rows.</summary>
    public static bool HoldsSeveral(Table table, IReadOnlyList<Ping> pings)
    {
        // Beyond any one beacon's Doppler swing and drift.
        const double widestHz = 3000;
        return table.Has(Transmitter) && pings is [{ FrequencyHz: > BeaconList.LowestHz and var firstHz }, ..]
            && pings.Any(ping => Math.Abs(ping.FrequencyHz - firstHz) > widestHz);
    }

    /// <param name="name">Null for a transmitter that is not listed.</param>
    public static string ToRow(Ping ping, string? name) =>
        $"{PingLog.ToFullRow(ping)},{ping.TransmitterId},{Cells.FromText(name ?? "")}";

    /// <summary>In order of time. The names are not read, since the list that is given now says them.</summary>
    public static IReadOnlyList<Ping> Read(Input input) =>
    [
        .. Table.Open(input, "a ping log of `pings --beacons`", Column.Time, PingLog.Frequency, Transmitter)
            .Read(row => PingLog.FromRow(row) with
            {
                FrequencyHz = row.Number(PingLog.Frequency, BeaconList.LowestHz, 1e12),
                TransmitterId = (int)row.Number(Transmitter, 0, int.MaxValue),
            })
            .DistinctBy(ping => (ping.Time, ping.TransmitterId))
            .OrderBy(ping => ping.Time),
    ];
}
