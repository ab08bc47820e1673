using PiLocator.Core.Tracks;

namespace PiLocator.Core.Signals.Following;

/// <summary>
/// The vehicle's fixes of the last minutes, on the stream's clock. They are smoothed only when they are asked for.
/// </summary>
internal sealed class RecentTrack
{
    /// <summary>Two fixes a second are plenty for a curve, and bound the number kept.</summary>
    private const double LeastStepS = 0.45;

    /// <summary>A little more than the samples, so that the smoothing has settled by the oldest slot.</summary>
    private const double KeptS = DetectOptions.LongestMemoryS + 20;

    private static readonly DateTime StreamStart = DateTime.UnixEpoch;

    private readonly List<GpsFix> _fixes = [];
    private Track? _smoothed;

    /// <summary>Every track is given in the frame of the first fix, so that a place found in one holds in the next.</summary>
    private Geodesy.LocalFrame? _frame;

    public bool IsEmpty => _fixes.Count == 0;

    public void Add(double timeS, GpsFix fix)
    {
        var time = StreamStart.AddSeconds(timeS);
        if (_fixes.Count > 0 && (time - _fixes[^1].Time).TotalSeconds < LeastStepS)
            return;
        while (_fixes.Count > 0 && (time - _fixes[0].Time).TotalSeconds > KeptS)
            _fixes.RemoveAt(0);
        _fixes.Add(fix with { Time = time });
        _smoothed = null;
        _frame ??= new(fix.Place);
    }

    /// <summary>Null where the GPS had no fix.</summary>
    public Motion? At(double timeS)
    {
        if (_fixes.Count < 2)
            return null;
        _smoothed ??= new(_fixes, _frame);
        return _smoothed.At(StreamStart.AddSeconds(timeS));
    }
}
