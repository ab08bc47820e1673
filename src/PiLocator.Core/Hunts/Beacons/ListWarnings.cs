using PiLocator.Core.Location;

namespace PiLocator.Core.Hunts.Beacons;

/// <summary>What the hunter should know about a list, beyond its rows.</summary>
internal static class ListWarnings
{
    public static IEnumerable<Warning> Of(Snapshot snapshot)
    {
        if (snapshot.Beacons is not { } table)
            yield break;

        if (OutOfBand(table) is { } left)
            yield return left;

        // A counter's and a sound card's pings have no radio frequency, so they make a hunt for one beacon.
        if (snapshot.PingsReceived > 0 && table.Rows.All(row => row.Heard is null) && snapshot.Findings is { BeaconId: null })
            yield return new Warning.ListNeedsDongle();
    }

    /// <summary>Null if all fit.</summary>
    public static Warning? OutOfBand(BeaconTable table) =>
        table.Rows.Where(row => row.Answer.Reason == Reasons.OutOfBand).Select(row => row.Label).ToArray() is [_, ..] names
            ? new Warning.BeaconsOutOfBand(string.Join(", ", names))
            : null;
}
