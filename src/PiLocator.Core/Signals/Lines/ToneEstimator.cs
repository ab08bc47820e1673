using System.Numerics;
using System.Runtime.CompilerServices;
using PiLocator.Core.Signals.Band;

namespace PiLocator.Core.Signals.Lines;

/// <summary>Measures a line in one frame: the likeliest frequency and sweep, over those slices in which it is keyed on.</summary>
internal sealed class ToneEstimator
{
    /// <summary>The narrow band's bins, and its samples in a slice of some 25 ms.</summary>
    private const int Bins = 128, SliceSamples = 8;

    /// <summary>The search covers a block's bin and a sweep either side, in steps of a third of the frame's resolution.</summary>
    private const double StepsPerLobe = 3;

    private const int Steps = 12;

    /// <summary>Sweeps are tried up to this many steps either way, each of two lobes in a frame: 16 Hz a second.</summary>
    private const int SweepSteps = 4;

    /// <summary>What it costs to key on or off within a frame, so that noise seldom breaks a steady tone.</summary>
    private const double SwitchNats = 4;

    /// <summary>Below this E/N0, the peak is too often noise.</summary>
    private const double LeastSnr = 4;

    /// <summary>A sliver of a beep at a frame's edge is too short to be measured.</summary>
    private const int LeastSlices = 3;

    /// <summary>Near the threshold, the variance exceeds the Cramér–Rao bound by about this over the SNR.</summary>
    private const double ThresholdSnr = 4;

    /// <summary>However strong the line, a sweep that changes within the frame moves it: by f″T²/24, at 1 Hz/s².</summary>
    private const double LeastSigmaHz = 0.03;

    private readonly BandPlan _plan;
    private readonly NarrowBand _band;
    private readonly Complex[] _samples, _slices, _turned;
    private readonly Complex[][] _dechirps;
    private readonly bool[] _isOn;
    private readonly double _sliceS, _frameS;

    public ToneEstimator(BandHistory history)
    {
        _plan = history.Plan;
        _band = new(history, Bins);
        _samples = new Complex[FramedEmission.FrameBlocks * BandPlan.Hop(Bins)];
        _slices = new Complex[_samples.Length / SliceSamples];
        _turned = new Complex[_slices.Length];
        _isOn = new bool[_slices.Length];
        _sliceS = SliceSamples / _band.RateHz;
        _frameS = _sliceS * _slices.Length;
        _dechirps = [.. Enumerable.Range(-SweepSteps, 2 * SweepSteps + 1).Select(step => Enumerable.Range(0, _slices.Length)
            .Select(i => Turn(-SweepOf(step) * SinceMiddleS(i) * SinceMiddleS(i) / 2)).ToArray())];
    }

    /// <summary>Null if there is too little of it. The sigma is that of noise alone.</summary>
    /// <param name="isStill">It is not sweeping, which saves most of the search.</param>
    public Beep? Measure(long frame, double nearHz, double noiseDensity, bool isStill)
    {
        Slice(frame, nearHz);
        Array.Fill(_isOn, true);
        var fit = Search(isStill ? 0 : SweepSteps);
        var unit = _sliceS / noiseDensity;
        if (FindKeying(fit, unit))
            fit = Search(isStill ? 0 : SweepSteps);

        var count = 0;
        var sumS = 0.0;
        var sumS2 = 0.0;
        for (var i = 0; i < _slices.Length; i++)
        {
            if (!_isOn[i])
                continue;
            count++;
            sumS += SinceMiddleS(i);
            sumS2 += SinceMiddleS(i) * SinceMiddleS(i);
        }

        var snr = fit.Power / count * unit - 1;
        if (count < LeastSlices || !(snr >= LeastSnr))
            return null;

        // At the centroid of its energy, the frequency does not depend on the sweep. The bound is Rife and Boorstyn's.
        var centroidS = sumS / count;
        var spreadS2 = sumS2 / count - centroidS * centroidS;
        var variance = (1 + ThresholdSnr / snr) / (2 * snr * Math.Tau * Math.Tau * spreadS2);
        var timeS = (frame + 0.5) * _frameS + centroidS - 0.5 / _band.RateHz;
        return new(timeS, nearHz + fit.Hz + SweepOf(fit.Sweep) * centroidS, 10 * Math.Log10(snr), count * _sliceS)
        {
            SigmaHz = double.Hypot(Math.Sqrt(variance), LeastSigmaHz),
        };
    }

    private static Complex Turn(double cycles) => Complex.FromPolarCoordinates(1, Math.Tau * cycles);

    private static double Norm(Complex value) => value.Real * value.Real + value.Imaginary * value.Imaginary;

    private double SweepOf(int step) => 2 * step / (_frameS * _frameS);

    private double SinceMiddleS(int slice) => (slice + 0.5) * _sliceS - _frameS / 2;

    private void Slice(long frame, double nearHz)
    {
        _band.CenterBin = _plan.GroupNear(nearHz);
        _band.Read(frame * _samples.Length, _samples);
        Array.Clear(_slices);
        var step = Turn((_band.CenterHz - nearHz) / _band.RateHz);
        Complex mixer = 1.0 / SliceSamples;
        for (var i = 0; i < _samples.Length; i++, mixer *= step)
            _slices[i / SliceSamples] += _samples[i] * mixer;
    }

    private (double Hz, int Sweep, double Power) Search(int sweepSteps)
    {
        var stepHz = 1 / (StepsPerLobe * _frameS);
        (double Hz, int Sweep, double Power) best = default;
        for (var sweep = -sweepSteps; sweep <= sweepSteps; sweep++)
        {
            Dechirp(sweep);
            for (var step = -Steps; step <= Steps; step++)
            {
                var power = PowerAt(step * stepHz);
                if (power > best.Power)
                    best = (step * stepHz, sweep, power);
            }
        }

        // Parabolas through ever closer points. A short beep's broad peak may lie beyond the grid.
        Dechirp(best.Sweep);
        foreach (var apartHz in (ReadOnlySpan<double>)[stepHz, stepHz / 2, stepHz / 4])
        {
            var below = PowerAt(best.Hz - apartHz);
            var above = PowerAt(best.Hz + apartHz);
            var curvature = 2 * best.Power - below - above;
            best.Hz += curvature > 0 ? apartHz * Math.Clamp((above - below) / (2 * curvature), -Steps, Steps) : 0;
            best.Power = PowerAt(best.Hz);
        }

        return best;
    }

    private void Dechirp(int sweep)
    {
        for (var i = 0; i < _slices.Length; i++)
            _turned[i] = _isOn[i] ? _slices[i] * _dechirps[SweepSteps + sweep][i] : 0;
    }

    /// <summary>The periodogram, by Horner's rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double PowerAt(double hz)
    {
        var step = Turn(hz * _sliceS);
        var sum = Complex.Zero;
        foreach (var slice in _turned)
            sum = sum * step + slice;
        return Norm(sum);
    }

    /// <summary>Keeps only the slices in which the tone is on, if that fits far better than all do.</summary>
    private bool FindKeying((double Hz, int Sweep, double Power) fit, double unit)
    {
        var total = Complex.Zero;
        for (var i = 0; i < _turned.Length; i++)
        {
            _turned[i] *= Turn(-fit.Hz * SinceMiddleS(i));
            total += _turned[i];
        }

        // In phase with the tone, and in units of the noise.
        Span<double> amplitudes = stackalloc double[_turned.Length];
        for (var i = 0; i < amplitudes.Length; i++)
            amplitudes[i] = (_turned[i] * Complex.Conjugate(total)).Real / total.Magnitude * Math.Sqrt(unit);

        // The tone's own amplitude lies between the frame's mean and what the fewest slices would need.
        var best = (Nats: fit.Power / amplitudes.Length * unit + SwitchNats, Slices: 0u);
        for (double count = amplitudes.Length; count >= LeastSlices - 1; count /= Math.Sqrt(2))
        {
            var keying = LikeliestKeying(amplitudes, Math.Sqrt(fit.Power * unit) / count);
            if (keying.Nats > best.Nats)
                best = keying;
        }

        for (var i = 0; best.Slices != 0 && i < _isOn.Length; i++)
            _isOn[i] = (best.Slices >> i & 1) != 0;
        return best.Slices != 0;
    }

    /// <summary>By Viterbi's algorithm. The slices that are on are bits, from the lowest.</summary>
    private static (double Nats, uint Slices) LikeliestKeying(ReadOnlySpan<double> amplitudes, double tone)
    {
        (double Nats, uint Slices) on = default, off = default;
        for (var i = 0; i < amplitudes.Length; i++)
        {
            if (off.Nats - SwitchNats > on.Nats)
                on = (off.Nats - SwitchNats, off.Slices);
            else if (on.Nats - SwitchNats > off.Nats)
                off = (on.Nats - SwitchNats, on.Slices);
            on = (on.Nats + tone * (2 * amplitudes[i] - tone), on.Slices | 1u << i);
        }

        return on.Nats > off.Nats ? on : off;
    }
}
