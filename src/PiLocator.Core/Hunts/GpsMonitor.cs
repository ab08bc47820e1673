using PiLocator.Core.Hunts.Clocks;
using PiLocator.Core.Tracks;

namespace PiLocator.Core.Hunts;

/// <summary>Stands between a live GPS and the hunt: mends its date, keeps its time, and turns away what cannot be true.</summary>
internal sealed class GpsMonitor
{
    private const double StaleS = 3;
    private const int RolloverDays = 1024 * 7;

    /// <summary>
    /// The last week rollover. No live fix is older, and no receiver that missed one says so late a date before 2038.
    /// </summary>
    private static readonly DateTime Earliest = new(2019, 4, 7, 0, 0, 0, DateTimeKind.Utc);

    private readonly GpsClock _clock = new();
    private readonly FixFilter _filter = new();
    private DateTime _lastTime;
    private double? _refusingSinceS;

    /// <summary>Null before the first fix.</summary>
    public GpsTime? Time => _clock.Time;

    /// <summary>For some seconds the receiver has claimed a fix whose place or time is frozen, or impossible.</summary>
    public bool IsStale { get; private set; }

    /// <returns>The fix as the hunt should have it, or null.</returns>
    public GpsFix? Pass(GpsFix fix, double arrivedS)
    {
        while (fix.Time < Earliest)
            fix = fix with { Time = fix.Time.AddDays(RolloverDays) };

        var passed = fix.Time != _lastTime && _clock.Add(fix.Time, arrivedS) ? _filter.Pass(fix) : null;
        _lastTime = fix.Time;
        _refusingSinceS = passed is null ? _refusingSinceS ?? arrivedS : null;
        IsStale = arrivedS - _refusingSinceS >= StaleS;
        return passed;
    }
}
