using System.Numerics;
using System.Runtime.InteropServices;

namespace PiLocator.Core.Detection.Band;

/// <summary>Silences each millisecond that is far louder than what comes both before and after it: an ignition click, never a beep.</summary>
internal sealed class ClickBlanker
{
    private const double SliceS = 0.001, ClickRatio = 5;
    private const int Neighbours = 6, LeastSliceSamples = 4;

    private readonly int _sliceSamples;
    private readonly double[] _energyBefore;

    public ClickBlanker(BandPlan plan)
    {
        _sliceSamples = Math.Max(LeastSliceSamples, (int)(SliceS * plan.RateHz) / LeastSliceSamples * LeastSliceSamples);
        _energyBefore = new double[plan.BlockSize / _sliceSamples + 1];
    }

    public void Blank(Span<Complex> block)
    {
        var slices = _energyBefore.Length - 1;
        for (var i = 0; i < slices; i++)
            _energyBefore[i + 1] = _energyBefore[i] + Energy(block.Slice(i * _sliceSamples, _sliceSamples));

        // A click may straddle two slices, so the next on each side is left out of the comparison.
        for (var i = Neighbours + 1; i < slices - Neighbours - 1; i++)
        {
            var around = Math.Max(Sum(i - 1 - Neighbours, Neighbours), Sum(i + 2, Neighbours)) / Neighbours;
            if (Sum(i, 1) > ClickRatio * around)
                block.Slice(i * _sliceSamples, _sliceSamples).Clear();
        }
    }

    private static double Energy(Span<Complex> slice)
    {
        var sum = Vector<double>.Zero;
        foreach (var parts in MemoryMarshal.Cast<Complex, Vector<double>>(slice))
            sum += parts * parts;
        return Vector.Sum(sum);
    }

    private double Sum(int first, int count) => _energyBefore[first + count] - _energyBefore[first];
}
