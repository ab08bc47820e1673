using PiLocator.Core.Geodesy;
using PiLocator.Core.Hunts.Clocks;
using PiLocator.Core.Tracks;

namespace PiLocator.Core.Hunts;

/// <summary>Stands between a live GPS and the hunt: mends its date, keeps its time, and turns away what cannot be true.</summary>
internal sealed class GpsMonitor
{
    /// <summary>Longer than a fix or two that go wrong.</summary>
    private const double StaleS = 3;

    /// <summary>
    /// The last week rollover. No live fix is older, and no receiver that missed one says so late a date before 2038.
    /// </summary>
    private static readonly DateTime Earliest = new(2019, 4, 7, 0, 0, 0, DateTimeKind.Utc);

    /// <summary>Far from the end of the calendar, where sums of times would overflow.</summary>
    private static readonly DateTime Latest = new(3000, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    private readonly GpsClock _clock = new();
    private readonly FixFilter _filter = new();
    private DateTime _lastTime;
    private double? _refusingSinceS;

    /// <summary>Null before the first fix.</summary>
    public GpsTime? Time => _clock.Time;

    /// <inheritdoc cref="GpsClock.Step"/>
    public TimeStep? Step => _clock.Step;

    /// <summary>For some seconds the receiver has claimed a fix whose place or time is frozen, or impossible.</summary>
    public bool IsStale { get; private set; }

    /// <returns>The fix as the hunt should have it, dated as if there had been no <see cref="Step"/>; or null.</returns>
    public GpsFix? Pass(GpsFix fix, double arrivedS)
    {
        var claimed = WeekRollover.NotBefore(fix.Time, Earliest);
        var time = claimed == _lastTime || claimed > Latest ? null : _clock.Add(claimed, arrivedS);
        var passed = time is null ? null : _filter.Pass(Plausible(fix) with { Time = time.Value });
        _lastTime = claimed;
        _refusingSinceS = passed is null ? _refusingSinceS ?? arrivedS : null;
        IsStale = arrivedS - _refusingSinceS >= StaleS;
        return passed;
    }

    /// <inheritdoc cref="GpsClock.BelieveStep"/>
    public void BelieveStep() => _clock.BelieveStep();

    /// <summary>Without what cannot be true of it. The place and the speed are the filter's to judge.</summary>
    private static GpsFix Plausible(GpsFix fix) => fix with
    {
        CourseDeg = fix.CourseDeg switch
        {
            >= 0 and < 360 => fix.CourseDeg,
            >= -180 and <= 360 and var courseDeg => Angles.Wrap360(courseDeg),
            _ => null,
        },
        ClimbMps = fix.ClimbMps is >= -FixFilter.FastestMps and <= FixFilter.FastestMps ? fix.ClimbMps : null,
        VariationDeg = fix.VariationDeg is >= -180 and <= 180 ? fix.VariationDeg : null,
    };
}
