using System.Numerics;
using FftFlat;
using PiLocator.Core.Signals.Band;

namespace PiLocator.Core.Signals.Spectra;

/// <summary>The power spectrum of one frame of a signal.</summary>
/// <param name="TimeS">The centroid of its energy.</param>
/// <param name="Powers">In units of the noise, from the lowest frequency.</param>
/// <param name="Snr">E/N0 of all that is above the noise.</param>
internal sealed record Frame(long Number, double TimeS, double FirstHz, double StepHz, float[] Powers, double Snr)
{
    /// <summary>Of the power above the noise.</summary>
    public double CentroidHz
    {
        get
        {
            var moment = 0.0;
            var total = 0.0;
            for (var i = 0; i < Powers.Length; i++)
            {
                moment += i * (Powers[i] - 1.0);
                total += Powers[i] - 1.0;
            }

            return FirstHz + StepHz * moment / total;
        }
    }
}

/// <summary>What a signal is measured against.</summary>
/// <param name="SpursHz">Narrow lines that neither move nor stop.</param>
internal sealed record Background(double NoiseDensity, IReadOnlyList<double> SpursHz);

/// <summary>Reads frames of a part of the band, with its spurs taken out.</summary>
internal sealed class FrameReader
{
    /// <summary>Some 15 kHz: narrow FM at its widest.</summary>
    public const int MostBins = (int)(MostSize * NarrowBand.FlatShare);

    /// <summary>How many of a frame's steps share one's noise, for its padding and its window.</summary>
    public const double StepsPerLobe = 1.35;

    /// <summary>How far an overlapped frame reaches into each neighbour.</summary>
    public const double OverlapShare = 0.25;

    private const int LeastSize = 256, MostSize = 8192;

    /// <summary>The share of a frame that is faded at each end.</summary>
    private const double EdgeShare = 0.1;

    /// <summary>Either side of a spur. Beyond, the window leaves less than a ten-thousandth of it.</summary>
    private const double NotchHz = 16;

    /// <summary>A packet fills a quarter of a frame or more, each slice with this share of the loudest's energy.</summary>
    private const int Slices = 12, LeastPacketSlices = 3;

    private const double LoudShare = 0.6;

    private readonly BandPlan _plan;
    private readonly NarrowBand _band;
    private readonly FastFourierTransform _fft;
    private readonly Complex[] _values;
    private readonly Window _window;
    private readonly int _halfSteps;
    private Window? _sine;

    public FrameReader(BandHistory history, double widthHz)
    {
        _plan = history.Plan;
        var bins = Math.Min(widthHz / _plan.BinHz + BandPlan.Group, MostBins);
        _band = new(history, Math.Max(LeastSize, (int)BitOperations.RoundUpToPowerOf2((uint)(bins / NarrowBand.FlatShare))));
        _values = new Complex[2 * _band.Size];
        _fft = new(_values.Length);
        _halfSteps = (int)bins;
        var length = FramedEmission.FrameBlocks * BandPlan.Hop(_band.Size);
        _window = new([.. Enumerable.Range(0, length)
            .Select(i => (float)(1 - double.CosPi(Math.Min(Math.Min(i, length - i) / (EdgeShare * length), 1))) / 2)]);
    }

    private double StepHz => _plan.BinHz / 2;

    public Frame Read(long number, double centerHz, Background background) =>
        Read(number, shift: 0, _window, centerHz, sweepHzPerS: 0, background);

    /// <summary>
    /// The mean of two spectra, half a frame apart, under sine windows (Welch's method). From frame to frame, these give every
    /// instant the same weight. Plain frames slight their edges, and a melody whose cycle is near a frame's length then has the
    /// same note slighted each time: an error so slow that it passes for Doppler shift.
    /// </summary>
    /// <param name="sweepHzPerS">It is taken out, since some notes count for more than others, and come early or late.</param>
    public Frame ReadOverlapped(long number, double centerHz, double sweepHzPerS, Background background)
    {
        var length = _window.Length;
        _sine ??= new([.. Enumerable.Range(0, length).Select(i => (float)double.SinPi((double)i / length))]);
        var overlap = (int)(OverlapShare * length);
        var early = Read(number, -overlap, _sine, centerHz, sweepHzPerS, background);
        var late = Read(number, overlap, _sine, centerHz, sweepHzPerS, background);
        for (var i = 0; i < early.Powers.Length; i++)
            early.Powers[i] = (early.Powers[i] + late.Powers[i]) / 2;

        var lateSnr = Math.Max(late.Snr, 1);
        var snr = Math.Max(early.Snr, 1) + lateSnr;
        var timeS = double.Lerp(early.TimeS, late.TimeS, lateSnr / snr);
        var sinceMiddleS = timeS - (number + 0.5) * length / _band.RateHz;
        return early with { TimeS = timeS, FirstHz = early.FirstHz + sweepHzPerS * sinceMiddleS, Snr = snr };
    }

    /// <summary>
    /// The share of the last frame's signal that has a constant envelope, by its second and fourth moments (the M2M4 estimator).
    /// FM and FSK give 1, and noise of any colour 0. Of a packet, only its own time counts.
    /// </summary>
    public double ConstantShare(Frame last, Background background)
    {
        for (var i = 2 * _halfSteps; i < _values.Length; i++)
            ValueAt(i) = 0;
        _fft.Inverse(_values);

        var edge = (int)(EdgeShare * _window.Length);
        var noise = background.NoiseDensity * last.Powers.Length * StepHz;
        var sent = LoudStretch(_values.AsSpan(edge, _window.Length - 2 * edge), noise);
        var second = 0.0;
        var fourth = 0.0;
        foreach (var value in sent)
        {
            second += Norm(value) / sent.Length;
            fourth += Norm(value) * Norm(value) / sent.Length;
        }

        // The estimate must also stand four sigmas above what noise gives.
        var chance = 4 * 2 / Math.Sqrt(last.Powers.Length / StepsPerLobe * sent.Length / (_window.Length - 2 * edge));
        var squared = 2 * second * second - fourth;
        return squared > chance * second * second && second > noise ? Math.Sqrt(squared) / (second - noise) : 0;
    }

    /// <summary>The samples of a packet, if they hold one alone and it is longer than a beep; else all.</summary>
    private static ReadOnlySpan<Complex> LoudStretch(ReadOnlySpan<Complex> samples, double noise)
    {
        var size = samples.Length / Slices;
        Span<double> excess = stackalloc double[Slices];
        for (var i = 0; i < Slices * size; i++)
            excess[i / size] += Norm(samples[i]) - noise;

        var most = 0.0;
        foreach (var energy in excess)
            most = Math.Max(most, energy);
        var loud = 0u;
        for (var i = 0; i < Slices; i++)
            loud |= excess[i] > LoudShare * most ? 1u << i : 0;

        var first = BitOperations.TrailingZeroCount(loud);
        var count = BitOperations.PopCount(loud);
        var isOneRun = BitOperations.IsPow2((loud >> first) + 1);
        return isOneRun && count >= LeastPacketSlices ? samples.Slice(first * size, count * size) : samples;
    }

    /// <param name="shift">Of the window from the frame, in samples.</param>
    private Frame Read(long number, int shift, Window window, double centerHz, double sweepHzPerS, Background background)
    {
        var first = number * window.Length + shift;
        _band.CenterBin = _plan.GroupNear(centerHz);
        Array.Clear(_values);
        _band.Read(first, _values.AsSpan(0, window.Length));
        for (var i = 0; sweepHzPerS != 0 && i < window.Length; i++)
        {
            var sinceMiddleS = (shift + i - window.Length / 2) / _band.RateHz;
            _values[i] *= Complex.FromPolarCoordinates(1, -Math.PI * sweepHzPerS * sinceMiddleS * sinceMiddleS);
        }

        // Noise and spurs are even in time, so they add nothing to the moment about the middle.
        var moment = 0.0;
        for (var i = 0; i < window.Length; i++)
        {
            _values[i] *= window.Gains[i];
            moment += Norm(_values[i]) * (i - window.Length / 2);
        }

        _fft.Forward(_values);
        var noise = background.NoiseDensity * _band.RateHz * window.Energy;
        var powers = new float[2 * _halfSteps];
        for (var i = 0; i < powers.Length; i++)
            powers[i] = (float)(Norm(ValueAt(i)) / noise);
        var firstHz = _band.CenterHz - _halfSteps * StepHz;
        foreach (var spurHz in background.SpursHz)
            Notch(powers, (int)Math.Round((spurHz - firstHz) / StepHz));

        var excess = powers.Sum(power => power - 1.0);
        var energy = Math.Max(excess, 1) * noise / _values.Length;
        var lateSamples = Math.Clamp(moment / energy, -window.Length / 2, window.Length / 2);
        var timeS = (first + window.Length / 2 + lateSamples) / _band.RateHz;
        return new(number, timeS, firstHz, StepHz, powers, excess * window.Energy / _values.Length);
    }

    private static double Norm(Complex value) => value.Real * value.Real + value.Imaginary * value.Imaginary;

    private ref Complex ValueAt(int step) => ref _values[(step - _halfSteps) & (_values.Length - 1)];

    /// <summary>Fills a spur's place with the level beside it.</summary>
    private void Notch(float[] powers, int middle)
    {
        var half = (int)(NotchHz / StepHz);
        if (middle + half < 0 || middle - half >= powers.Length)
            return;

        var beside = 0f;
        for (var i = half + 1; i <= 2 * half; i++)
            beside += powers[Math.Clamp(middle - i, 0, powers.Length - 1)] + powers[Math.Clamp(middle + i, 0, powers.Length - 1)];
        for (var i = Math.Max(middle - half, 0); i <= Math.Min(middle + half, powers.Length - 1); i++)
        {
            powers[i] = beside / (2 * half);
            ValueAt(i) = 0;
        }
    }

    private sealed record Window(float[] Gains)
    {
        public double Energy { get; } = Gains.Sum(gain => (double)gain * gain);

        public int Length => Gains.Length;
    }
}
