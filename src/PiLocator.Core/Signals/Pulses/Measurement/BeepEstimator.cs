using System.Numerics;
using PiLocator.Core.Signals.Band;
using PiLocator.Core.Signals.Pulses.Tracking;

namespace PiLocator.Core.Signals.Pulses.Measurement;

/// <summary>Measures the beep in a slot: the time and frequency of greatest likelihood, within a gate around the path.</summary>
/// <remarks>
/// The path only places the gate. Each frequency comes from its own beep's samples, so that their errors stay independent.
/// </remarks>
internal sealed class BeepEstimator
{
    /// <summary>The gate must be more likely than not to hold the beep, with a little to spare.</summary>
    private const double LeastConfidence = 0.6;

    /// <summary>A peak under this share of the train's SNR, 3.5 dB down, may well be noise where a beep has faded.</summary>
    private const double LeastShareOfSnr = 0.45;

    /// <summary>That threshold's bounds. Noise passes the lower in one bin of twelve, and the upper in one of 160,000.</summary>
    private const double LowestThresholdPower = 2.5, HighestThresholdPower = 12;

    /// <summary>From this power on, 13 dB, a beep's own frequency is better than the path's for judging its length.</summary>
    private const double SelfTunedPower = 2 * PulseTrainTracker.StrongSnr;

    /// <summary>From a peak to its first null. Over such steps its logarithm is very nearly a parabola.</summary>
    private const int StepsInMainLobe = 6;

    private readonly BandPlan _plan;
    private readonly SlotGrid _grid;
    private readonly NarrowBand _band;
    private readonly LengthEstimator _length;
    private readonly ZeroCrossingCounter? _counter;
    private readonly PulseShape? _shape;
    private readonly Complex[] _samples;
    private readonly Complex[] _sumsBefore;

    public BeepEstimator(BandHistory history, SlotGrid grid, TrainCandidate candidate, DetectOptions options)
    {
        _plan = history.Plan;
        _grid = grid;
        _band = new(history, grid.BandBins);
        _length = new(candidate, grid.RateHz, isKnown: options.BeepS is not null);
        _counter = options.Detector == DetectorKind.ZeroCrossing ? new(history) : null;
        _shape = _length.IsRefining && _counter is null ? new(_length.Used) : null;
        _samples = new Complex[2 * _length.Reach];
        _sumsBefore = new Complex[_samples.Length + 1];
    }

    public double LengthS => _length.Used / _grid.RateHz;

    public double BestLengthS => _length.Best / _grid.RateHz;

    /// <summary>Null if no beep stands out in the gate. The slot adds to what is known of the length.</summary>
    public Beep? Measure(Slot slot, double trainSnr)
    {
        if (slot.Confidence < LeastConfidence || slot.IsLost)
            return null;

        var first = (long)Math.Round(slot.TimeS * _grid.RateHz) - _length.Reach;
        var noise = slot.NoiseAtPath(_grid);
        var starts = new StartLikelihood(slot.TimeS * _grid.RateHz - first, slot.Cadence.SigmaS * _grid.RateHz, noise, trainSnr);
        Load(first, slot);
        var rough = FindPeak(starts.Predicted(_length.Used), noise);

        // A faint beep's own peak would favour whichever length it was found with.
        Accumulate(rough.Power > SelfTunedPower ? rough.OffsetHz : 0);
        if (!slot.IsSpoiled || !_length.IsRefining)
            _length.Add(_sumsBefore, starts);
        if (slot.IsSpoiled)
            return null;

        Accumulate(rough.OffsetHz);
        var start = starts.Best(_sumsBefore, _length.Used);
        var (offsetHz, power) = FindPeak(start, noise);
        var leastPower = Math.Clamp(LeastShareOfSnr * trainSnr, LowestThresholdPower, HighestThresholdPower);
        if (Math.Abs(offsetHz) > _grid.GateHz || power < leastPower)
            return null;

        var boundHz = FrequencyError.BoundHz(power, LengthS);
        if (_shape?.Measure(_samples, start, _length.Used, offsetHz / _grid.RateHz, power, noise) is { } fit)
        {
            offsetHz = fit.Frequency * _grid.RateHz;
            boundHz = fit.Sigma * _grid.RateHz;
            power = Math.Max(power, fit.Power);
        }

        var timeS = (first + start + (_length.Used - 1) / 2.0) / _grid.RateHz;
        var frequencyHz = slot.FrequencyHz + offsetHz + slot.SweepHzPerS * (timeS - slot.TimeS);
        var beep = new Beep(timeS, frequencyHz, 10 * Math.Log10(power - 1), LengthS);
        return _counter is null
            ? beep with { SigmaHz = FrequencyError.SigmaHz(boundHz, power, trainSnr, _grid.GateHz, slot.Confidence) }
            : _counter.Count(beep);
    }

    /// <summary>The factor that turns a phase back by so many cycles.</summary>
    private static Complex Rotation(double cycles) => Complex.FromPolarCoordinates(1, -Math.Tau * cycles);

    /// <summary>Reads the samples around a slot, with the path's frequency and sweep mixed out.</summary>
    private void Load(long first, Slot slot)
    {
        _band.CenterBin = _plan.GroupNear(slot.FrequencyHz);
        _band.Read(first, _samples);
        var stepS = 1 / _grid.RateHz;
        var fromS = first / _grid.RateHz - slot.TimeS;
        var oscillator = Complex.One;
        var rotation = Rotation((slot.FrequencyHz - _band.CenterHz + slot.SweepHzPerS * (fromS + stepS / 2)) * stepS);
        var chirp = Rotation(slot.SweepHzPerS * stepS * stepS);
        for (var i = 0; i < _samples.Length; i++)
        {
            _samples[i] *= oscillator;
            oscillator *= rotation;
            rotation *= chirp;
        }
    }

    /// <summary>Makes the running sums of the samples, with a further offset mixed out.</summary>
    private void Accumulate(double offsetHz)
    {
        var oscillator = Complex.One;
        var rotation = Rotation(offsetHz / _grid.RateHz);
        for (var i = 0; i < _samples.Length; i++)
        {
            _sumsBefore[i + 1] = _sumsBefore[i] + _samples[i] * oscillator;
            oscillator *= rotation;
        }
    }

    /// <summary>
    /// The periodogram's highest point in the gate, which is the estimate of greatest likelihood. Its power is given as zero
    /// if it is only the slope of a peak outside.
    /// </summary>
    private (double OffsetHz, double Power) FindPeak(int start, double noise)
    {
        var stepHz = 1 / LengthS / StepsInMainLobe;
        var steps = (int)Math.Ceiling(_grid.GateHz / stepHz);
        var bestHz = 0.0;
        var best = 0.0;
        for (var step = -steps; step <= steps; step++)
        {
            var power = PowerAt(start, step * stepHz);
            if (power > best)
            {
                bestHz = step * stepHz;
                best = power;
            }
        }

        var below = PowerAt(start, bestHz - stepHz);
        var above = PowerAt(start, bestHz + stepHz);
        if (below >= best || above >= best)
            return (bestHz, 0);

        // The top of the parabola through the three logarithms.
        bestHz += stepHz / 2 * Math.Log(above / below) / Math.Log(best / above * best / below);
        return (bestHz, PowerAt(start, bestHz) / noise);
    }

    private double PowerAt(int start, double offsetHz)
    {
        // Horner's rule, written out: this is the tracker's hottest scalar loop.
        var rotation = Rotation(-offsetHz / _grid.RateHz);
        var cos = rotation.Real;
        var sin = rotation.Imaginary;
        var re = 0.0;
        var im = 0.0;
        foreach (var sample in _samples.AsSpan(start, _length.Used))
        {
            var nextRe = re * cos - im * sin + sample.Real;
            im = re * sin + im * cos + sample.Imaginary;
            re = nextRe;
        }

        return (re * re + im * im) / _length.Used;
    }
}
