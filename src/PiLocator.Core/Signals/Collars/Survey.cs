using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PiLocator.Core.Signals.Band;

namespace PiLocator.Core.Signals.Collars;

/// <summary>
/// An energy detector over the whole band, at a few operations for each bin. It shows where a channel is worth opening.
/// </summary>
internal sealed class Survey(BandHistory band)
{
    /// <summary>
    /// Two groups stand out at this many times the floor. A beep needs some 17 dB for it, and noise does it about once in ten
    /// minutes of 2 MHz.
    /// </summary>
    private const float LoudRatio = 2.4f;

    /// <summary>Groups that share a floor: some 4 kHz, over which a dongle's passband is level.</summary>
    private const int FloorGroups = 128;

    /// <summary>
    /// A group counts towards the floor with no more than this many times it, so that a signal hardly raises it.
    /// </summary>
    private const float ClippedRatio = 2;

    /// <summary>Some 2 kHz. Within it only the loudest counts, so the skirts of a strong beep do not.</summary>
    private const int PeakGroups = 64;

    private readonly float[] _powers = new float[band.Plan.BinCount / BandPlan.Group];

    /// <summary>Adds the frequencies that are loud in the newest block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Look(List<double> loudHz)
    {
        var plan = band.Plan;
        if (band.HasGap(band.ToS - plan.BlockS, band.ToS))
            return;

        for (var group = 0; group < _powers.Length; group++)
        {
            var values = band.Group(band.Blocks - 1, plan.FirstBin + group * BandPlan.Group, out var scale);
            _powers[group] = SumOfSquares(values) * scale * scale;
        }

        for (var first = 0; first < _powers.Length - 1; first += FloorGroups)
        {
            var end = Math.Min(first + FloorGroups, _powers.Length - 1);
            var loud = 2 * LoudRatio * Floor(_powers.AsSpan(Math.Max(end - FloorGroups, 0)..end));
            for (var group = first; group < end; group++)
            {
                if (PairAt(group) > loud && IsPeak(group))
                    loudHz.Add(plan.HzOf(plan.FirstBin + (group + 1) * BandPlan.Group));
            }
        }
    }

    /// <summary>The mean without what stands out. Each round takes a strong signal's share down by some 15 dB.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float Floor(ReadOnlySpan<float> powers)
    {
        const int mostRounds = 8;
        const float settledRatio = 0.9f;
        var floor = float.MaxValue / ClippedRatio;
        for (var round = 0; round < mostRounds; round++)
        {
            var before = floor;
            var sum = 0f;
            foreach (var power in powers)
                sum += float.MinNative(power, ClippedRatio * before);
            floor = sum / powers.Length;
            if (floor >= settledRatio * before)
                break;
        }

        return floor;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float SumOfSquares(ReadOnlySpan<sbyte> values)
    {
        var (lowRe, highRe) = Vector128.Widen(Vector128.Create(values));
        var (lowIm, highIm) = Vector128.Widen(Vector128.Create(values[BandPlan.Group..]));
        var (first, second) = Vector128.Widen(lowRe * lowRe + lowIm * lowIm);
        var (third, fourth) = Vector128.Widen(highRe * highRe + highIm * highIm);
        return Vector128.Sum(first + second + third + fourth);
    }

    private float PairAt(int group) => _powers[group] + _powers[group + 1];

    private bool IsPeak(int group)
    {
        for (var other = Math.Max(group - PeakGroups, 0); other < Math.Min(group + PeakGroups, _powers.Length - 1); other++)
        {
            if (PairAt(other) > PairAt(group))
                return false;
        }

        return true;
    }
}
