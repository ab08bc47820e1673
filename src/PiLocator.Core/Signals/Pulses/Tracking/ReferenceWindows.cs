using System.Numerics;
using PiLocator.Core.Signals.Band;
using PiLocator.Core.Signals.Vectors;

namespace PiLocator.Core.Signals.Pulses.Tracking;

/// <summary>
/// Windows in the gaps just before and after a slot, like a radar's reference cells. They give the noise, and show whether what
/// is in the slot is a beep at all.
/// </summary>
internal sealed class ReferenceWindows(BandHistory history, WindowSpectra spectra, SlotGrid grid)
{
    /// <summary>One batch of transforms serves both sides.</summary>
    private const int EachSide = WindowSpectra.Batch / 2;

    /// <summary>The windows reach at least as far apart as the elements of slow Morse.</summary>
    private const double LeastStepS = 0.08;

    /// <summary>The guard beside a beep, for errors of its time and length: this share of the length, and a fixed part.</summary>
    private const double GuardShare = 0.25, GuardS = 0.005;

    /// <summary>An airplane's in a turn, at 433 MHz. A path that has just begun knows nothing of it.</summary>
    private const double SweepErrorHzPerS = 10;

    private readonly float[] _meanLogs = new float[grid.Bins];

    /// <summary>Each window's weight: nothing for one whose samples were lost.</summary>
    private readonly float[] _shares = new float[WindowSpectra.Batch];

    private readonly double[] _offsetsS = new double[WindowSpectra.Batch];

    /// <summary>How many independent windows they are worth, since they may overlap.</summary>
    private float _looks;

    /// <summary>As long as a beep, if the gaps have room.</summary>
    public double WindowS { get; private set; }

    /// <summary>How far from a beep's middle the windows may reach.</summary>
    public static double ReachS(double lengthS, double periodS)
    {
        var (_, lastS, windowS) = Layout(lengthS, periodS);
        return lastS + windowS / 2;
    }

    public void Transform(double middleS, double lengthS, double periodS)
    {
        var (firstS, lastS, windowS) = Layout(lengthS, periodS);
        var stepS = (lastS - firstS) / (EachSide - 1);
        Span<double> middlesS = stackalloc double[WindowSpectra.Batch];
        var whole = 0;
        for (var i = 0; i < middlesS.Length; i++)
        {
            _offsetsS[i] = (i < EachSide ? -1 : 1) * (firstS + i % EachSide * stepS);
            middlesS[i] = middleS + _offsetsS[i];
            _shares[i] = history.IsWhole(middlesS[i] - windowS / 2, middlesS[i] + windowS / 2) ? 1 : 0;
            whole += (int)_shares[i];
        }

        foreach (ref var share in _shares.AsSpan())
            share /= Math.Max(whole, 1);
        _looks = (float)(whole * (1 + (EachSide - 1) * Math.Min(1, stepS / windowS)) / EachSide);
        WindowS = windowS;
        spectra.Transform(middlesS, windowS);
    }

    public void AddTo(NoiseLevels noise)
    {
        var shares = _shares.AsSpan().AsVectors();
        for (var bin = 0; bin < grid.Bins; bin++)
        {
            var sum = Vector<float>.Zero;
            for (var set = 0; set < shares.Length; set++)
                sum += shares[set] * Lanes.RoughLog(spectra.Powers[set * grid.Bins + bin]);
            _meanLogs[bin] = Vector.Sum(sum);
        }

        if (_looks > 0)
            noise.Learn(_meanLogs, _looks);
    }

    /// <summary>The windows' mean power where a tone would be that swept on through a bin at the slot's time.</summary>
    public double MeanPower(int bin, double sweepHzPerS)
    {
        var mean = 0.0;
        for (var i = 0; i < _shares.Length; i++)
        {
            var swept = Math.Clamp(bin + (int)Math.Round(sweepHzPerS * _offsetsS[i] / grid.BinHz), 0, grid.Bins - 1);
            mean += _shares[i] * spectra.Powers[i / Lanes.Count * grid.Bins + swept][i % Lanes.Count];
        }

        return mean;
    }

    /// <summary>The power above a floor in the lobes beside those, where a tone would be whose sweep is misjudged.</summary>
    /// <remarks>Only the lobes of long windows are so narrow that there are any.</remarks>
    public double ExcessBeside(int bin, double sweepHzPerS, double floor)
    {
        var lobes = (int)(SweepErrorHzPerS * _offsetsS[EachSide] * WindowS);
        var excess = 0.0;
        for (var lobe = 1; lobe <= lobes; lobe++)
        {
            var bins = (int)Math.Round(lobe / WindowS / grid.BinHz);
            excess += MeanPower(bin - bins, sweepHzPerS) + MeanPower(bin + bins, sweepHzPerS) - 2 * floor;
        }

        return excess;
    }

    /// <summary>How far the nearest and the furthest window's middle lie from the beep's, and how long each is.</summary>
    private static (double FirstS, double LastS, double WindowS) Layout(double lengthS, double periodS)
    {
        var gapS = Math.Max(periodS - lengthS, lengthS / 4);
        var windowS = Math.Min(lengthS, gapS / 2);
        var firstS = (lengthS + windowS) / 2 + Math.Min(GuardShare * lengthS + GuardS, gapS / 4);
        var lastS = Math.Min(firstS + (EachSide - 1) * Math.Max(windowS, LeastStepS), periodS / 2);
        return (firstS, Math.Max(firstS, lastS), windowS);
    }
}
