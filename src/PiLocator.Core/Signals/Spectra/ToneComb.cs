using System.Numerics;
using System.Runtime.CompilerServices;

namespace PiLocator.Core.Signals.Spectra;

/// <summary>Measures evenly spaced tones by the phase of the autocorrelation, at whole cycles of their spacing.</summary>
/// <remarks>
/// Every tone has the same phase there, and a change of tone turns through whole cycles, which sum to nothing. So FSK's data,
/// which pulls a template about, drops out.
/// </remarks>
/// <param name="Cycles">The phase, in cycles, when the signal's frequency is zero.</param>
internal sealed record ToneComb(double SpacingHz, double LagS, double Cycles)
{
    /// <summary>Beyond this lag, the comb's teeth are too close for a template to tell apart.</summary>
    private const double LongestLagS = 0.02;

    /// <summary>The correlation that a lag must keep, as a share of the power.</summary>
    private const double LeastCorrelation = 0.45;

    /// <summary>Lags are tried in steps of this many cycles of the frames' width.</summary>
    private const double LagStepCycles = 0.1;

    /// <summary>As a share, as simulated: the skirts of the tones pull the fitted spacing.</summary>
    private const double SpacingError = 0.002;

    private const int MostLagSteps = 300, MostMultiple = 8, Refinements = 3;

    /// <summary>The combs that suit some frames, at ever longer lags. None if their tones are not evenly spaced.</summary>
    public static IEnumerable<ToneComb> Fit(IReadOnlyList<(Frame Frame, double Hz)> frames)
    {
        if (FirstPeakS(frames) is not { } cycleS)
            yield break;

        for (var multiple = 1; multiple <= MostMultiple && multiple * cycleS < LongestLagS; multiple++)
        {
            var lagS = multiple * cycleS;
            if (Correlation(frames, lagS) < LeastCorrelation)
                yield break;
            for (var i = 0; i < Refinements; i++)
                lagS = Refined(frames, lagS);
            cycleS = lagS / multiple;
            var sum = frames.Aggregate(Complex.Zero, (total, one) => total + Sum(one.Frame, one.Hz, lagS));
            yield return new(1 / cycleS, lagS, sum.Phase / Math.Tau);
        }
    }

    /// <summary>The sigma is that of noise alone.</summary>
    /// <param name="nearHz">Good to half a tooth.</param>
    public (double Hz, double SigmaHz) Measure(Frame frame, double nearHz)
    {
        var sum = Sum(frame, nearHz, LagS);
        var cycles = sum.Phase / Math.Tau - Cycles;

        // Only power that lies between the teeth turns the phase: the sum of (2P − 1)·sin².
        var doubled = Sum(frame, nearHz, 2 * LagS) * Complex.FromPolarCoordinates(1, -2 * sum.Phase);
        var variance = frame.Powers.Length / 2.0 + Math.Max(0, Sum(frame, nearHz, 0).Real - doubled.Real);
        var sigmaCycles = Math.Sqrt(FrameReader.StepsPerLobe * variance) / sum.Magnitude / Math.Tau;

        // An error of the spacing shows where the power lies to one side, as when RTTY idles on its mark.
        var lopsidedHz = SpacingError * (frame.CentroidHz - nearHz);
        return (nearHz + (cycles - Math.Round(cycles)) / LagS, double.Hypot(sigmaCycles / LagS, lopsidedHz));
    }

    private static double? FirstPeakS(IReadOnlyList<(Frame Frame, double Hz)> frames)
    {
        var stepS = LagStepCycles / (frames[0].Frame.Powers.Length * frames[0].Frame.StepHz);
        var last = 1.0;
        var isRising = false;
        for (var step = 1; step <= MostLagSteps && step * stepS < LongestLagS; step++)
        {
            var correlation = Correlation(frames, step * stepS);
            if (isRising && correlation < last && last > LeastCorrelation)
                return (step - 1) * stepS;
            isRising = correlation > last;
            last = correlation;
        }

        return null;
    }

    private static double Correlation(IReadOnlyList<(Frame Frame, double Hz)> frames, double lagS) =>
        frames.Aggregate(Complex.Zero, (total, one) => total + Sum(one.Frame, one.Hz, lagS)).Magnitude
            / frames.Sum(one => Sum(one.Frame, one.Hz, 0).Real);

    /// <summary>At the right lag, the upper and the lower tones agree in phase.</summary>
    private static double Refined(IReadOnlyList<(Frame Frame, double Hz)> frames, double lagS)
    {
        var product = Complex.Zero;
        var moment = 0.0;
        var power = 0.0;
        foreach (var (frame, hz) in frames)
        {
            var split = Math.Clamp((int)((hz - frame.FirstHz) / frame.StepHz), 0, frame.Powers.Length);
            product += Sum(frame, hz, lagS, split..) * Complex.Conjugate(Sum(frame, hz, lagS, ..split));
            for (var i = 0; i < frame.Powers.Length; i++)
            {
                moment += (frame.Powers[i] - 1) * Math.Abs(i - split) * frame.StepHz;
                power += frame.Powers[i] - 1;
            }
        }

        var apartHz = Math.Max(2 * moment / power, 1 / lagS);
        return lagS - product.Phase / Math.Tau / apartHz;
    }

    private static Complex Sum(Frame frame, double zeroHz, double lagS) => Sum(frame, zeroHz, lagS, ..);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Complex Sum(Frame frame, double zeroHz, double lagS, Range steps)
    {
        var firstHz = frame.FirstHz + steps.Start.GetOffset(frame.Powers.Length) * frame.StepHz - zeroHz;
        var turn = Complex.FromPolarCoordinates(1, Math.Tau * firstHz * lagS);
        var step = Complex.FromPolarCoordinates(1, Math.Tau * frame.StepHz * lagS);
        var sum = Complex.Zero;
        foreach (var power in frame.Powers.AsSpan(steps))
        {
            sum += turn * (power - 1.0);
            turn *= step;
        }

        return sum;
    }
}
