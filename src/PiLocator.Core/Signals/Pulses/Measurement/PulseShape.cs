using System.Numerics;
using System.Runtime.CompilerServices;

namespace PiLocator.Core.Signals.Pulses.Measurement;

/// <summary>
/// The mean of a train's strong beeps, sample by sample, as a matched filter. A keyed crystal chirps, so that a plain tone's
/// frequency depends on just where the beep is cut. Its own shape does not.
/// </summary>
/// <remarks>All is in samples and cycles. Each beep is measured before it is added, so never against itself.</remarks>
/// <param name="length">About that of a beep. The shape is twice as long.</param>
internal sealed class PulseShape(int length)
{
    /// <summary>12 dB. A fainter beep cannot be aligned well enough to teach anything.</summary>
    private const double LeastPower = 15;

    /// <summary>So many beeps make the first shape. It is then tried beside the plain tone.</summary>
    private const int FirstBeeps = 4;

    /// <summary>From when it has caught this much more power than the plain tone, it is used.</summary>
    private const double LeastGain = 1.04;

    /// <summary>If it has not by then, the beeps are plain, and it saves its work.</summary>
    private const int MostTriedBeeps = 80;

    /// <summary>The gain and the zero are means over so many beeps.</summary>
    private const double ComparedBeeps = 10;

    /// <summary>For each beep: the shape is that of some 200.</summary>
    private const double ForgettingFactor = 0.995;

    /// <summary>The share of a sample's noise that is left after smoothing by 1, 2, 1.</summary>
    private const double SmoothedNoise = 0.375;

    /// <summary>Of a time that is rounded to a whole sample.</summary>
    private const double RoundingVariance = 1.0 / 12;

    private readonly int _mostShift = length / 3;
    private readonly Complex[] _sums = new Complex[2 * length], _shape = new Complex[2 * length];
    private readonly Complex[] _filter = new Complex[2 * length];
    private double _sumNoise, _gain, _zero;
    private int _beeps;
    private bool _isUsed;

    /// <summary>Null while a plain tone does as well. The frequency has the plain tone's zero, on average.</summary>
    /// <param name="start">Of the beep, as a plain tone of so many samples fits it best, with that frequency and power.</param>
    public Fit? Measure(ReadOnlySpan<Complex> samples, int start, int count, double frequency, double power, double noise)
    {
        var first = start + count / 2 - length;
        if (first < _mostShift || first + _shape.Length + _mostShift > samples.Length)
            return null;
        if (!_isUsed && (power < LeastPower || _beeps > MostTriedBeeps))
            return null;

        if (_beeps < FirstBeeps)
        {
            var match = Complex.Zero;
            for (var i = start; i < start + count; i++)
                match += samples[i] * Turn(-frequency * (i - first));
            Learn(samples.Slice(first, _shape.Length), frequency, match / Math.Sqrt(count), noise);
            return null;
        }

        // The plain tone's frequency may be too far off for one step.
        if (Search(samples, first, frequency, noise) is not { } rough
            || Search(samples, first, rough.Frequency, noise) is not var (fit, shift, likeliest))
            return null;
        Compare(fit, frequency, power);
        if (power > LeastPower)
        {
            var beep = samples.Slice(first + shift, _shape.Length);
            Tune(likeliest);
            Learn(beep, likeliest, Correlate(beep).Match, noise);
        }

        return _isUsed ? fit with { Frequency = fit.Frequency + _zero } : null;
    }

    private static Complex Turn(double cycles) => Complex.FromPolarCoordinates(1, Math.Tau * cycles);

    private static double Norm(Complex value) => value.Real * value.Real + value.Imaginary * value.Imaginary;

    private void Compare(Fit fit, double plainFrequency, double plainPower)
    {
        if (_isUsed)
            return;

        var trials = _beeps - FirstBeeps + 1;
        var rate = 1 / Math.Min(trials, ComparedBeeps);
        _gain += rate * (fit.Power / plainPower - _gain);
        _zero += rate * (plainFrequency - fit.Frequency - _zero);
        _isUsed = trials >= ComparedBeeps && _gain > LeastGain;
    }

    /// <summary>With the likeliest time, and the frequency at that. Null if it is the first or last that is tried.</summary>
    private (Fit Fit, int Shift, double Frequency)? Search(
        ReadOnlySpan<Complex> samples, int first, double frequency, double noise)
    {
        Tune(frequency);
        Span<Peak> peaks = stackalloc Peak[2 * _mostShift + 1];
        var best = 0;
        for (var i = 0; i < peaks.Length; i++)
        {
            peaks[i] = Correlate(samples.Slice(first + i - _mostShift, _shape.Length));
            best = peaks[i].Energy > peaks[best].Energy ? i : best;
        }

        if (best == 0 || best == peaks.Length - 1 || !(peaks[best].Curvature > 0))
            return null;

        // A chirp turns the time's error into one of frequency, so each time counts by its likelihood.
        var total = 0.0;
        var sum = 0.0;
        var squares = 0.0;
        foreach (var peak in peaks)
        {
            var weight = Math.Exp((peak.Energy - peaks[best].Energy) / noise);
            total += weight;
            sum += weight * peak.Offset;
            squares += weight * peak.Offset * peak.Offset;
        }

        var mean = sum / total;
        var chirp = (peaks[best + 1].Offset - peaks[best - 1].Offset) / 2;
        var variance = noise / peaks[best].Curvature + (squares / total - mean * mean) + chirp * chirp * RoundingVariance;
        var fit = new Fit(frequency + mean, Math.Sqrt(variance), peaks[best].Energy / noise);
        return double.IsNormal(variance) ? (fit, best - _mostShift, frequency + peaks[best].Offset) : null;
    }

    private void Tune(double frequency)
    {
        var oscillator = Complex.One;
        var rotation = Turn(-frequency);
        for (var i = 0; i < _filter.Length; i++)
        {
            _filter[i] = Complex.Conjugate(_shape[i]) * oscillator;
            oscillator *= rotation;
        }
    }

    /// <summary>The filter's output, and the top of its spectrum by one step of Newton's method.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Peak Correlate(ReadOnlySpan<Complex> beep)
    {
        Complex sum = 0, moment = 0, secondMoment = 0;
        for (var i = 0; i < beep.Length; i++)
        {
            var term = beep[i] * _filter[i];
            var radians = Math.Tau * (i - length);
            sum += term;
            moment += term * radians;
            secondMoment += term * (radians * radians);
        }

        var slope = 2 * (moment * Complex.Conjugate(sum)).Imaginary;
        var curvature = 2 * ((secondMoment * Complex.Conjugate(sum)).Real - Norm(moment));

        // Far from the top, the spectrum is no parabola.
        var offset = curvature > 0 ? Math.Clamp(slope / curvature, -0.25 / length, 0.25 / length) : 0;
        return new(sum, offset, Norm(sum) + offset * (slope - offset * curvature / 2), curvature);
    }

    /// <summary>Adds a beep in phase, and by its strength. Where the mean is mostly noise, Wiener's gain takes it out.</summary>
    private void Learn(ReadOnlySpan<Complex> beep, double frequency, Complex match, double noise)
    {
        _beeps++;
        var weight = Complex.Conjugate(match) / noise;
        var rotation = Turn(-frequency);
        _sumNoise = ForgettingFactor * ForgettingFactor * _sumNoise + Norm(weight) * noise;
        for (var i = 0; i < beep.Length; i++)
        {
            _sums[i] = ForgettingFactor * _sums[i] + beep[i] * weight;
            weight *= rotation;
        }

        var energy = double.Epsilon;
        for (var i = 1; i < _shape.Length - 1; i++)
        {
            var mean = (_sums[i - 1] + 2 * _sums[i] + _sums[i + 1]) / 4;
            _shape[i] = mean * Math.Max(0, 1 - SmoothedNoise * _sumNoise / (Norm(mean) + double.Epsilon));
            energy += Norm(_shape[i]);
        }

        for (var i = 0; i < _shape.Length; i++)
            _shape[i] /= Math.Sqrt(energy);
    }

    /// <param name="Sigma">The Cramér–Rao bound on the frequency, with the time unknown.</param>
    /// <param name="Power">In units of the noise.</param>
    internal readonly record struct Fit(double Frequency, double Sigma, double Power);

    private readonly record struct Peak(Complex Match, double Offset, double Energy, double Curvature);
}
