using PiLocator.Core.Tracks;

namespace PiLocator.Core.Signals;

/// <summary>What was heard in a whole recording: one beacon's beeps, and how things stood at its end.</summary>
internal sealed record Hearing(IReadOnlyList<Beep> Beeps, DetectorStatus Status)
{
    /// <param name="fixes">The vehicle's track, which lets fainter beacons be found.</param>
    /// <param name="start">The time of the first sample. Without it the track is of no use.</param>
    /// <param name="take">Takes each beep as soon as it is found. None is kept then, so a stream may be endless.</param>
    public static Hearing Of(
        SignalFormat format,
        IEnumerable<ReadOnlyMemory<float>> blocks,
        DetectOptions options,
        IReadOnlyList<GpsFix>? fixes = null,
        DateTime? start = null,
        Action<Beep>? take = null)
    {
        var detector = BeepDetectors.Create(format, options with { Hurry = true, IsRecording = true });
        var beeps = new List<Beep>();
        var floats = 0L;
        var nextFix = 0;
        foreach (var block in blocks)
        {
            floats += block.Length;
            AddFixesUntil(floats / format.FloatsPerSample / format.RateHz);
            detector.Push(block.Span, beeps);
            HandOver();
        }

        detector.Flush(beeps);
        HandOver();
        return new(beeps, detector.Status);

        void AddFixesUntil(double untilS)
        {
            if (fixes is null || start is null)
                return;
            for (; nextFix < fixes.Count; nextFix++)
            {
                var timeS = (fixes[nextFix].Time - start.Value).TotalSeconds;
                if (timeS > untilS)
                    return;
                detector.AddFix(timeS, fixes[nextFix]);
            }
        }

        void HandOver()
        {
            if (take is null)
                return;
            beeps.ForEach(take);
            beeps.Clear();
        }
    }
}
