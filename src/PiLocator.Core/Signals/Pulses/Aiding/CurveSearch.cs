using PiLocator.Core.Geodesy;
using PiLocator.Core.Location;
using PiLocator.Core.Signals.Following;
using PiLocator.Core.Signals.Pulses.Tracking;

namespace PiLocator.Core.Signals.Pulses.Aiding;

/// <summary>
/// Finds the Doppler curve along which a train's slots add up best: over places near the track, and bearings far from it.
/// </summary>
internal sealed class CurveSearch(SlotGrid grid, double carrierHz)
{
    /// <summary>The near grid's places lie an eighth of the track's reach apart, and go a little beyond the track.</summary>
    private const int PlacesAcross = 22;

    /// <summary>In reaches: half the side of that grid, and the radius beyond which its corners are left out.</summary>
    private const double GridHalfWidth = 1.3, GridRadius = 1.35;

    /// <summary>Ten degrees apart. Half of that puts an aircraft's shift out by less than a coarse cell.</summary>
    private const int Bearings = 36;

    /// <summary>The best few of the grid are refined, since a mirror image or the other sideband may score as well.</summary>
    private const int Starts = 4;

    /// <summary>Bounds the work of a refinement.</summary>
    private const int MostRounds = 30;

    /// <summary>A step that gains less than this is taken to have failed.</summary>
    private const double LeastGainNats = 0.02;

    /// <summary>Their product is near 1, so a step keeps its size while half of its trials gain.</summary>
    private const double StepGrowth = 1.6, StepShrinkage = 0.65;

    /// <summary>A refinement ends once every step is under one part in so many of a cell.</summary>
    private const double FinestStepParts = 5;

    /// <summary>The coarse scorer pools four cells, or two in a grid with fewer than this, which would leave too few.</summary>
    private const int FineGridCells = 96;

    /// <summary>Rest frequencies that are scored at once: the Doppler swing when coarse, and one vector when fine.</summary>
    private const int CoarseOffsets = 32, FineOffsets = 8;

    /// <summary>The first guess at the vehicle's height over the beacon is the distance that it goes in this time.</summary>
    private const double HeightS = 5;

    /// <summary>The reach is the track's furthest point from its middle. A short track is still searched this far.</summary>
    private const double LeastReachM = 400;

    /// <summary>Beyond the grid the curve depends on the inverse of the range, in which these are about even.</summary>
    private static readonly double[] RangesInReaches = [1.6, 2.5, 5, 20];

    private readonly CurveScorer _coarse = new(grid, pooledCells: grid.Cells >= FineGridCells ? 4 : 2, CoarseOffsets);
    private readonly CurveScorer _fine = new(grid, pooledCells: 1, FineOffsets);
    private Vec3 _middle;
    private double _epochS, _halfSpanS;

    /// <param name="last">The best of the time before, which is refined.</param>
    /// <param name="everywhere">Whether other places are tried too.</param>
    public DopplerCurve Best(ReadOnlySpan<SlotMotion> slots, DopplerCurve? last, bool everywhere)
    {
        _epochS = (slots[0].Slot.TimeS + slots[^1].Slot.TimeS) / 2;
        _halfSpanS = (slots[^1].Slot.TimeS - slots[0].Slot.TimeS) / 2;
        _middle = default;
        foreach (var (_, motion) in slots)
            _middle += motion.Position / slots.Length;

        _fine.Load(slots);
        var best = last is { } known ? Refine(_fine, slots, known.From(_epochS)) : (Curve: default, Nats: double.MinValue);
        if (last is not null && !everywhere)
            return best.Curve;

        _coarse.Load(slots);
        foreach (var (start, _) in SearchGrid(slots).OrderByDescending(trial => trial.Nats).Take(Starts))
        {
            var rough = Refine(_coarse, slots, start);
            var refined = Refine(_fine, slots, rough.Curve);
            if (refined.Nats > best.Nats)
                best = refined;
        }

        return best.Curve;
    }

    private List<(DopplerCurve Curve, double Nats)> SearchGrid(ReadOnlySpan<SlotMotion> slots)
    {
        var reachM = LeastReachM;
        var speedMps = 0.0;
        var restHz = 0.0;
        foreach (var (slot, motion) in slots)
        {
            reachM = Math.Max(reachM, (motion.Position - _middle).HorizontalLength);
            speedMps += motion.Velocity.Length / slots.Length;
            restHz += slot.FrequencyHz / slots.Length;
        }

        var trials = new List<(DopplerCurve, double)>();
        foreach (var offset in Offsets(reachM))
        {
            foreach (var sideband in (ReadOnlySpan<Sideband>)[Sideband.Upper, Sideband.Lower])
            {
                var place = _middle + offset - new Vec3(0, 0, HeightS * speedMps);
                trials.Add(_coarse.Score(slots, new(place, DopplerCurve.HzPerMpsOf(carrierHz, sideband), _epochS, restHz)));
            }
        }

        return trials;
    }

    private static IEnumerable<Vec3> Offsets(double reachM)
    {
        var steps = Enumerable.Range(0, PlacesAcross)
            .Select(step => (2 * GridHalfWidth * step / (PlacesAcross - 1) - GridHalfWidth) * reachM);
        var near = steps.SelectMany(_ => steps, (east, north) => new Vec3(east, north, 0))
            .Where(offset => offset.Length < GridRadius * reachM);
        return near.Concat(RangesInReaches.SelectMany(
            _ => Enumerable.Range(0, Bearings), (range, bearing) => Vec3.Toward(360.0 * bearing / Bearings, range * reachM)));
    }

    /// <summary>A compass search: a step that gains grows, and one that loses turns back and shrinks.</summary>
    private (DopplerCurve Curve, double Nats) Refine(CurveScorer scorer, ReadOnlySpan<SlotMotion> slots, DopplerCurve start)
    {
        var best = scorer.Score(slots, start);
        Span<double> stepsHz = stackalloc double[DopplerCurve.Axes];
        stepsHz.Fill(scorer.CellHz);
        var moving = true;
        for (var round = 0; round < MostRounds && moving; round++)
        {
            moving = false;
            for (var axis = 0; axis < DopplerCurve.Axes; axis++)
            {
                var trial = scorer.Score(slots, best.Curve.Stepped(axis, stepsHz[axis], _middle, _halfSpanS));
                var gains = trial.Nats > best.Nats + LeastGainNats;
                if (gains)
                    best = trial;
                stepsHz[axis] *= gains ? StepGrowth : -StepShrinkage;
                moving |= Math.Abs(stepsHz[axis]) > scorer.CellHz / FinestStepParts;
            }
        }

        return best;
    }
}
