namespace PiLocator.Core.Signals.Collars;

/// <summary>A row of the hunter's list.</summary>
/// <param name="Name">The user's text.</param>
/// <param name="FrequencyHz">As its label says. It sends a kilohertz or so from there.</param>
internal sealed record ListedBeacon(string Name, double FrequencyHz, double? PulsesPerMinute = null);

/// <summary>The beacons that are sought together, in the hunter's order. Two lists with the same rows are equal.</summary>
internal sealed class BeaconList : IEquatable<BeaconList>
{
    public const int MostBeacons = 200;

    /// <summary>No pitch or offset is so high, so a ping beyond it states a radio frequency.</summary>
    public const double LowestHz = 1e6;

    /// <summary>
    /// From the lowest beacon to the highest: what a dongle passes evenly at 2.4 MS/s, less room for its error.
    /// </summary>
    public const double WidestSpanHz = 2.1e6;

    /// <param name="beacons">At least one.</param>
    public BeaconList(IReadOnlyList<ListedBeacon> beacons)
    {
        All = beacons;
        Covered = beacons.Select(FromThereUp).MaxBy(covered => covered.Length)!;

        ListedBeacon[] FromThereUp(ListedBeacon lowest) =>
        [
            .. beacons.Where(beacon => beacon.FrequencyHz - lowest.FrequencyHz is >= 0 and <= WidestSpanHz)
                .OrderBy(beacon => beacon.FrequencyHz),
        ];
    }

    public IReadOnlyList<ListedBeacon> All { get; }

    /// <summary>As many as one dongle can hear at once, from the lowest up.</summary>
    public IReadOnlyList<ListedBeacon> Covered { get; }

    public double MiddleHz => Math.Round((Covered[0].FrequencyHz + Covered[^1].FrequencyHz) / 2);

    /// <summary>One sigma of a beacon's distance from its label: 5 ppm, for a small crystal in the weather.</summary>
    public double ToleranceHz => Math.Max(500, 5e-6 * MiddleHz);

    /// <summary>
    /// Those that a stream of IQ holds, from the lowest up. Of a stream wider than a dongle's, as many as one would.
    /// </summary>
    public IReadOnlyList<ListedBeacon> HeardIn(SignalFormat format)
    {
        const double fastestDongleHz = 3.2e6;
        ListedBeacon[] held =
        [
            .. All.Where(beacon => Math.Abs(beacon.FrequencyHz - format.CenterHz) < format.RateHz / 2)
                .OrderBy(beacon => beacon.FrequencyHz),
        ];
        return held.Length == 0 || format.RateHz <= fastestDongleHz ? held : new BeaconList(held).Covered;
    }

    /// <summary>How far from where it was last heard a beacon may come back, and still be taken for the same.</summary>
    public double ReachHz(double heardHz, double silentS)
    {
        // An aircraft's Doppler swing with a step of the crystal; a dongle's warming; well short of the next label.
        const double atOnceHz = 400, driftHzPerS = 2, spacingShare = 0.4;
        var nearestHz = All.MinBy(beacon => Math.Abs(beacon.FrequencyHz - heardHz))!.FrequencyHz;
        var spacingHz =
            All.Min(beacon => beacon.FrequencyHz == nearestHz ? double.MaxValue : Math.Abs(beacon.FrequencyHz - nearestHz));
        var mostHz = Math.Min(3 * ToleranceHz, spacingShare * spacingHz);
        return Math.Max(atOnceHz, Math.Min(mostHz, atOnceHz + driftHzPerS * silentS));
    }

    public bool Equals(BeaconList? other) => other is not null && All.SequenceEqual(other.All);

    public override bool Equals(object? obj) => Equals(obj as BeaconList);

    public override int GetHashCode() => HashCode.Combine(All.Count, All[0]);
}
