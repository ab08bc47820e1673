using System.Runtime.CompilerServices;
using PiLocator.Core.Signals.Following;
using PiLocator.Core.Signals.Pulses.Tracking;
using PiLocator.Core.Signals.Vectors;
using PiLocator.Core.Tracks;

namespace PiLocator.Core.Signals.Pulses.Aiding;

/// <summary>A slot, and how the vehicle moved then.</summary>
internal readonly record struct SlotMotion(Slot Slot, Motion Motion);

/// <summary>Adds up the evidence of many slots along a curve, for a whole run of its rest frequencies at once.</summary>
internal sealed class CurveScorer(SlotGrid grid, int pooledCells, int offsets)
{
    /// <summary>Outside the band that was followed, a slot counts as one that held noise: half as likely.</summary>
    public const float OutsideNats = -0.7f;

    private readonly int _cells = grid.Cells / pooledCells;
    private readonly int _stride = Lanes.RoundUp(grid.Cells / pooledCells + 2 * offsets + 2);
    private readonly float[] _sums = new float[offsets];
    private float[] _nats = [];

    public double CellHz => grid.CellHz * pooledCells;

    /// <summary>
    /// Takes the slots' ratios. Pooled cells are blurred too, so that a curve that is only nearly right still scores.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(ReadOnlySpan<SlotMotion> slots)
    {
        if (_nats.Length < slots.Length * _stride)
            _nats = new float[2 * slots.Length * _stride];
        for (var i = 0; i < slots.Length; i++)
        {
            var ratios = slots[i].Slot.Ratios;
            var blur = pooledCells / 2;
            var row = _nats.AsSpan(i * _stride, _stride);
            row.Fill(MathF.Exp(OutsideNats));
            for (var cell = 0; cell < _cells; cell++)
            {
                var from = Math.Max(cell * pooledCells - blur, 0);
                var to = Math.Min((cell + 1) * pooledCells + blur, ratios.Length);
                var sum = 0f;
                for (var fine = from; fine < to; fine++)
                    sum += ratios[fine];
                row[offsets + cell] = sum / (to - from);
            }

            foreach (ref var value in row.AsVectors())
                value = Lanes.RoughLog(value);
        }
    }

    /// <summary>The curve, raised or lowered to where it scores best, and that score in nats.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (DopplerCurve Curve, double Nats) Score(ReadOnlySpan<SlotMotion> slots, in DopplerCurve curve)
    {
        var sums = _sums.AsSpan();
        var cellsPerHz = 1 / CellHz;
        var firstHz = (pooledCells - 1) / 2.0 * grid.CellHz;
        sums.Clear();
        for (var i = 0; i < slots.Length; i++)
        {
            var slot = slots[i].Slot;
            var cell = (curve.HzAt(slot.TimeS, slots[i].Motion) - slot.FirstHz - firstHz) * cellsPerHz;
            var at = Math.Min(Math.Max(cell + offsets / 2, 0), _cells + offsets);
            var row = _nats.AsSpan(i * _stride + (int)at);
            Lanes.AddScaled(sums, row, (float)(1 - (at - (int)at)));
            Lanes.AddScaled(sums, row[1..], (float)(at - (int)at));
        }

        var best = 1;
        for (var offset = 2; offset < offsets - 1; offset++)
            best = sums[offset] > sums[best] ? offset : best;

        // The top of the parabola through the best three.
        var slope = (sums[best + 1] - sums[best - 1]) / 2;
        var curvature = 2 * sums[best] - sums[best - 1] - sums[best + 1];
        var beyond = curvature > 0 ? Math.Clamp(slope / curvature, -0.5f, 0.5f) : 0;
        return (curve with { RestHz = curve.RestHz + (best + beyond - offsets / 2) * CellHz }, sums[best] + slope * beyond / 2);
    }
}
