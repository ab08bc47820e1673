using System.Numerics;
using System.Runtime.CompilerServices;
using PiLocator.Core.Signals.Band;
using PiLocator.Core.Signals.Pulses.Measurement;

namespace PiLocator.Core.Signals.Pulses.Tracking;

/// <summary>
/// Finds a strong train's next beep whenever it comes, as a tag needs that changes its rate, sends data in its spacing, or
/// sends in bursts. Such a beep must be like the last in strength, length and frequency, and stand alone.
/// </summary>
internal sealed class StraySearch(BandHistory history, SlotGrid grid, double carrierHz)
{
    /// <summary>13 dB. Fainter beeps can be told from noise only by their cadence.</summary>
    public const double LeastSnr = 20;

    /// <summary>The lobes of longer beeps are so narrow that they are better left to the finder of lines.</summary>
    public const double LongestBeepS = 0.15;

    /// <summary>For this long either side of a beep, all must be quiet, as it is not within a letter of Morse.</summary>
    public const double QuietS = 0.2;

    /// <summary>Noise passes the first in one search of thousands, and the second in one quiet stretch of a hundred.</summary>
    private const double LeastPower = 14, QuietPower = 8;

    /// <summary>A like beep is within this factor of the train's SNR. What is quiet is as far below it.</summary>
    private const double LikeRatio = 5;

    /// <summary>A tone holds this share of all that is above the noise, and a click or a neighbour's splatter far less.</summary>
    private const double LeastPurity = 0.4;

    /// <summary>However long the gap, what is further from the last beep may be another tag's.</summary>
    public const double FurthestHz = 60;

    /// <summary>A beep's frequency may be out by so many times the Cramér–Rao bound.</summary>
    private const double MostSigmas = 7;

    /// <summary>A quarter of the tracker's band leaves ten samples or more to a beep.</summary>
    private const int Decimation = 4;

    private readonly NarrowBand _band = new(history, grid.BandBins / Decimation);
    private Complex[] _samples = [], _sumsBefore = [];
    private int _length, _count;
    private double _noise;

    /// <summary>The middle of the first such beep between two times; null if there is none.</summary>
    /// <param name="last">The last slot that held a beep.</param>
    public double? First(double fromS, double toS, Slot last, double lengthS, double snr)
    {
        var first = (long)((fromS - QuietS - lengthS) * _band.RateHz);
        var count = (int)((toS - fromS + 2 * (QuietS + lengthS)) * _band.RateHz);
        if (toS <= fromS || history.HasGap(fromS, toS))
            return null;

        Load(first, count, last, lengthS);
        var reachHz = Math.Min(FrequencyHmm.FastestSweepHzPerS(carrierHz) * (toS - last.TimeS), FurthestHz);
        var steps = (int)Math.Round(2 * reachHz * lengthS);
        var sigmaHz = FrequencyError.BoundHz(snr, lengthS);
        (int Start, double Power) best = (int.MaxValue - _length, 0);
        for (var step = -steps; step <= steps; step++)
        {
            var offsetHz = step / (2 * lengthS);
            Accumulate(last.FrequencyHz + offsetHz - _band.CenterHz);
            if (FirstStart(snr) is not { } start || Math.Abs(offsetHz + OffsetHz(start)) > reachHz + MostSigmas * sigmaHz)
                continue;
            if (start < best.Start - _length || start < best.Start + _length && PowerAt(start) > best.Power)
                best = (start, PowerAt(start));
        }

        return best.Power > 0 ? (first + best.Start + (_length - 1) / 2.0) / _band.RateHz : null;
    }

    private static double Norm(Complex value) => value.Real * value.Real + value.Imaginary * value.Imaginary;

    private void Load(long first, int count, Slot last, double lengthS)
    {
        if (_samples.Length < count)
        {
            _samples = new Complex[count + count / 4];
            _sumsBefore = new Complex[_samples.Length + 1];
        }

        _count = count;
        _length = (int)Math.Round(lengthS * _band.RateHz);
        _noise = last.NoiseAtPath(grid) / Decimation;
        _band.CenterBin = history.Plan.GroupNear(last.FrequencyHz);
        _band.Read(first, _samples.AsSpan(0, count));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Accumulate(double hz)
    {
        var oscillator = Complex.One;
        var rotation = Complex.FromPolarCoordinates(1, -Math.Tau * hz / _band.RateHz);
        for (var i = 0; i < _count; i++)
        {
            _sumsBefore[i + 1] = _sumsBefore[i] + _samples[i] * oscillator;
            oscillator *= rotation;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double PowerAt(int start) => Norm(_sumsBefore[start + _length] - _sumsBefore[start]) / (_length * _noise);

    /// <summary>From the turn of the phase between a beep's halves.</summary>
    private double OffsetHz(int start)
    {
        var early = _sumsBefore[start + _length / 2] - _sumsBefore[start];
        var late = _sumsBefore[start + _length] - _sumsBefore[start + _length / 2];
        return (late * Complex.Conjugate(early)).Phase / Math.PI / _length * _band.RateHz;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int? FirstStart(double snr)
    {
        var quiet = (int)(QuietS * _band.RateHz);
        var leastPower = Math.Max(LeastPower, snr / LikeRatio);
        for (var start = quiet; start < _count - _length - quiet; start++)
        {
            var power = PowerAt(start);
            if (power > leastPower && power < LikeRatio * snr && StandsAlone(start, power, quiet) && IsTone(start, power))
                return start;
        }

        return null;
    }

    private bool StandsAlone(int start, double power, int quiet)
    {
        var quietPower = Math.Max(QuietPower, power / LikeRatio);
        for (var away = 1; away <= quiet; away++)
        {
            if (Math.Max(PowerAt(start - away), PowerAt(start + away)) > (away > _length ? quietPower : power))
                return false;
        }

        return true;
    }

    private bool IsTone(int start, double power)
    {
        var excess = 0.0;
        foreach (var sample in _samples.AsSpan(start, _length))
            excess += Norm(sample) / _noise - 1;
        return power > LeastPurity * excess;
    }
}
