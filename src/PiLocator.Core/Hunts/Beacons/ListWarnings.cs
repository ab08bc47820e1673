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
        if (OfShift(table) is { } shift)
            yield return shift;

        // A counter's and a sound card's pings have no radio frequency, so they make a hunt for one beacon.
        if (snapshot.PingsReceived > 0 && table.Rows.All(row => row.Heard is null) && snapshot.Findings is { BeaconId: null })
            yield return new Warning.ListNeedsDongle();
    }

    /// <summary>The doubts about a finished table's names.</summary>
    public static IEnumerable<Warning> OfNames(BeaconTable table)
    {
        if (table.Rows.Any(row => row.NameIsUnsure))
            yield return new Warning.NamesUnsure();
        if (OfShift(table) is { } shift)
            yield return shift;
    }

    /// <summary>The one doubt that no row shows. Null if there is none.</summary>
    public static Warning? OfShift(BeaconTable? table) =>
        table?.RivalErrorHz is { } rivalHz ? new Warning.NamesMayBeShifted(rivalHz) : null;

    /// <summary>Null if all fit.</summary>
    private static Warning.BeaconsOutOfBand? OutOfBand(BeaconTable table) =>
        table.Rows.Where(row => row.Answer.Reason == Reasons.OutOfBand).Select(row => row.Label).ToArray() is [_, ..] names
            ? new Warning.BeaconsOutOfBand(string.Join(", ", names))
            : null;
}
