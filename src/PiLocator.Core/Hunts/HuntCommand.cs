namespace PiLocator.Core.Hunts;

internal enum CommandKind
{
    Mark,
    Unmark,
    NewHunt,
    Pause,
    Resume,
    TogglePause,

    /// <summary>Follows another beacon, in a new hunt, since one hunt is about one beacon.</summary>
    Follow,
}

/// <summary>What keys, buttons and the page can ask for.</summary>
/// <param name="BeaconId">The beacon to follow; null for the next in the list.</param>
internal sealed record HuntCommand(CommandKind Kind, int? BeaconId = null)
{
    public static HuntCommand Mark { get; } = new(CommandKind.Mark);

    public static HuntCommand Unmark { get; } = new(CommandKind.Unmark);

    public static HuntCommand NewHunt { get; } = new(CommandKind.NewHunt);

    public static HuntCommand Pause { get; } = new(CommandKind.Pause);

    public static HuntCommand Resume { get; } = new(CommandKind.Resume);

    public static HuntCommand TogglePause { get; } = new(CommandKind.TogglePause);

    public static HuntCommand NextBeacon { get; } = new(CommandKind.Follow);

    public static HuntCommand Follow(int beaconId) => new(CommandKind.Follow, beaconId);
}
