using PiLocator.Core.Signals;
using PiLocator.Core.Tracks;

namespace PiLocator.Core.Hunts;

/// <summary>What the <see cref="Engine"/> asks its host to do.</summary>
internal abstract record HuntEffect
{
    /// <summary>Add a row to a hunt's journal. The first row makes the journal.</summary>
    public sealed record Journal(HuntHeader Hunt, HuntEntry Entry) : HuntEffect;

    /// <summary>Solve this, and give the findings back as <see cref="HuntInput.Solved"/>.</summary>
    public sealed record Solve(Problem Problem) : HuntEffect;

    /// <summary>Run this on any thread, since it may take minutes, and give back what it returns.</summary>
    public sealed record Replay(Func<HuntInput.Replayed> Run) : HuntEffect;

    /// <summary>Show this for <see cref="Lasts"/>.</summary>
    public sealed record Notice(Warning Warning) : HuntEffect
    {
        public static readonly TimeSpan Lasts = TimeSpan.FromSeconds(10);
    }

    /// <summary>Tell the <see cref="Follower"/> where the vehicle was, which lets it find fainter beacons.</summary>
    public sealed record Track(GpsFix Fix, double StationS) : HuntEffect;
}

/// <summary>An effect that is for the <see cref="Follower"/> to obey.</summary>
internal abstract record RadioOrder : HuntEffect
{
    /// <param name="BeaconId">Null for the next in the list.</param>
    public sealed record Follow(int? BeaconId) : RadioOrder;

    /// <summary>A hunt has been resumed: follow its beacon and no other.</summary>
    /// <param name="HeardS">When it was last heard, on the station's clock.</param>
    public sealed record Expect(HeardBeacon Beacon, double HeardS) : RadioOrder;

    /// <summary>A new hunt has begun: stop waiting for a beacon that is silent.</summary>
    public sealed record Release : RadioOrder;
}
