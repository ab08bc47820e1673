namespace PiLocator.Core.Signals.Pulses.Measurement;

/// <summary>How far noise is likely to have moved the frequency of one beep.</summary>
/// <remarks>
/// The three constants were fitted by maximum likelihood to the errors of some 30,000 simulated beeps: 20, 100 and 300 ms long,
/// from 4 to 40 dB, steady and fading. <c>tests/bench frequency</c> shows how well they hold.
/// </remarks>
internal static class FrequencyError
{
    /// <summary>The variance over the bound for strong beeps. Their start, length and sweep are not known exactly.</summary>
    private const double StrongVarianceRatio = 1.15;

    /// <summary>Towards this SNR, 6.5 dB, noise can reshape the peak or take its place, and the variance about doubles.</summary>
    private const double ThresholdSnr = 4.5;

    /// <summary>How far off a path is, in gates, when its gate has missed the beep.</summary>
    private const double MissInGates = 3;

    /// <summary>The Cramér–Rao bound for a plain tone.</summary>
    public static double BoundHz(double peakPower, double lengthS) => Math.Sqrt(6 / peakPower) / (Math.Tau * lengthS);

    /// <param name="peakPower">The height of this beep's own peak over the noise.</param>
    /// <param name="trainSnr">
    /// That of its recent neighbours. A high peak in a faint train is partly luck, so the threshold is judged by both.
    /// </param>
    /// <param name="confidence">The probability that the gate holds the true frequency.</param>
    public static double SigmaHz(double boundHz, double peakPower, double trainSnr, double gateHz, double confidence)
    {
        var inGateHz2 = boundHz * boundHz * (StrongVarianceRatio + ThresholdSnr / Math.Sqrt(peakPower * trainSnr));
        var missedHz2 = Math.Max(1 - confidence, 0) * Math.Pow(MissInGates * gateHz, 2);
        return Math.Sqrt(inGateHz2 + missedHz2);
    }
}
