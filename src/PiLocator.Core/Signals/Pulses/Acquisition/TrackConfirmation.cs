using PiLocator.Core.Signals.Pulses.Tracking;

namespace PiLocator.Core.Signals.Pulses.Acquisition;

/// <summary>
/// Follows a candidate through the history, finds its true length, period and first beep, and puts it to the sequential test.
/// </summary>
/// <remarks>Each step starts a new tracker, and there are at most eleven for one candidate.</remarks>
internal sealed class TrackConfirmation(TrackerInputs inputs)
{
    /// <summary>About half of the test's threshold. Refining is costly, and is not spent on a candidate with less.</summary>
    private const double PromisingNats = 14;

    /// <summary>From half of that again, the GPS track may add what is lacking.</summary>
    private const double WorthAidingNats = PromisingNats / 2;

    /// <summary>Each round can change the length fivefold, so two span the whole range, and a third is to spare.</summary>
    private const int MostLengthRounds = 3;

    /// <summary>A length that a round changes by less than these factors is within reach of the fine estimate.</summary>
    private const double LeastSettledRatio = 0.7, MostSettledRatio = 1.4;

    /// <summary>Peaks are seldom further apart than so many beeps, unless the train is faint enough for folding.</summary>
    private const int MostPeriodParts = 6;

    /// <summary>A shorter period must be 20 times as likely, to make up for the several that are tried.</summary>
    private const double ShorterPeriodNats = 3;

    /// <summary>No period is tried that would leave gaps of less than half a beep.</summary>
    private const double LeastPeriodInLengths = 1.5;

    /// <summary>With a shorter period than this, what passes the test may be a stretch of Morse.</summary>
    private const double WideGapsPeriodInLengths = 2.5;

    /// <summary>The backward run starts from this beep, by which the period is well known.</summary>
    private const int BeepsToSetCadence = 20;

    private readonly SequentialTest _test = new(inputs.History.Plan);
    private readonly List<Beep> _unwanted = [];

    /// <returns>
    /// The tracker that fits the candidate best, caught up with the present, and whether it is a beacon or clutter. Null if
    /// it is neither, or not yet.
    /// </returns>
    public (PulseTrainTracker Tracker, bool IsBeacon)? Examine(TrainCandidate candidate, bool atEnd)
    {
        var tracker = Follow(candidate, atEnd);
        if (SequentialTest.SignalScore(tracker) is > WorthAidingNats and < PromisingNats)
            tracker.Aid();
        if (SequentialTest.SignalScore(tracker) < PromisingNats)
            return null;

        tracker = FindLength(tracker, atEnd);
        if (tracker.IsStrong && inputs.Options.PeriodS is null)
            tracker = FindShortestPeriod(tracker, atEnd);

        // Going back may run into a call sign, which is no fault of the beeps after it, unless they have hardly any gaps.
        var isBeacon = _test.Accepts(tracker) && tracker.PeriodS > WideGapsPeriodInLengths * tracker.LengthS;
        if (SequentialTest.Score(tracker) > PromisingNats)
            tracker = FindFirstBeep(tracker, atEnd);
        tracker.Aid();
        isBeacon |= _test.Accepts(tracker);

        // Too few beeps so far are no reason to mask them, but being loud and cluttered is.
        var isLoud = SequentialTest.SignalScore(tracker) > 2 * _test.ThresholdNats;
        var isClutter = isLoud && tracker.Slots.Exists(slot => slot.IsCluttered);
        return isBeacon || isClutter ? (tracker, isBeacon) : null;
    }

    private PulseTrainTracker Follow(TrainCandidate candidate, bool atEnd)
    {
        var tracker = new PulseTrainTracker(inputs, candidate);
        tracker.Advance(atEnd);
        return tracker;
    }

    private PulseTrainTracker FindLength(PulseTrainTracker tracker, bool atEnd)
    {
        for (var round = 1; round <= MostLengthRounds && !tracker.Candidate.IsLengthMeasured; round++)
        {
            // Measuring the beeps is what teaches it their length.
            tracker.Advance(atEnd: true);
            tracker.MeasureSmoothed(_unwanted);
            _unwanted.Clear();

            var guess = tracker.Candidate;
            var hasSettled = tracker.BestLengthS / guess.LengthS is > LeastSettledRatio and < MostSettledRatio;
            var better = guess with
            {
                // With another length the middle may move, by up to half the difference.
                Cadence = guess.Cadence.WithProcessNoise(Math.Abs(tracker.BestLengthS - guess.LengthS) / 3, 0),
                LengthS = tracker.BestLengthS,
                Snr = tracker.Snr,
                IsLengthMeasured = hasSettled || round == MostLengthRounds,
            };
            tracker = Follow(better, atEnd);
        }

        return tracker;
    }

    /// <summary>Three beeps that stood out may have had fainter ones between them.</summary>
    private PulseTrainTracker FindShortestPeriod(PulseTrainTracker tracker, bool atEnd)
    {
        var whole = tracker.Candidate;
        var shortestS = Math.Max(inputs.Options.Periods.LeastS, LeastPeriodInLengths * whole.LengthS);
        for (var parts = 2; parts <= MostPeriodParts && whole.Cadence.PeriodS / parts > shortestS; parts++)
        {
            var divided = Follow(whole with { Cadence = whole.Cadence.Divided(parts) }, atEnd);
            if (SequentialTest.Score(divided) > SequentialTest.Score(tracker) + ShorterPeriodNats)
                tracker = divided;
        }

        return tracker;
    }

    /// <summary>Follows it back in time until it is lost, and starts again from the earliest beep.</summary>
    private PulseTrainTracker FindFirstBeep(PulseTrainTracker tracker, bool atEnd)
    {
        var heard = tracker.Slots.FindAll(slot => slot is { IsHeard: true, IsSpoiled: false, Confidence: > 0.5 });
        if (heard.Count == 0 || tracker.Slots[0].TimeS - tracker.PeriodS < inputs.History.FromS)
            return tracker;

        var turn = heard[Math.Min(heard.Count - 1, BeepsToSetCadence)];
        var backward = Follow(TurnedAt(turn, tracker.Candidate), atEnd: true);
        Presence.Smooth(backward.Slots, 0);
        var first = backward.Slots.FindLast(slot => slot is { IsHeard: true, Evidence: > 0 });
        if (first is null || first.TimeS > tracker.Slots[0].TimeS - tracker.PeriodS / 2)
            return tracker;

        // Before its first beep the path may have fallen on a neighbour's, from which there is no way back.
        var earlier = Follow(TurnedAt(first, tracker.Candidate) with { Snr = backward.Snr }, atEnd);
        return !tracker.IsStrong || earlier.HasBeepAt(turn.TimeS, turn.FrequencyHz, tracker.Grid.GateHz) ? earlier : tracker;
    }

    /// <summary>The candidate that starts at a slot, and runs the other way in time.</summary>
    private static TrainCandidate TurnedAt(Slot slot, TrainCandidate candidate) =>
        candidate with { Cadence = slot.Cadence.Reversed(), FrequencyHz = slot.FrequencyHz };
}
