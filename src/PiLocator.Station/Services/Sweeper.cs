namespace PiLocator.Station.Services;

/// <summary>Gives the memory of past solves back to the system.</summary>
/// <remarks>
/// A solve outlasts several young collections, so its arrays grow old. Left alone, the collector lets them pile up in
/// proportion to the detector's history, which is large and never garbage.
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
        (_sweptBytes, _sweptAt) = (HeapBytes, clock.GetTimestamp());
    }

    private static long HeapBytes => GC.GetGCMemoryInfo().HeapSizeBytes;
}
