using PiLocator.Core.Signals;
using PiLocator.Core.Tracks;

namespace PiLocator.Core.Hunts;

/// <summary>What goes into the <see cref="Engine"/>. Seconds are those of the station's monotonic clock.</summary>
internal abstract record HuntInput
{
    /// <summary>The hunts that are kept from earlier runs. It comes first, or never.</summary>
    public sealed record Saved(IReadOnlyList<SavedHunt> Hunts) : HuntInput;

    /// <summary>Go on with this hunt, whatever its age, from the first fix after its replay.</summary>
    public sealed record TakeUp(SavedHunt Hunt) : HuntInput;

    /// <summary>The reply to <see cref="HuntEffect.Replay"/>.</summary>
    /// <param name="Hunt">Null for one on another carrier, and one that cannot be read.</param>
    /// <param name="Fault">Why it cannot be read.</param>
    public sealed record Replayed(string Name, Hunt? Hunt, string? Fault = null) : HuntInput
    {
        /// <summary>It was replayed for a <see cref="TakeUp"/>.</summary>
        public bool IsWanted { get; init; }
    }

    /// <param name="Claimed">As the receiver gave it; null while it has no fix.</param>
    /// <param name="Source">The receiver's name, for the displays.</param>
    public sealed record Fix(GpsFix? Claimed, double ArrivedS, string Source) : HuntInput;

    /// <summary>Why no fixes come. It stands until one does.</summary>
    public sealed record GpsTrouble(DeviceStatus Status) : HuntInput;

    /// <param name="Stream">Changes each time that the radio is connected.</param>
    /// <param name="Admitted">The <see cref="PingFilter"/>'s verdict; null until it is judged.</param>
    public sealed record Beep(TimedBeep Value, int Stream, bool? Admitted = null) : HuntInput;

    public sealed record RadioState(DeviceStatus Status, DetectorStatus? Detector = null, double? NoiseFloorDb = null)
        : HuntInput;

    /// <summary>The reply to <see cref="RadioOrder.Follow"/>: the beeps after this are another beacon's.</summary>
    public sealed record BeaconChanged : HuntInput;

    /// <summary>The reply to <see cref="RadioOrder.Expect"/>: the beeps after this are that beacon's.</summary>
    public sealed record Expecting : HuntInput;

    public sealed record Command(HuntCommand Value) : HuntInput;

    /// <summary>The hunt goes on with these, unless they name another carrier.</summary>
    public sealed record Settings(HuntSettings Value) : HuntInput;

    /// <summary>Asks for a <see cref="HuntEffect.Solve"/>, if there is anything new to solve.</summary>
    public sealed record SolverReady : HuntInput;

    public sealed record Solved(Findings Findings) : HuntInput;
}
