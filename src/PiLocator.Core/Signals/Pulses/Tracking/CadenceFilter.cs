using PiLocator.Core.Signals.Band;

namespace PiLocator.Core.Signals.Pulses.Tracking;

/// <summary>
/// Predicts when a train's next beep is due. Only a beacon that can be timed beep by beep is allowed a period that wanders.
/// </summary>
/// <remarks>Wander is the process noise of one beep: a sigma, as a share of the period.</remarks>
internal sealed class CadenceFilter(BandHistory history, Cadence first)
{
    /// <summary>
    /// Each slot is due at least this long after the last, which bounds the slots in any stretch of samples. No beacon comes
    /// near it: the shortest period would have to halve, and a beep come half of that early.
    /// </summary>
    private const double ShortestStepS = DetectOptions.ShortestPeriodS / 4;

    /// <summary>A tracker's grid is sized for its first period, and suits none that is further off than this factor.</summary>
    private const double PeriodRange = 2;

    /// <summary>20 ppm, a crystal's tolerance. Faint beeps can be added up only if they keep time about so well.</summary>
    private const double CrystalWander = 2e-5;

    /// <summary>A strong beacon may have an RC timer. Its wander is learnt, from this guess and between these bounds.</summary>
    private const double FirstWander = 6e-3, LeastWander = 2e-3, MostWander = 0.03;

    /// <summary>The updates hold each beep's timing error too, so only about half of their size is taken for wander.</summary>
    private const double WanderPerUpdate = 0.55;

    /// <summary>The wander is learnt over some ten beeps.</summary>
    private const double LearningRate = 0.1;

    /// <summary>The first two beeps only set the time and the period.</summary>
    private const int BeepsToInitialize = 2;

    /// <summary>Wander is faded in over these SNRs, 8 to 10 dB, so that nothing jumps where a train becomes strong.</summary>
    private const double WanderFromSnr = 6, WanderRampSnr = 5;

    /// <summary>The length of a gap in the samples comes from the times at which blocks arrive, and is about so good.</summary>
    private const double GapSigmaS = 0.03;

    /// <summary>A beep within this share of the period, and this time, of when one was due is that one, early or late.</summary>
    private const double SlackShare = 0.25, MostSlackS = 0.35;

    /// <summary>Within so many sigmas, and this share of its length, it is on time.</summary>
    private const double OnTimeSigmas = 2.5, OnTimeShare = 0.2;

    /// <summary>A new rate: so many intervals agree within one share, and differ from the period by another.</summary>
    private const int EvenIntervals = 3;

    private const double EvenShare = 0.02, ChangedShare = 0.1;

    private double _firstPeriodS = first.PeriodS;

    /// <summary>While a beep from between two slots is read: the cadence that then goes on.</summary>
    private Cadence? _postponed;

    private (double TimeS, double IntervalS, int Count) _even;

    /// <summary>By which strong beeps have moved the predicted time, as a share of the period.</summary>
    private double _meanSquareUpdate = FirstWander * FirstWander;

    private int _strongBeeps;

    public Cadence Next { get; private set; } = first;

    /// <summary>
    /// The cadence has left what a beacon can do, and has been stopped. A signal that is mostly on, such as Morse, has a
    /// "beep" wherever one is sought, and can draw the period down to nothing.
    /// </summary>
    public bool HasLostLock { get; private set; }

    /// <summary>How early or late a beep may come, and still be the one that was due.</summary>
    public double SlackS => Math.Min(SlackShare * Math.Abs(Next.PeriodS), MostSlackS);

    /// <summary>Makes <see cref="Next"/> the time of a beep that has been found, unless it is that already.</summary>
    public void Admit(double timeS, double lengthS)
    {
        var laterS = timeS - Next.TimeS;
        var sigmaS = OnTimeShare * lengthS;
        if (Math.Abs(laterS) < Math.Min(OnTimeSigmas * Next.SigmaS, lengthS) + sigmaS)
            return;

        var isExtra = -laterS > Math.Max(SlackS, MatchedFilter.SpreadS(Next) + lengthS);
        _postponed = isExtra ? Next : null;
        var followsHit = timeS - _even.TimeS < 2 * Next.PeriodS;
        var periodS = Next.PeriodS + (followsHit && !isExtra ? LearningRate * laterS : 0);
        Next = Cadence.From(timeS, sigmaS, periodS, Math.Sqrt(Next.PeriodVariance));
    }

    /// <summary>Takes up a new period, once strong beeps have kept to it. A multiple of the old one needs no change.</summary>
    public void WatchRate(Slot hit)
    {
        var intervalS = hit.TimeS - _even.TimeS;
        _even = (hit.TimeS, intervalS, Math.Abs(intervalS / _even.IntervalS - 1) < EvenShare ? _even.Count + 1 : 1);
        var periods = intervalS / Next.PeriodS;
        if (_even.Count < EvenIntervals || Math.Abs(periods - Math.Round(periods)) < ChangedShare
            || intervalS is < DetectOptions.ShortestPeriodS or > DetectOptions.LongestPeriodS)
            return;

        _firstPeriodS = intervalS;
        _postponed = null;
        hit.Cadence = Cadence.From(hit.TimeS, hit.Cadence.SigmaS, intervalS, EvenShare * intervalS / 4);
    }

    /// <summary>Moves <see cref="Next"/> on beyond the slot that was read there, or else loses lock.</summary>
    /// <param name="meanSnr">That of the recent slots, empty ones included.</param>
    public void Predict(Slot slot, double meanSnr)
    {
        if (_postponed is { } postponed)
        {
            Next = postponed;
            _postponed = null;
            return;
        }

        var periodS = Math.Abs(Next.PeriodS);
        if (slot is { IsSpoiled: false, Power: > PulseTrainTracker.StrongSnr, Evidence: > 0 })
            LearnWander((slot.TimeS - Next.TimeS) / periodS);

        var next = slot.Cadence.After(1);
        if (!CanFollow(next))
        {
            HasLostLock = true;
            return;
        }

        var strength = Math.Clamp((meanSnr - WanderFromSnr) / WanderRampSnr, 0, 1);
        var learntWander = Math.Clamp(WanderPerUpdate * Math.Sqrt(_meanSquareUpdate), LeastWander, MostWander);
        var wanderS = periodS * (CrystalWander + strength * strength * learntWander);
        var crossesGap = history.HasGap(Math.Min(slot.TimeS, next.TimeS), Math.Max(slot.TimeS, next.TimeS));
        Next = next.WithProcessNoise(timeSigmaS: wanderS / 2 + (crossesGap ? GapSigmaS : 0), periodSigmaS: wanderS);
    }

    private void LearnWander(double updateInPeriods)
    {
        _strongBeeps++;
        if (_strongBeeps > BeepsToInitialize)
            _meanSquareUpdate += LearningRate * (updateInPeriods * updateInPeriods - _meanSquareUpdate);
    }

    /// <summary>False also for what is not a number.</summary>
    private bool CanFollow(Cadence next)
    {
        var stepS = Math.Sign(_firstPeriodS) * (next.TimeS - Next.TimeS);
        return stepS >= ShortestStepS && next.PeriodS / _firstPeriodS is > 1 / PeriodRange and < PeriodRange;
    }
}
