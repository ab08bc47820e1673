using PiLocator.Core.Hunts;
using PiLocator.Formats.State;
using PiLocator.Station.Wiring;

namespace PiLocator.Station.Web;

/// <summary>The latest state as JSON. It is written only when asked for, and twenty pages cost no more than one.</summary>
/// <remarks>Each snapshot is a new edition even if it reads the same: that is how a page knows that the hunt is alive.</remarks>
internal sealed class StateFeed(SnapshotBoard board, Showing showing, TimeProvider clock)
{
    private static readonly TimeSpan ShortestLife = TimeSpan.FromSeconds(0.3);

    private readonly Lock _lock = new();
    private (Snapshot Snapshot, Payload Payload, long At)? _written;

    public Payload Latest
    {
        get
        {
            lock (_lock)
            {
                var snapshot = board.Latest;
                if (_written is not { } old
                    || (!ReferenceEquals(old.Snapshot, snapshot) && clock.GetElapsedTime(old.At) >= ShortestLife))
                    _written = (snapshot, Payload.Of(snapshot.ToJson(showing)), clock.GetTimestamp());
                return _written.Value.Payload;
            }
        }
    }
}
