using System.Runtime.InteropServices;
using PiLocator.Core.Signals.Following;
using PiLocator.Core.Signals.Pulses.Tracking;

namespace PiLocator.Core.Signals.Pulses.Aiding;

/// <summary>
/// Puts a faint train's path on a Doppler curve from the GPS track, wherever that explains its slots better than a free path.
/// </summary>
/// <remarks>
/// A free path loses evidence at every beep, for not knowing where it bends next. A curve is penalised once, for the choice of
/// its place, sideband, lag and drift. Beeps picked along a curve fit it even if they are noise, so only that penalty guards.
/// </remarks>
internal sealed class DopplerAiding(RecentTrack track, SlotGrid grid, double carrierHz)
{
    /// <summary>
    /// The logarithm of how many curves can be told apart: 500 × 500 places, 10 heights, 2 sidebands, 60 lags, 300 drifts,
    /// 20 curvatures and 1,000 rest frequencies.
    /// </summary>
    public const double CurvePenaltyNats = 35.2;

    /// <summary>At a nat or so each, fewer slots could not outweigh the penalty.</summary>
    private const int LeastSlots = 30;

    /// <summary>Either side of a slot: those by which it is judged to be on the curve or off it.</summary>
    private const int NeighbourSlots = 10;

    /// <summary>The whole grid is costly. Between searches of it, the last curve is only refined.</summary>
    private const double GridSearchEveryS = 60;

    /// <summary>The curve's sweep is its change over this time, which is short against any turn.</summary>
    private const double SweepStepS = 0.1;

    /// <summary>A retune or a sudden drift leaves the curve. Where the free path is ahead by this much, it is kept.</summary>
    private const double OffCurveNats = 4;

    private readonly CurveSearch _search = new(grid, carrierHz);
    private readonly List<SlotMotion> _usable = [];
    private readonly List<double> _gains = [];
    private DopplerCurve? _curve;
    private double _gridSearchedS = double.MinValue;

    /// <summary>Fits a curve to all the slots, and moves those from one on.</summary>
    /// <returns>Whether the curve was worth its penalty.</returns>
    public bool MoveOntoCurve(List<Slot> slots, int first)
    {
        _usable.Clear();
        foreach (var slot in slots)
        {
            if (!slot.IsSpoiled && track.At(slot.TimeS) is { } motion)
                _usable.Add(new(slot, motion));
        }

        if (_usable.Count < LeastSlots)
            return false;

        var isGridDue = slots[^1].TimeS > _gridSearchedS + GridSearchEveryS;
        var curve = _search.Best(CollectionsMarshal.AsSpan(_usable), _curve, everywhere: isGridDue);
        _curve = curve;
        if (isGridDue)
            _gridSearchedS = slots[^1].TimeS;

        _gains.Clear();
        foreach (var (slot, motion) in _usable)
            _gains.Add(EvidenceAt(slot, curve.HzAt(slot.TimeS, motion)) - slot.PathEvidence);
        if (Gain(0, _gains.Count) < CurvePenaltyNats)
            return false;

        for (var i = 0; i < _usable.Count; i++)
        {
            if (_usable[i].Slot.TimeS >= slots[first].TimeS)
                Move(_usable[i], curve, Gain(i - NeighbourSlots, i + NeighbourSlots + 1) > -OffCurveNats);
        }

        return true;
    }

    private double Gain(int from, int to)
    {
        var sum = 0.0;
        for (var i = Math.Max(from, 0); i < Math.Min(to, _gains.Count); i++)
            sum += _gains[i];
        return sum;
    }

    private void Move(SlotMotion slotMotion, DopplerCurve curve, bool isOnCurve)
    {
        var (slot, motion) = slotMotion;
        slot.Evidence = slot.PathEvidence;
        if (!isOnCurve)
            return;

        slot.FrequencyHz = curve.HzAt(slot.TimeS, motion);
        slot.SweepHzPerS = (curve.HzAt(slot.TimeS + SweepStepS, motion.After(SweepStepS)) - slot.FrequencyHz) / SweepStepS;
        slot.Evidence = EvidenceAt(slot, slot.FrequencyHz);
        slot.Confidence = 1;
    }

    private double EvidenceAt(Slot slot, double hz)
    {
        var at = (hz - slot.FirstHz) / grid.CellHz;
        var isInside = at >= 0 && at < grid.Cells - 1;
        return isInside ? Math.Log(double.Lerp(slot.Ratios[(int)at], slot.Ratios[(int)at + 1], at % 1)) : CurveScorer.OutsideNats;
    }
}
