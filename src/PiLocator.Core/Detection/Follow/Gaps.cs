using System.Numerics;
using PiLocator.Core.Detection.Band;

namespace PiLocator.Core.Detection.Follow;

/// <summary>Listens just before and after a slot. That gives the noise, and shows whether what is in the slot is a beep at all.</summary>
internal sealed class Gaps(BandHistory history, Windows windows, int bins)
{
    private const int EachSide = Windows.Batch / 2;

    /// <summary>The windows reach at least as far apart as the elements of slow Morse.</summary>
    private const double LeastStepS = 0.08;

    private readonly float[] _meanLogs = new float[bins], _shares = new float[Windows.Batch];
    private float _looks;

    /// <summary>How far from a beep's middle the windows may reach.</summary>
    public static double ReachS(double lengthS, double periodS)
    {
        var (_, lastS, windowS) = Layout(lengthS, periodS);
        return lastS + windowS / 2;
    }

    public void Listen(double middleS, double lengthS, double periodS)
    {
        var (firstS, lastS, windowS) = Layout(lengthS, periodS);
        var stepS = (lastS - firstS) / (EachSide - 1);
        Span<double> middlesS = stackalloc double[Windows.Batch];
        var whole = 0;
        for (var i = 0; i < middlesS.Length; i++)
        {
            middlesS[i] = middleS + (i < EachSide ? -1 : 1) * (firstS + i % EachSide * stepS);
            _shares[i] = history.IsWhole(middlesS[i] - windowS / 2, middlesS[i] + windowS / 2) ? 1 : 0;
            whole += (int)_shares[i];
        }

        foreach (ref var share in _shares.AsSpan())
            share /= Math.Max(whole, 1);
        _looks = (float)(whole * (1 + (EachSide - 1) * Math.Min(1, stepS / windowS)) / EachSide);
        windows.Transform(middlesS, windowS);
    }

    public void Teach(NoiseLevels noise)
    {
        var shares = _shares.AsSpan().AsVectors();
        for (var bin = 0; bin < bins; bin++)
        {
            var sum = Vector<float>.Zero;
            for (var set = 0; set < shares.Length; set++)
                sum += shares[set] * Lanes.RoughLog(windows.Powers[set * bins + bin]);
            _meanLogs[bin] = Vector.Sum(sum);
        }

        if (_looks > 0)
            noise.Learn(_meanLogs, _looks);
    }

    /// <summary>The mean and the greatest of the windows' powers in one bin.</summary>
    public (double Mean, double Most) PowerAt(int bin)
    {
        var (mean, most) = (0.0, 0.0);
        for (var i = 0; i < _shares.Length; i++)
        {
            var power = _shares[i] > 0 ? windows.Powers[i / Lanes.Count * bins + bin][i % Lanes.Count] : 0;
            (mean, most) = (mean + _shares[i] * power, Math.Max(most, power));
        }

        return (mean, most);
    }

    private static (double FirstS, double LastS, double WindowS) Layout(double lengthS, double periodS)
    {
        var gapS = Math.Max(periodS - lengthS, lengthS / 4);
        var windowS = Math.Min(lengthS, gapS / 2);
        var firstS = (lengthS + windowS) / 2 + Math.Min(lengthS / 4 + 0.005, gapS / 4);
        return (firstS, Math.Max(firstS, Math.Min(firstS + (EachSide - 1) * Math.Max(windowS, LeastStepS), periodS / 2)), windowS);
    }
}
