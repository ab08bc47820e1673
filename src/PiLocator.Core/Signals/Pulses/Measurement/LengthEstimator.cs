using System.Numerics;
using PiLocator.Core.Signals.Pulses.Tracking;

namespace PiLocator.Core.Signals.Pulses.Measurement;

/// <summary>Finds how long a train's beeps are, in samples, by adding up the evidence for each of a row of lengths.</summary>
internal sealed class LengthEstimator
{
    /// <summary>Factors around a guess. From the search's windows of 25 and 100 ms, this range reaches every beep.</summary>
    private const double CoarseRange = 5, CoarseStep = 1.08;

    /// <summary>Factors around a measured length. The step is one sample of the fewest that a beep has.</summary>
    private const double FineRange = 1.35, FineStep = 1.025;

    /// <summary>As a share: lengths are tried a little beyond the stated range, so that its ends are not favoured.</summary>
    private const double RangeMargin = 0.2;

    /// <summary>A beep that filled more of its period would leave no gaps to measure the noise in.</summary>
    private const double MostDutyCycle = 0.6;

    /// <summary>For each beep: the evidence of some 200 is kept.</summary>
    private const double ForgettingFactor = 0.995;

    /// <summary>Of the length's logarithm around the candidate's. It matters only for the first few faint beeps.</summary>
    private const double PriorSigma = 0.4;

    /// <summary>No beep counts for more than one of 20 dB, so that a stray loud one cannot set the length.</summary>
    private const double MostNatsPerBeep = 100;

    private readonly int _first;
    private readonly int[] _lengths;
    private readonly double[] _scores;
    private readonly double[] _latest;

    public LengthEstimator(TrainCandidate candidate, double rateHz, bool isKnown)
    {
        IsRefining = candidate.IsLengthMeasured;
        _first = (int)Math.Round(candidate.LengthS * rateHz);
        Best = _first;

        var range = IsRefining ? FineRange : CoarseRange;
        var step = IsRefining ? FineStep : CoarseStep;
        var stepsEachWay = isKnown ? 0 : (int)(Math.Log(range) / Math.Log(step));
        var shortestS = (1 - RangeMargin) * DetectOptions.ShortestBeepS;
        var longestS =
            Math.Min((1 + RangeMargin) * DetectOptions.LongestBeepS, MostDutyCycle * Math.Abs(candidate.Cadence.PeriodS));
        _lengths = [.. Enumerable.Range(-stepsEachWay, 2 * stepsEachWay + 1)
            .Select(steps => (int)Math.Round(_first * Math.Pow(step, steps)))
            .Where(length => length == _first || length > shortestS * rateHz && length < longestS * rateHz)
            .Distinct()];
        _scores = new double[_lengths.Length];
        _latest = new double[_lengths.Length];
    }

    /// <summary>
    /// It refines a length that is nearly right. Otherwise it only reports what it finds, for another tracker to use.
    /// </summary>
    public bool IsRefining { get; }

    public int Best { get; private set; }

    public int Used => IsRefining ? Best : _first;

    /// <summary>How many samples it needs either side of a slot; at least what a <see cref="PulseShape"/> does.</summary>
    public int Reach => Math.Max(_lengths[^1] + 2, 2 * _first);

    public void Add(ReadOnlySpan<Complex> sumsBefore, StartLikelihood starts)
    {
        var mostNats = MostNatsPerBeep;
        for (var i = 0; i < _lengths.Length; i++)
        {
            // The cadence was set with the length in use, so the middle may be out by up to half the difference: two sigmas.
            _latest[i] = starts.Evidence(sumsBefore, _lengths[i], extraSigma: Math.Abs(_lengths[i] - Used) / 4.0);
            mostNats = Math.Max(mostNats, _latest[i]);
        }

        var bestPosterior = double.MinValue;
        for (var i = 0; i < _lengths.Length; i++)
        {
            _scores[i] = ForgettingFactor * _scores[i] + _latest[i] * MostNatsPerBeep / mostNats;
            var sigmas = Math.Log((double)_lengths[i] / _first) / PriorSigma;
            var posterior = _scores[i] - sigmas * sigmas / 2;
            if (posterior > bestPosterior)
            {
                bestPosterior = posterior;
                Best = _lengths[i];
            }
        }
    }
}
