using System.Numerics;
using System.Runtime.CompilerServices;

namespace PiLocator.Core.Signals.Spectra;

/// <summary>A signal's long-run spectrum, as weights. A frame's frequency is the shift at which it matches them best.</summary>
/// <remarks>The weights are Whittle's, S/(S + N), but level off later for strong data, which is not Gaussian.</remarks>
internal sealed class Template
{
    /// <summary>The weights level off no lower than this share of the highest power.</summary>
    private const float KneeShare = 0.2f;

    /// <summary>A match must stand this many sigmas above noise.</summary>
    private const double LeastSigmas = 8;

    /// <summary>However strong the signal, notes that a frame cuts short move its match by this much, as simulated.</summary>
    private const double LeastSigmaSteps = 0.07;

    private readonly float[] _weights;
    private readonly double _norm;

    /// <param name="frames">Each with the frequency that is to lie at the template's middle.</param>
    public Template(IReadOnlyList<(Frame Frame, double Hz)> frames)
    {
        var length = frames[0].Frame.Powers.Length;
        StepHz = frames[0].Frame.StepHz;
        var sums = new float[length];
        foreach (var (frame, hz) in frames)
        {
            var offset = OffsetOf(frame, hz);
            var whole = (int)Math.Floor(offset);
            for (var i = Math.Max(0, -whole); i < Math.Min(length, length - 1 - whole); i++)
                sums[i] += float.Lerp(frame.Powers[i + whole], frame.Powers[i + whole + 1], (float)(offset - whole)) - 1;
        }

        Excess = new float[length];
        for (var i = 2; i < length - 2; i++)
        {
            var smoothed = (sums[i - 2] + 2 * sums[i - 1] + 3 * sums[i] + 2 * sums[i + 1] + sums[i + 2]) / 9;
            Excess[i] = Math.Max(0, smoothed / frames.Count);
        }

        var knee = Math.Max(1, KneeShare * Excess.Max());
        _weights = Array.ConvertAll(Excess, excess => excess / (excess + knee));
        _norm = Math.Sqrt(FrameReader.StepsPerLobe * _weights.Sum(weight => (double)weight * weight));
    }

    /// <summary>The mean power above the noise, in its units.</summary>
    public float[] Excess { get; }

    public double StepHz { get; }

    /// <summary>Null if the frame does not match anywhere within reach. The sigma is that of noise alone.</summary>
    public (double Hz, double SigmaHz)? Match(Frame frame, double nearHz, double reachHz)
    {
        var middle = (int)Math.Round(OffsetOf(frame, nearHz));
        var reach = (int)(reachHz / StepHz) + 1;
        var best = Enumerable.Range(middle - reach, 2 * reach + 1).MaxBy(offset => Score(frame, offset));
        var score = Score(frame, best);
        var below = Score(frame, best - 1);
        var above = Score(frame, best + 1);
        var curvature = 2 * score - below - above;
        if (score < LeastSigmas * _norm || below > score || above > score || !(curvature > 0))
            return null;

        // The variance of the score's slope, over its curvature squared. A power P has a variance of 2P − 1.
        var variance = 0.0;
        for (var i = Math.Max(1, -best); i < Math.Min(_weights.Length - 1, _weights.Length - best); i++)
            variance += Math.Pow((_weights[i + 1] - _weights[i - 1]) / 2, 2) * Math.Max(2 * frame.Powers[i + best] - 1, 1);
        var steps = best + (above - below) / (2 * curvature) + _weights.Length / 2;
        var sigmaSteps = double.Hypot(Math.Sqrt(FrameReader.StepsPerLobe * variance) / curvature, LeastSigmaSteps);
        return (frame.FirstHz + steps * StepHz, sigmaSteps * StepHz);
    }

    /// <summary>The frame's step on which the template's first lies, when its middle is at some frequency.</summary>
    private static double OffsetOf(Frame frame, double hz) => (hz - frame.FirstHz) / frame.StepHz - frame.Powers.Length / 2;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Score(Frame frame, int offset)
    {
        var i = Math.Max(0, -offset);
        var end = Math.Min(_weights.Length, _weights.Length - offset);
        var sums = Vector<float>.Zero;
        for (; i + Vector<float>.Count <= end; i += Vector<float>.Count)
            sums += new Vector<float>(_weights, i) * (new Vector<float>(frame.Powers, i + offset) - Vector<float>.One);
        double sum = Vector.Sum(sums);
        for (; i < end; i++)
            sum += _weights[i] * (frame.Powers[i + offset] - 1);
        return sum;
    }
}
