using PiLocator.Core.Location;
using PiLocator.Core.Signals;
using PiLocator.Core.Signals.Collars;

namespace PiLocator.Core.Hunts.Beacons;

/// <summary>How a transmitter was last heard.</summary>
/// <param name="Id">Its number in the hunt. It lasts, though its name may change as more are heard.</param>
/// <param name="FrequencyHz">By the receiver's own reckoning.</param>
internal sealed record Heard(int Id, double FrequencyHz, double? SnrDb, double? PulsesPerMinute)
{
    /// <summary>Null while the GPS has not told the time.</summary>
    public DateTime? Time { get; init; }

    public int Pings { get; init; }

    /// <inheritdoc cref="Reception.EarlierPulsesPerMinute"/>
    public double? EarlierPulsesPerMinute { get; init; }

    public bool RateIsSure { get; init; }

    public Unnamed Unnamed => new(FrequencyHz, PulsesPerMinute);

    public static Heard Of(int id, Reception reception) =>
        new(id, reception.FrequencyHz, reception.SnrDb, reception.PulsesPerMinute)
        {
            Time = reception.Last?.Time,
            Pings = reception.Pings,
            EarlierPulsesPerMinute = reception.EarlierPulsesPerMinute,
            RateIsSure = reception.RateIsSure,
        };
}

/// <summary>A beacon that is listed, or heard, or both.</summary>
internal sealed record BeaconRow(ListedBeacon? Listed, Heard? Heard, Answer Answer)
{
    /// <summary>It may be its neighbour, since the receiver's error is not known well enough.</summary>
    public bool NameIsUnsure { get; init; }

    /// <summary>Its fix is good enough.</summary>
    public bool IsDone { get; init; }

    /// <summary>Its label's or, where it has none, as heard.</summary>
    public double FrequencyHz => Listed?.FrequencyHz ?? Math.Round(Heard!.FrequencyHz);

    /// <summary>What to call it on a display or a map.</summary>
    public string Label => (Listed?.Name ?? $"Unlisted {FrequencyHz / 1e6:F3}") + (NameIsUnsure ? "?" : "");

    public bool RateHasChanged => Heard?.EarlierPulsesPerMinute is not null;

    public bool RateIsNotAsListed => Heard is { RateIsSure: true, PulsesPerMinute: { } heard }
        && Listed?.PulsesPerMinute is { } listed
        && Reception.Differ(heard, listed);
}

/// <summary>Each listed beacon once, in the list's order, then those that are heard and not listed.</summary>
/// <param name="ReceiverErrorHz">By which all are heard too high; null while no listed beacon is heard.</param>
internal sealed record BeaconTable(IReadOnlyList<BeaconRow> Rows, double? ReceiverErrorHz)
{
    private const double SureProbability = 0.9;

    /// <inheritdoc cref="Labelling.RivalErrorHz"/>
    public double? RivalErrorHz { get; init; }

    /// <summary>The one that guidance leads to.</summary>
    public BeaconRow? Chosen { get; init; }

    /// <summary>The hunter chose it; else it is the nearest that is not done.</summary>
    public bool IsChosenByHunter { get; init; }

    public int Listed => Rows.Count(row => row.Listed is not null);

    /// <summary>Of those listed.</summary>
    public int Done => Rows.Count(row => row is { Listed: not null, IsDone: true });

    public string Summary => $"{Done} of {Listed} done";

    /// <param name="labelling">Of those heard, in their order.</param>
    /// <param name="inBand">The listed beacons that the receiver could hear.</param>
    public static BeaconTable Of(
        HuntSettings settings,
        IReadOnlyList<(Heard Heard, Answer Answer)> heard,
        Labelling labelling,
        IReadOnlyList<ListedBeacon> inBand)
    {
        var rows = heard.Zip(labelling.Labels, (each, label) => new BeaconRow(label.Beacon, each.Heard, each.Answer)
        {
            Answer = each.Answer with { HeardHz = each.Heard.FrequencyHz },
            NameIsUnsure = label.Probability < SureProbability,
            IsDone = settings.IsDone(each.Answer),
        }).ToList();
        var listed = settings.Detect.Beacons!.All.Select(beacon => rows.Find(row => row.Listed == beacon) ?? Silent(beacon));
        var unlisted = rows.Where(row => row.Listed is null).OrderBy(row => row.FrequencyHz);
        return new([.. listed, .. unlisted], labelling.ReceiverErrorHz) { RivalErrorHz = labelling.RivalErrorHz };

        BeaconRow Silent(ListedBeacon beacon) =>
            new(beacon, null, Answer.None(inBand.Contains(beacon) ? Reasons.NotHeard : Reasons.OutOfBand, beacon.FrequencyHz));
    }

    /// <summary>The same, where the names are yet to be found.</summary>
    public static BeaconTable Of(
        HuntSettings settings, IReadOnlyList<(Heard Heard, Answer Answer)> heard, IReadOnlyList<ListedBeacon> inBand) =>
        Of(settings, heard, Name(settings, heard.Select(each => each.Heard)), inBand);

    /// <summary>What a detector hears while there is no hunt, as on the ground before the flight. Null without a list.</summary>
    public static BeaconTable? BeforeHunt(HuntSettings settings, DetectorStatus? detector)
    {
        if (settings.Detect.Beacons is not { } list)
            return null;

        var heard =
            from beacon in detector?.Beacons.Where(detector.Hears) ?? []
            let hz = list.MiddleHz + beacon.FrequencyHz
            select (new Heard(beacon.Id, hz, beacon.SnrDb, 60 / beacon.PeriodS), Answer.None(Reasons.WaitingForGps, hz));
        return Of(settings, [.. heard], list.Covered);
    }

    public static Labelling Name(HuntSettings settings, IEnumerable<Heard> heard) =>
        Labelling.Of(settings.Detect.Beacons!, [.. heard.Select(each => each.Unnamed)], settings.Detect.SearchHz);
}
