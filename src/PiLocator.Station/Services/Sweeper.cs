using PiLocator.Devices.Native;

namespace PiLocator.Station.Services;

/// <summary>Gives the memory of past solves and auditions back to the system. Call it between solves.</summary>
/// <remarks>
/// Their arrays outlast a young collection or two and then die, which is the collector's worst case: it lets some 20 MB of
/// them pile up, and has no public setting to cap that.
/// </remarks>
internal sealed class Sweeper(TimeProvider clock)
{
    private const long SlackBytes = 3_000_000;

    private static readonly TimeSpan ShortestPause = TimeSpan.FromSeconds(4);

    private long _sweptBytes, _sweptAt = clock.GetTimestamp();

    public void SweepIfDue()
    {
        if (clock.GetElapsedTime(_sweptAt) < ShortestPause || HeapBytes < _sweptBytes + SlackBytes)
            return;

        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive);
        Libc.ReturnFreedMemory();
        (_sweptBytes, _sweptAt) = (HeapBytes, clock.GetTimestamp());
    }

    private static long HeapBytes => GC.GetGCMemoryInfo().HeapSizeBytes;
}
