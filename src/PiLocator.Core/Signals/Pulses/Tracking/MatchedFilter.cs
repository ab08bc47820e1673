using System.Numerics;
using System.Runtime.CompilerServices;
using PiLocator.Core.Signals.Band;
using PiLocator.Core.Signals.Vectors;

namespace PiLocator.Core.Signals.Pulses.Tracking;

/// <summary>Weighs a beep at every frequency and every likely time of one slot, against noise alone.</summary>
internal sealed class MatchedFilter
{
    /// <summary>Even a beacon that can be heard is taken to lose one beep in ten to fading.</summary>
    private const float MissChance = 0.1f;

    /// <summary>A slot is cluttered if its gaps have this mean power, which eight windows of noise hardly ever reach.</summary>
    private const double ClutterPower = 3.5;

    /// <summary>They must also have this share of its own power, since a loud beep's edges leak into them.</summary>
    private const double ClutterShare = 1.0 / 16;

    /// <summary>Bounds the work of a slot whose time is poorly known.</summary>
    private const int MostTimes = 6 * WindowSpectra.Batch;

    /// <summary>Either side of the predicted time. That leaves out one beep in 2,000.</summary>
    private const double SearchedSigmas = 3.5;

    /// <summary>Trial times in a beep's length. A beep between two of them loses under 1 dB.</summary>
    private const int TimesPerLength = 5;

    /// <summary>Rival peaks of noise can leave the time less sure than it was, but its variance grows by no more.</summary>
    private const double MostVarianceGrowth = 1.5;

    private const float Ln2 = 0.6931f;

    /// <summary>The one fitted term of the approximation in <see cref="LikelihoodRatio"/>. A test holds it to I₀.</summary>
    private const float BesselLinearTerm = 1.25f;

    private readonly BandHistory _history;
    private readonly SlotGrid _grid;
    private readonly WindowSpectra _spectra;
    private readonly ReferenceWindows _reference;
    private readonly NoiseLevels _noise;
    private readonly Whitener _whitener;
    private readonly double[] _timesS = new double[MostTimes];
    private readonly float[] _priors = new float[MostTimes];
    private readonly float[] _likelihoods = new float[MostTimes];
    private int _times;

    public MatchedFilter(BandHistory history, NarrowBand band, SlotGrid grid)
    {
        _history = history;
        _grid = grid;
        _spectra = new(band, grid);
        _noise = new(grid.Bins);
        _reference = new(history, _spectra, grid);
        _whitener = new(grid, _noise);
    }

    /// <summary>How far from a slot's expected time its samples may reach.</summary>
    public static double ReachS(Cadence cadence, double lengthS) =>
        SpreadS(cadence) + ReferenceWindows.ReachS(lengthS, Math.Abs(cadence.PeriodS));

    /// <summary>
    /// How much likelier a power x is with a beep of SNR ρ in it than without: exp(−ρ)·I₀(2√(ρx)), from Rice's distribution.
    /// </summary>
    /// <remarks>
    /// I₀(z) is taken as cosh z over the fourth root of a quadratic, which is right at both ends and within 7% between.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> LikelihoodRatio(Vector<float> power, float snr)
    {
        var z = Vector.SquareRoot(power * (4 * snr));
        var offset = new Vector<float>(snr + Ln2);
        var quadratic = Vector<float>.One + z * (z * (MathF.PI * MathF.PI / 4) - new Vector<float>(BesselLinearTerm));
        return (Lanes.RoughExp(z - offset) + Lanes.RoughExp(-z - offset)) / Vector.SquareRoot(Vector.SquareRoot(quadratic));
    }

    /// <summary>The band has moved up by so many cells.</summary>
    public void Shift(int cells) => _noise.Shift(cells * _grid.CellBins);

    /// <summary>Fills in what a slot holds, and updates its cadence; or marks it as lost.</summary>
    /// <param name="expected">The probability of each cell, from the earlier beeps.</param>
    public void Read(Slot slot, ReadOnlySpan<float> expected, double lengthS, double snr, double sweepHzPerS)
    {
        var predicted = slot.Cadence;
        var periodS = Math.Abs(predicted.PeriodS);
        if (!_history.IsWhole(predicted.TimeS - lengthS / 2, predicted.TimeS + lengthS / 2))
        {
            slot.MarkLost();
            return;
        }

        _spectra.Load(predicted.TimeS, ReachS(predicted, lengthS) + WindowSpectra.Batch / _grid.RateHz);
        if (!_noise.IsKnown)
        {
            _reference.Transform(predicted.TimeS, lengthS, periodS);
            _reference.AddTo(_noise);
        }

        var stepS = ChooseTimes(predicted, lengthS);
        _spectra.Transform(_timesS.AsSpan(0, _times), lengthS);
        SetPriors(predicted);
        var (scale, burstGain) = _whitener.Whiten(_spectra.Powers, _priors.AsSpan(0, _times).AsVectors(), expected);
        var bin = Weigh(slot, expected, (float)snr, scale);
        slot.Power /= burstGain;
        var updated = Update(predicted, stepS);

        _reference.Transform(updated.TimeS, lengthS, periodS);
        JudgeGaps(slot, bin, lengthS, sweepHzPerS);
        for (var cell = 0; cell < slot.Noise.Length; cell++)
            slot.Noise[cell] = MathF.Exp(_noise.LogLevels[cell * _grid.CellBins + _grid.CellBins / 2]);
        slot.Cadence = slot.IsCluttered ? predicted : updated;
        slot.IsLost = false;
        _reference.AddTo(_noise);
        if (!_noise.IsKnown)
            slot.MarkLost();
    }

    public static double SpreadS(Cadence cadence) => Math.Min(SearchedSigmas * cadence.SigmaS, Math.Abs(cadence.PeriodS) / 2);

    /// <returns>The step between the trial times.</returns>
    private double ChooseTimes(Cadence cadence, double lengthS)
    {
        var spanS = 2 * SpreadS(cadence);
        var batches = (int)Math.Ceiling(spanS / (lengthS / TimesPerLength) / WindowSpectra.Batch);
        _times = Math.Clamp(batches * WindowSpectra.Batch, WindowSpectra.Batch, MostTimes);
        var stepS = Math.Max(spanS / _times, 1 / _grid.RateHz);
        for (var i = 0; i < _times; i++)
            _timesS[i] = cadence.TimeS + (i - (_times - 1) / 2.0) * stepS;
        return stepS;
    }

    private void SetPriors(Cadence cadence)
    {
        var variance = Math.Max(cadence.TimeVariance, 1 / (_grid.RateHz * _grid.RateHz));
        var total = 0f;
        for (var i = 0; i < _times; i++)
        {
            var laterS = _timesS[i] - cadence.TimeS;
            _priors[i] = (float)Math.Exp(-laterS * laterS / (2 * variance));
            total += _priors[i];
        }

        for (var i = 0; i < _times; i++)
            _priors[i] /= total;
    }

    /// <summary>Sums the ratios over time for each cell, and over frequency for each time. Returns the likeliest bin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Weigh(Slot slot, ReadOnlySpan<float> expected, float snr, float scale)
    {
        var powers = _spectra.Powers;
        var bins = _grid.Bins;
        var cellBins = _grid.CellBins;
        var loudest = new Vector<float>(Whitener.LoudestPower);
        var priors = _priors.AsSpan(0, _times).AsVectors();
        var likelihoods = _likelihoods.AsSpan(0, _times).AsVectors();

        // Every sum starts with the case that the beep was missed, whose ratio is 1.
        likelihoods.Fill(new(MissChance));
        Array.Fill(slot.Ratios, MissChance);
        double total = MissChance;
        double weightedPower = MissChance;

        var binShare = (1 - MissChance) / cellBins;
        var bestPosterior = 0f;
        var bestBin = 0;
        for (var bin = 0; bin < bins; bin++)
        {
            var chance = expected[bin / cellBins] * binShare;
            var ratios = Vector<float>.Zero;
            var weightedPowers = Vector<float>.Zero;
            for (var set = 0; set < priors.Length; set++)
            {
                var power = Lanes.Min(powers[set * bins + bin] * scale, loudest);
                var ratio = LikelihoodRatio(power, snr);
                likelihoods[set] += ratio * chance;
                ratios += ratio * priors[set];
                weightedPowers += ratio * priors[set] * power;
            }

            var ratioOverTime = Vector.Sum(ratios);
            var posterior = chance * ratioOverTime;
            slot.Ratios[bin / cellBins] += ratioOverTime * binShare;
            total += posterior;
            weightedPower += chance * Vector.Sum(weightedPowers);
            if (posterior > bestPosterior)
            {
                bestPosterior = posterior;
                bestBin = bin;
            }
        }

        slot.PathEvidence = Math.Log(total);
        slot.Power = weightedPower / total / scale;
        return bestBin;
    }

    private void JudgeGaps(Slot slot, int bin, double lengthS, double sweepHzPerS)
    {
        var gapPower = _reference.MeanPower(bin, sweepHzPerS);
        var floor = _noise.FloorBeside(bin);
        var beepPower = slot.Power * Math.Exp(_noise.LogLevels[bin]);
        var besidePower = _reference.ExcessBeside(bin, sweepHzPerS, floor);
        slot.GapPower = 1 + ((gapPower + besidePower) / floor - 1) * lengthS / _reference.WindowS;
        slot.IsCluttered = gapPower > Math.Max(ClutterPower * floor, ClutterShare * beepPower);
    }

    /// <summary>
    /// Matches the mean and variance of the beep's time, each against what the same few times give without the samples.
    /// </summary>
    private Cadence Update(Cadence cadence, double stepS)
    {
        var prior = Moments(cadence.TimeS, withSamples: false);
        var posterior = Moments(cadence.TimeS, withSamples: true);
        var variance = cadence.TimeVariance * Math.Min(posterior.Variance / prior.Variance, MostVarianceGrowth);
        var stepVariance = stepS * stepS / 12;
        var laterS = (posterior.Mean - prior.Mean) * Math.Min(1, cadence.TimeVariance / prior.Variance);
        return cadence.Updated(laterS, Math.Max(variance, stepVariance));
    }

    private (double Mean, double Variance) Moments(double fromS, bool withSamples)
    {
        var total = 0.0;
        var sum = 0.0;
        var squares = 0.0;
        for (var i = 0; i < _times; i++)
        {
            var weight = (double)_priors[i] * (withSamples ? _likelihoods[i] : 1);
            var laterS = _timesS[i] - fromS;
            total += weight;
            sum += weight * laterS;
            squares += weight * laterS * laterS;
        }

        return (sum / total, squares / total - sum * sum / (total * total));
    }
}
