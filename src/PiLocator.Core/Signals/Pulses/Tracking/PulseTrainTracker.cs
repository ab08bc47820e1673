using PiLocator.Core.Signals.Band;
using PiLocator.Core.Signals.Pulses.Aiding;
using PiLocator.Core.Signals.Pulses.Measurement;

namespace PiLocator.Core.Signals.Pulses.Tracking;

/// <summary>Follows one train of beeps through the history, slot by slot, in time and in frequency.</summary>
/// <remarks>
/// Each slot is read by the matched filter, smoothed once a few later ones have been read, and then measured. The work and the
/// slots are bounded by the history's length: each step moves the cadence on by a least time, or ends the tracker.
/// </remarks>
internal sealed class PulseTrainTracker
{
    /// <summary>From 10 dB on, a beep can be told from noise by itself: noise passes that once in e¹⁰ bins.</summary>
    public const double StrongSnr = 10;

    /// <summary>15 dB. Such a beep needs no later ones to place it, and the mean SNR counts none for more.</summary>
    private const double CertainSnr = 3 * StrongSnr;

    /// <summary>2.5 dB, below which trains are hardly ever acquired. The filter is never matched to less.</summary>
    private const double FaintestSnr = 1.8;

    /// <summary>Above 7 dB the free path keeps to the beeps, and a curve from the GPS track is not worth its search.</summary>
    private const double MostAidedSnr = 5;

    /// <summary>The SNR is averaged over some ten beeps.</summary>
    private const double SnrLearningRate = 0.1;

    /// <summary>From this SNR on, 8.5 dB, most beeps are hits, so a slot with no hit on one side is suspect.</summary>
    private const double MostlyHitsSnr = 7;

    /// <summary>Such a slot's beep must be strong by itself, with a decibel to spare.</summary>
    private const double LoneBeepDb = 11;

    /// <summary>A slot is a hit if a beep is e times as likely as noise.</summary>
    private const double HitNats = 1;

    /// <summary>How many later slots a slot waits for. More would place faint beeps better, and delay their pings.</summary>
    private const int FaintLagSlots = 12, StrongLagSlots = 3;

    /// <summary>The silence that ends a tracker. A strong train is soon acquired again; a faint one takes minutes.</summary>
    private const double StrongTimeoutS = 20, FaintTimeoutS = 60;

    /// <summary>So that a few missed beeps do not end a train with a long period.</summary>
    private const int LeastTimeoutSlots = 6;

    /// <summary>Images and harmonics may lie anywhere, but are taken to be this far down, 15 dB, or more.</summary>
    private const double LeastImageRatio = 30;

    /// <summary>Else a beep reaches over its first sidelobe, and over the width of a band of the search.</summary>
    private const double SidelobeCycles = 2, SearchBlurHz = 250;

    /// <summary>The search times a peak to about one frame of its longer window.</summary>
    private const double PeakTimingS = 0.05;

    /// <summary>The band is moved only after a beep that is this sure, or noise would walk it away.</summary>
    private const double RecenterConfidence = 0.9;

    /// <summary>Once the path is this share of the band's width from its middle, a fifth is left before the edge.</summary>
    private const double RecenterShare = 0.3;

    /// <summary>It is then moved by one part in so many, which is a whole number of cells and of the history's groups.</summary>
    private const int RecenterParts = 6;

    private readonly BandHistory _history;
    private readonly NarrowBand _band;
    private readonly MatchedFilter _filter;
    private readonly CadenceFilter _cadence;
    private readonly FrequencyHmm _path;
    private readonly BeepEstimator _estimator;
    private readonly DopplerAiding _aiding;
    private readonly StraySearch _strays;

    /// <summary>Until then silence does not end it, since a candidate's beeps may lie anywhere before it was made.</summary>
    private readonly double _timeoutFromS;

    /// <summary>Of the recent slots, empty ones included.</summary>
    private double _meanSnr;

    /// <summary>The last slot with a strong beep, and the time up to which the next has been sought.</summary>
    private Slot? _lastHit;

    private double _searchedS;
    private bool _isAbandoned, _hasJumped;
    private (double TimeS, int Unsmoothed) _aidedAt;

    /// <summary>How many of the latest slots have yet to be measured.</summary>
    private int _unmeasured;

    public PulseTrainTracker(TrackerInputs inputs, TrainCandidate candidate)
    {
        var (history, options, gpsTrack) = inputs;
        var periodS = Math.Abs(candidate.Cadence.PeriodS);
        Candidate = candidate;
        Snr = candidate.Snr;
        LastHeardS = candidate.Cadence.TimeS;
        Grid = new(history.Plan, candidate.LengthS, periodS, options.CarrierHz);
        _history = history;
        _meanSnr = Math.Min(candidate.Snr, CertainSnr);
        _timeoutFromS = IsBackward ? double.MinValue : history.ToS;
        _band = new(history, Grid.BandBins) { CenterBin = history.Plan.GroupNear(candidate.FrequencyHz) };
        _filter = new(history, _band, Grid);
        _cadence = new(history, candidate.Cadence);
        var firstCell = (candidate.FrequencyHz - Grid.FirstHz(_band.CenterHz)) / Grid.CellHz;
        _path = new(Grid, periodS, options.CarrierHz, firstCell);
        _estimator = new(history, Grid, candidate, options);
        _aiding = new(gpsTrack, Grid, options.CarrierHz);
        _strays = new(history, Grid, options.CarrierHz);
    }

    public TrainCandidate Candidate { get; }

    public SlotGrid Grid { get; }

    /// <summary>Those that the history still holds, in the order read.</summary>
    public List<Slot> Slots { get; } = [];

    public double PeriodS => Math.Abs(Next.PeriodS);

    public double LengthS => _estimator.LengthS;

    /// <summary>The length that fits its beeps best, which may be far from the candidate's that it is followed with.</summary>
    public double BestLengthS => _estimator.BestLengthS;

    /// <summary>E/N0 of its recent beeps, as a ratio.</summary>
    public double Snr { get; private set; }

    public bool IsStrong => Snr > StrongSnr;

    /// <summary>Its latest slots lie on a curve from the GPS track.</summary>
    public bool IsAided { get; private set; }

    public double LastHeardS { get; private set; }

    public bool IsHeard => !IsCutOff && Slots is [.., { Odds: > 1 }];

    public bool HasEnded => IsCutOff || HasTimedOut;

    private Cadence Next => _cadence.Next;

    private bool IsBackward => Candidate.Cadence.PeriodS < 0;

    private bool SeeksStrays =>
        _lastHit is not null && !_hasJumped && Snr > StraySearch.LeastSnr && LengthS < StraySearch.LongestBeepS;

    private bool IsCutOff => _isAbandoned || _cadence.HasLostLock || IsLeftBehind;

    /// <summary>The history has moved on without it, as after hours of lost samples, and would take as long to reach.</summary>
    private bool IsLeftBehind => Next.TimeS < _history.FromS - _history.HeldS;

    /// <summary>It has been silent for so long that its cadence and path mean nothing.</summary>
    private bool HasTimedOut => Next.TimeS > _timeoutFromS && Math.Abs(Next.TimeS - LastHeardS) > TimeoutS;

    private double TimeoutS => Math.Max(LeastTimeoutSlots * PeriodS, IsStrong ? StrongTimeoutS : FaintTimeoutS);

    /// <summary>Reads the slots whose samples have come or, running backward, those that are still held.</summary>
    /// <param name="atEnd">No more will come, so every slot is smoothed.</param>
    public void Advance(bool atEnd)
    {
        while (!HasEnded && IsNextSlotHeld(atEnd))
        {
            if (SeeksStrays && !SeekStray(atEnd))
                break;
            ReadNextSlot();

            // Smoothing waits for half a lag more, so that one backward pass serves several slots.
            var lag = Slots[^1].Power > CertainSnr ? 0 : _meanSnr > StrongSnr ? StrongLagSlots : FaintLagSlots;
            if (_path.Unsmoothed > lag + lag / 2)
                _path.Smooth(leaving: lag);
        }

        if (atEnd || HasEnded)
            _path.Smooth(leaving: 0);
    }

    /// <summary>Lets the GPS track move the slots that have not been measured, if the train is faint enough to gain.</summary>
    public void Aid()
    {
        var now = (Next.TimeS, _path.Unsmoothed);
        if (Snr > MostAidedSnr || _unmeasured == 0 || _aidedAt == now)
            return;

        var first = Slots.Count - _unmeasured;
        IsAided = _aiding.MoveOntoCurve(Slots, first);
        _aidedAt = now;
        for (var i = first; i < Slots.Count; i++)
        {
            Slots[i].Odds = Presence.Odds(i > 0 ? Slots[i - 1] : null, Slots[i]);
            if (Slots[i] is { Odds: > 1, Evidence: > 0 })
                LastHeardS = Math.Max(LastHeardS, Slots[i].TimeS);
        }
    }

    /// <summary>Measures the beeps in the slots that have been smoothed since the last call.</summary>
    public void MeasureSmoothed(List<Beep> found)
    {
        var first = Slots.Count - _unmeasured;
        var end = Slots.Count - _path.Unsmoothed;
        if (first == end)
            return;

        Aid();
        Presence.Smooth(Slots, first);
        for (var i = first; i < end; i++)
        {
            if (!Slots[i].IsHeard)
                continue;
            var measured = _estimator.Measure(Slots[i], Snr);
            if (measured is { } beep && (beep.SnrDb > LoneBeepDb || IsBetweenHits(i)))
                found.Add(beep);
        }

        _unmeasured = _path.Unsmoothed;
    }

    /// <summary>How far from its beeps a peak of some SNR may be their doing: a sidelobe, an image or a harmonic.</summary>
    public double SpuriousReachHz(double peakSnr) =>
        Snr > LeastImageRatio * Math.Max(peakSnr, StrongSnr) ? double.MaxValue : SearchBlurHz + SidelobeCycles / LengthS;

    /// <summary>Whether one of its beeps, the next included, lies at a time and within so many hertz.</summary>
    public bool HasBeepAt(double timeS, double frequencyHz, double withinHz)
    {
        var reachS = LengthS / 2 + PeakTimingS;
        var slot = IsHeard && Math.Abs(timeS - Next.TimeS) < reachS ? Slots[^1] : HeardAt(timeS, reachS);
        return slot is not null && Math.Abs(frequencyHz - slot.FrequencyHz) < withinHz;
    }

    /// <summary>Ends it for good, and drops what it heard after some time.</summary>
    public void Abandon(double lastHeardS)
    {
        _path.Smooth(leaving: 0);
        Slots.RemoveAll(slot => slot.TimeS > lastHeardS + PeriodS / 2);
        _isAbandoned = true;
        _unmeasured = 0;
        LastHeardS = lastHeardS;
    }

    private bool IsNextSlotHeld(bool atEnd) => IsBackward
        ? Next.TimeS > _history.FromS
        : Next.TimeS + (atEnd ? 0 : MatchedFilter.ReachS(Next, LengthS)) < _history.ToS;

    private Slot? HeardAt(double timeS, double reachS)
    {
        for (var i = Slots.Count - 1; i >= 0 && Slots[i].TimeS > timeS - reachS; i--)
        {
            if (Slots[i].TimeS < timeS + reachS && Slots[i] is { IsHeard: true, Evidence: > Presence.ClearMissNats })
                return Slots[i];
        }

        return null;
    }

    /// <summary>Where a strong beacon starts or stops, nothing holds the path, and it bends to any peak of the noise.</summary>
    private bool IsBetweenHits(int slot) =>
        Snr < MostlyHitsSnr || (IsHit(slot - 1) || IsHit(slot - 2)) && (IsHit(slot + 1) || IsHit(slot + 2));

    private bool IsHit(int slot) => slot >= 0 && slot < Slots.Count && Slots[slot].Evidence > HitNats;

    /// <summary>Moves the next slot onto the next beep. False if that may be late, and its samples have yet to come.</summary>
    /// <remarks>No time is searched twice, and strays lie well apart, which bounds their number.</remarks>
    private bool SeekStray(bool atEnd)
    {
        var apartS = StraySearch.QuietS + LengthS;
        var fromS = Math.Max(_searchedS, Slots[^1].TimeS + (Slots[^1] == _lastHit ? apartS : LengthS));
        var latestS = Next.TimeS + _cadence.SlackS;
        var untilS = Math.Min(latestS, _history.ToS - apartS);
        if (_strays.First(fromS, untilS, _lastHit!, LengthS, Snr) is { } timeS)
        {
            _cadence.Admit(timeS, LengthS);
            _searchedS = timeS + apartS;
            return true;
        }

        _searchedS = Math.Max(_searchedS, untilS);
        return untilS == latestS || atEnd;
    }

    private void ReadNextSlot()
    {
        var slot = NewOrOldestSlot();
        var before = Slots.Count > 0 ? Slots[^1] : null;
        slot.Cadence = Next;
        slot.FirstHz = Grid.FirstHz(_band.CenterHz);

        var sweepHzPerS = (IsBackward ? -1 : 1) * (before?.SweepHzPerS ?? 0);
        _filter.Read(slot, _path.Expected, LengthS, Math.Clamp(_meanSnr, FaintestSnr, StrongSnr), sweepHzPerS);
        slot.Evidence = slot.PathEvidence;
        slot.Odds = Presence.Odds(before, slot);
        slot.IsHeard = slot.Odds > 1;

        _path.Add(slot);
        Slots.Add(slot);
        _unmeasured++;
        if (!slot.IsSpoiled)
            Learn(slot);
        if (!IsBackward && slot is { IsSpoiled: false, Power: > StrongSnr, Evidence: > HitNats })
            NoteHit(slot, followsHit: before == _lastHit);
        _cadence.Predict(slot, _meanSnr);
    }

    /// <summary>A beep that comes after a silence, and far off, may be a neighbour's. Only its cadence can show that.</summary>
    private void NoteHit(Slot slot, bool followsHit)
    {
        var isNear = _lastHit is null || Math.Abs(slot.FrequencyHz - _lastHit.FrequencyHz) < StraySearch.FurthestHz;
        _hasJumped = !followsHit && (_hasJumped || !isNear);
        _lastHit = slot;
        _cadence.WatchRate(slot);
    }

    /// <summary>A slot that has been measured, and whose samples are gone, is used again.</summary>
    private Slot NewOrOldestSlot()
    {
        if (Slots.Count <= _unmeasured || Slots[0].TimeS >= _history.FromS)
            return new(Grid.Cells);
        var oldest = Slots[0];
        Slots.RemoveAt(0);
        return oldest;
    }

    private void Learn(Slot slot)
    {
        var slotSnr = slot.Power - 1;
        _meanSnr += SnrLearningRate * (Math.Min(slotSnr, CertainSnr) - _meanSnr);
        if (!slot.IsHeard || slot.Evidence < Presence.ClearMissNats)
            return;

        // One peak's SNR is a poor guess, so the first slots replace it with their mean.
        var rate = Math.Max(SnrLearningRate, Candidate.IsFromPeaks ? 1.0 / Slots.Count : 0);
        Snr = Math.Max(1, Snr + rate * (slotSnr - Snr));
        if (slot.Evidence > 0)
            LastHeardS = slot.TimeS;
        if (slot.Confidence > RecenterConfidence)
            Recenter(slot.FrequencyHz - _band.CenterHz);
    }

    private void Recenter(double offsetHz)
    {
        if (Math.Abs(offsetHz) < RecenterShare * Grid.Bins * Grid.BinHz)
            return;
        var cells = Math.Sign(offsetHz) * Grid.Cells / RecenterParts;
        _band.CenterBin += (int)Math.Round(cells * Grid.CellHz / _history.Plan.BinHz);
        _filter.Shift(cells);
        _path.Shift(cells);
    }
}
