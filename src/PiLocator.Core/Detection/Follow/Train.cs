using PiLocator.Core.Detection.Aid;
using PiLocator.Core.Detection.Band;

namespace PiLocator.Core.Detection.Follow;

/// <summary>Follows one train of beeps through the history, slot by slot, in time and in frequency.</summary>
internal sealed class Train
{
    /// <summary>From this E/N0 on, 10 dB, a beep can be told from noise by itself.</summary>
    public const double PlainPower = 10;

    private const double FaintestPower = 1.8, AidedPower = 5, PowerPace = 0.1;

    /// <summary>How many later slots a slot waits for before it is settled.</summary>
    private const int FaintLag = 12, PlainLag = 3;

    /// <summary>For each beep, as shares of the period: a crystal's wander, and the least allowed to a beacon that can be timed.</summary>
    private const double SteadyWander = 2e-5, PlainWander = 3e-3;

    /// <summary>How well the length of a gap in the samples is known.</summary>
    private const double GapSigmaS = 0.03;

    private const double PlainPatienceS = 20, FaintPatienceS = 60;
    private const int LeastPatienceSlots = 6;

    private readonly BandHistory _history;
    private readonly NarrowBand _band;
    private readonly SlotReader _reader;
    private readonly PitchPath _path;
    private readonly BeepMeter _meter;
    private readonly TrackAid _aid;
    private readonly double _nominatedS;
    private BeepClock _clock;
    private double _meanPower, _jitterVariance;
    private (double TimeS, int Unsettled) _guidedAt;
    private int _unreleased;

    public Train(Surroundings surroundings, Nomination nomination)
    {
        var (history, options, track) = surroundings;
        var periodS = Math.Abs(nomination.Clock.PeriodS);
        (_history, Nomination, _clock, LastHeardS) = (history, nomination, nomination.Clock, nomination.Clock.TimeS);
        (_meanPower, Power) = (Math.Min(nomination.Power, 3 * PlainPower), nomination.Power);
        Grid = new(history.Plan, nomination.LengthS, periodS, options.CarrierHz);
        _band = new(history, Grid.BandBins) { CenterBin = history.Plan.GroupNear(nomination.FrequencyHz) };
        _reader = new(history, _band, Grid);
        _path = new(Grid, periodS, options.CarrierHz, (nomination.FrequencyHz - Grid.FirstHz(_band.CenterHz)) / Grid.CellHz);
        (_meter, _aid) = (new(history, Grid, nomination, options), new(track, Grid, options.CarrierHz));
        _nominatedS = nomination.Clock.PeriodS > 0 ? history.ToS : double.MinValue;
    }

    public Nomination Nomination { get; }

    public SlotGrid Grid { get; }

    /// <summary>Those that the history still holds, in the order read.</summary>
    public List<Slot> Slots { get; } = [];

    public double PeriodS => Math.Abs(_clock.PeriodS);

    public double LengthS => _meter.LengthS;

    /// <summary>The length that fits its beeps best, which may be far from the nominated one that it is followed with.</summary>
    public double BestLengthS => _meter.BestLengthS;

    /// <summary>E/N0 of its recent beeps, as a ratio.</summary>
    public double Power { get; private set; }

    /// <summary>Its latest slots lie on a curve from the GPS track.</summary>
    public bool IsGuided { get; private set; }

    public double LastHeardS { get; private set; }

    public bool IsHeard => Slots is [.., { Odds: > 1 }];

    /// <summary>It has been silent for so long that its clock and path mean nothing.</summary>
    public bool IsOver => _clock.TimeS > _nominatedS && Math.Abs(_clock.TimeS - LastHeardS)
        > Math.Max(LeastPatienceSlots * PeriodS, Power > PlainPower ? PlainPatienceS : FaintPatienceS);

    /// <summary>Reads the slots whose samples have come or, with a reversed clock, those that are still held.</summary>
    /// <param name="atEnd">No more will come, so every slot is settled.</param>
    public void Advance(bool atEnd)
    {
        while (!IsOver && (_clock.PeriodS < 0 ? _clock.TimeS > _history.FromS
            : _clock.TimeS + (atEnd ? 0 : SlotReader.ReachS(_clock, LengthS)) < _history.ToS))
        {
            Step();
            var lag = Slots[^1].Power > 3 * PlainPower ? 0 : _meanPower > PlainPower ? PlainLag : FaintLag;
            if (_path.Unsettled > lag + lag / 2)
                _path.Settle(lag);
        }

        if (atEnd || IsOver)
            _path.Settle(leaving: 0);
    }

    /// <summary>Lets the GPS track move the slots that have not been released, if the train is faint enough to gain by it.</summary>
    public void Guide()
    {
        if (Power > AidedPower || _unreleased == 0 || _guidedAt == (_clock.TimeS, _path.Unsettled))
            return;
        (IsGuided, _guidedAt) = (_aid.Guide(Slots, Slots.Count - _unreleased), (_clock.TimeS, _path.Unsettled));
        for (var i = Slots.Count - _unreleased; i < Slots.Count; i++)
        {
            Slots[i].Odds = Presence.Odds(i > 0 ? Slots[i - 1] : null, Slots[i]);
            LastHeardS = Slots[i] is { Odds: > 1, Evidence: > 0 } ? Math.Max(LastHeardS, Slots[i].TimeS) : LastHeardS;
        }
    }

    /// <summary>Measures the beeps in the slots that have been settled since the last call.</summary>
    public void Release(List<Beep> found)
    {
        var (first, end) = (Slots.Count - _unreleased, Slots.Count - _path.Unsettled);
        if (first == end)
            return;

        Guide();
        Presence.Settle(Slots, first);
        for (var i = first; i < end; i++)
        {
            if (Slots[i].IsHeard && _meter.Measure(Slots[i], Power) is { } beep)
                found.Add(beep);
        }

        _unreleased = _path.Unsettled;
    }

    /// <summary>How far from its beeps in frequency a peak of some power may be their doing: a sidelobe, an image or a harmonic.</summary>
    public double ReachHz(double peak) => Power > 30 * Math.Max(peak, PlainPower) ? double.MaxValue : 250 + 2 / LengthS;

    public bool Explains(double timeS, double frequencyHz, double peak)
    {
        var reachS = LengthS / 2 + 0.05;
        if (IsHeard && Math.Abs(timeS - _clock.TimeS) < reachS)
            return Math.Abs(frequencyHz - Slots[^1].FrequencyHz) < ReachHz(peak);
        return HeardAt(timeS, reachS) is { } slot && Math.Abs(frequencyHz - slot.FrequencyHz) < ReachHz(peak);
    }

    public Slot? HeardAt(double timeS, double reachS)
    {
        for (var i = Slots.Count - 1; i >= 0 && Slots[i].TimeS > timeS - reachS; i--)
        {
            if (Slots[i].TimeS < timeS + reachS && Slots[i] is { IsHeard: true, Evidence: > Presence.PlainMiss })
                return Slots[i];
        }

        return null;
    }

    private void Step()
    {
        var (slot, before) = (NextSlot(), Slots.Count > 0 ? Slots[^1] : null);
        (slot.Clock, slot.FirstHz) = (_clock, Grid.FirstHz(_band.CenterHz));
        if (!_reader.Read(slot, _path.Expected, LengthS, Math.Clamp(_meanPower, FaintestPower, PlainPower)))
        {
            Array.Fill(slot.Ratios, 1);
            (slot.PathEvidence, slot.Power, slot.GapPower, slot.IsSpoiled) = (0, 0, 0, true);
        }

        slot.Evidence = slot.PathEvidence;
        slot.Odds = Presence.Odds(before, slot);
        slot.IsHeard = slot.Odds > 1;
        _path.Add(slot);
        Slots.Add(slot);
        _unreleased++;
        if (!slot.IsSpoiled)
            Learn(slot);
        Tick(slot.Clock);
    }

    private Slot NextSlot()
    {
        if (Slots.Count <= _unreleased || Slots[0].TimeS >= _history.FromS)
            return new(Grid.Cells);
        var oldest = Slots[0];
        Slots.RemoveAt(0);
        return oldest;
    }

    private void Learn(Slot slot)
    {
        _meanPower += PowerPace * (Math.Min(slot.Power - 1, 3 * PlainPower) - _meanPower);
        if (!slot.IsHeard || slot.Evidence < Presence.PlainMiss)
            return;

        Power = Math.Max(1, Power + Math.Max(PowerPace, Nomination.IsPlain ? 1.0 / Slots.Count : 0) * (slot.Power - 1 - Power));
        LastHeardS = slot.Evidence > 0 ? slot.TimeS : LastHeardS;
        if (slot.Power > PlainPower && Slots.Count > 2)
            _jitterVariance += PowerPace * (Math.Pow(slot.TimeS - _clock.TimeS, 2) - _jitterVariance);
        if (slot.Confidence > 0.9)
            Recenter(slot.FrequencyHz - _band.CenterHz);
    }

    /// <summary>Only a beacon that can be timed beep by beep is allowed a period that wanders.</summary>
    private void Tick(BeepClock now)
    {
        var plainness = Math.Clamp(2 * _meanPower / PlainPower - 1.2, 0, 1);
        var wanderS = SteadyWander * PeriodS + plainness * plainness * Math.Max(PlainWander * PeriodS, Math.Sqrt(_jitterVariance) / 2);
        var next = now.After(1);
        var afterGap = _history.HasGap(Math.Min(now.TimeS, next.TimeS), Math.Max(now.TimeS, next.TimeS));
        _clock = next.Loosened(wanderS + (afterGap ? GapSigmaS : 0), wanderS / 2);
    }

    private void Recenter(double offsetHz)
    {
        if (Math.Abs(offsetHz) < 0.3 * Grid.Bins * Grid.BinHz)
            return;
        var cells = Math.Sign(offsetHz) * Grid.Cells / 6;
        _band.CenterBin += (int)Math.Round(cells * Grid.CellHz / _history.Plan.BinHz);
        _reader.Shift(cells);
        _path.Shift(cells);
    }
}
