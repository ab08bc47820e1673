using PiLocator.Core.Geodesy;

namespace PiLocator.Core.Hunts;

internal enum CommandKind
{
    Mark,
    Unmark,
    NewHunt,
    Pause,
    Resume,
    TogglePause,

    /// <summary>Follows another of the detector's beacons: in a new hunt or, with a list, in this one.</summary>
    Follow,

    /// <summary>Leads to a beacon of the list's table or, for null, to the nearest that is not done.</summary>
    Choose,

    /// <summary>"Found it here": says where the beacon really lay.</summary>
    Found,
    Unfound,
}

/// <summary>What keys, buttons and the page can ask for.</summary>
/// <param name="BeaconId">The beacon to follow; null for the next in the list.</param>
internal sealed record HuntCommand(CommandKind Kind, int? BeaconId = null)
{
    /// <summary>Longer than a page waits for its answer.</summary>
    private const double LatestS = 30;

    /// <summary>By the GPS's clock, where the command came over a link that may be slow.</summary>
    public DateTime? Pressed { get; init; }

    public static HuntCommand Mark { get; } = new(CommandKind.Mark);

    public static HuntCommand Unmark { get; } = new(CommandKind.Unmark);

    public static HuntCommand NewHunt { get; } = new(CommandKind.NewHunt);

    public static HuntCommand Pause { get; } = new(CommandKind.Pause);

    public static HuntCommand Resume { get; } = new(CommandKind.Resume);

    public static HuntCommand TogglePause { get; } = new(CommandKind.TogglePause);

    public static HuntCommand NextBeacon { get; } = new(CommandKind.Follow);

    /// <summary>Where the beacon was found; null for where the GPS is now.</summary>
    public GeoPoint? Place { get; init; }

    public static HuntCommand Found(GeoPoint? place = null) => new(CommandKind.Found) { Place = place };

    public static HuntCommand Follow(int beaconId) => new(CommandKind.Follow, beaconId);

    /// <summary>When it was pressed, if that can be believed.</summary>
    public DateTime PressedAt(DateTime now) => (now - Pressed)?.TotalSeconds is > 0 and <= LatestS ? Pressed!.Value : now;

    /// <summary>Why the hunt, as it stands, cannot obey; null if it can.</summary>
    public Warning? Obstacle(Snapshot now) => Kind switch
    {
        CommandKind.Follow or CommandKind.Choose when now is { Beacons: not null, Time: null } => new Warning.NoHuntYet(),
        CommandKind.Choose when BeaconId is { } id && now.Beacons?.Rows.Any(row => row.Heard?.Id == id) != true =>
            new Warning.BeaconNotHeard(id),
        CommandKind.Follow when now.Beacons is { } table && BeaconId is null =>
            table.Rows.Count(row => row.Heard is not null) > 1 ? null : new Warning.NoOtherBeacon(),
        CommandKind.Follow when now.Detector is null => new Warning.CounterHearsOneBeacon(),
        CommandKind.Follow when BeaconId is { } id =>
            now.Detector!.Beacons.Any(beacon => beacon.Id == id) ? null : new Warning.BeaconNotHeard(id),
        CommandKind.Follow => now.Detector!.Other(null) is null ? new Warning.NoOtherBeacon() : null,

        // A saved hunt that is only being shown can be put away, but not added to.
        CommandKind.NewHunt => now.Hunt is null ? new Warning.NoHuntYet() : null,
        CommandKind.Mark when now.Position is null => new Warning.MarkNeedsGps(),
        CommandKind.Found when Place is null && now.Position is null => new Warning.FindNeedsPlace(),
        _ => now.Time is null ? new Warning.NoHuntYet() : null,
    };
}
