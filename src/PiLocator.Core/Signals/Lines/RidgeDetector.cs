using System.Numerics;
using System.Runtime.CompilerServices;
using PiLocator.Core.Signals.Band;
using PiLocator.Core.Signals.Vectors;

namespace PiLocator.Core.Signals.Lines;

/// <summary>A narrow peak in one block's spectrum.</summary>
/// <param name="Power">In units of the noise.</param>
/// <param name="NoiseDensity">In one hertz.</param>
internal readonly record struct RidgePoint(long Block, double Hz, double Power, double NoiseDensity);

/// <summary>
/// Finds the peaks that noise cannot have made: strong ones by themselves, and faint ones by the smooth paths that lead to
/// them and on from them (track-before-detect, by the forward and backward recursions of a hidden Markov model).
/// </summary>
internal sealed class RidgeDetector
{
    /// <summary>Blocks that are awaited after a peak: two seconds.</summary>
    private const int Lag = 6;

    /// <summary>A path stays, or moves by one or two bins a block. Two are 14 Hz a second.</summary>
    private const float Stay = 0.34f, StepOne = 0.25f, StepTwo = 0.08f;

    private const int MostStep = 2;

    /// <summary>The likelihood ratio is that of a fading line of this SNR in a block, some 11 dB-Hz.</summary>
    private const float DesignSnr = 4, NatsPerPower = DesignSnr / (1 + DesignSnr);

    /// <summary>One loud block, such as a beep, must not vouch for the noise beside it.</summary>
    private const float MostBlockNats = 5;

    /// <summary>A peak needs this much in all. Neither the past nor the future can give much more than half.</summary>
    private const float PeakNats = 17, MostSideNats = 9.5f;

    /// <summary>Below this power, a peak's place is mostly noise.</summary>
    private const float LeastPower = 2.5f;

    /// <summary>A peak is the highest within 20 Hz, which takes in the sidebands of Morse.</summary>
    private const int PeakBins = 8;

    /// <summary>From 15 dB, the clicks of a line's keying raise the floor beside it, for some 200 Hz.</summary>
    private const int SkirtedPower = 30, SkirtGroups = 5;

    /// <summary>Empty bins at each end, so that no path or neighbourhood runs off an array.</summary>
    private const int Margin = 16;

    /// <summary>Bounds the work of each block.</summary>
    private const int MostPoints = 64;

    private static readonly float NoiseNats = MathF.Log(1 + DesignSnr), MostOdds = MathF.Exp(MostSideNats);

    private readonly BandPlan _plan;
    private readonly BlockPower _power;
    private readonly (long Block, float[] Powers, float[] Floors)[] _ring;
    private readonly float[] _odds, _priorOdds;
    private long _count;

    public RidgeDetector(BandPlan plan, BlockPower power)
    {
        _plan = plan;
        _power = power;
        _odds = new float[plan.BinCount + 2 * Margin];
        _priorOdds = new float[_odds.Length];
        _ring = [.. Enumerable.Range(0, Lag + 1).Select(_ => (-1L, new float[_odds.Length], new float[power.Floors.Length]))];
    }

    /// <summary>The block that <see cref="Points"/> are of; −1 until there is one.</summary>
    public long Block => Ahead(0).Block;

    /// <summary>The strongest first.</summary>
    public List<RidgePoint> Points { get; } = [];

    /// <summary>Takes the newest block, and finds the points of an earlier one.</summary>
    public void Advance()
    {
        Whiten();
        Points.Clear();
        if (Block < 0)
            return;

        StepForward();
        FindPeaks();
        Points.Sort((one, other) => other.Power.CompareTo(one.Power));
        if (Points.Count > MostPoints)
            Points.RemoveRange(MostPoints, Points.Count - MostPoints);
    }

    private static float Nats(float power) => NatsPerPower * power - NoiseNats;

    /// <summary>The floor at a peak or, if its own keying may have raised that, a little to one side.</summary>
    private static float NoiseAt(int index, float power, float[] floors)
    {
        var group = (index - Margin) / BandPlan.Group;
        var beside = Math.Min(floors[Math.Max(group - SkirtGroups, 0)], floors[Math.Min(group + SkirtGroups, floors.Length - 1)]);
        return power > SkirtedPower ? Math.Min(beside, floors[group]) : floors[group];
    }

    private ref (long Block, float[] Powers, float[] Floors) Ahead(int blocks) => ref _ring[(_count + blocks) % _ring.Length];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Whiten()
    {
        ref var newest = ref Ahead(0);
        _count++;
        newest.Block = _power.Block;
        _power.Floors.CopyTo(newest.Floors, 0);
        for (var bin = 0; bin < _power.Bins.Length; bin += Lanes.Count)
            (new Vector<float>(_power.Bins, bin) / newest.Floors[bin / BandPlan.Group]).CopyTo(newest.Powers, Margin + bin);
    }

    /// <summary>The odds that a line has come to each bin. One may begin anywhere, which adds 1 (Shiryaev and Roberts).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StepForward()
    {
        var odds = _odds;
        var powers = Ahead(0).Powers;
        for (var i = Margin; i < odds.Length - Margin; i += Lanes.Count)
        {
            var prior = Vector<float>.One + Stay * new Vector<float>(odds, i)
                + StepOne * (new Vector<float>(odds, i - 1) + new Vector<float>(odds, i + 1))
                + StepTwo * (new Vector<float>(odds, i - 2) + new Vector<float>(odds, i + 2));
            Lanes.Min(prior, new(MostOdds)).CopyTo(_priorOdds, i);
        }

        for (var i = Margin; i < odds.Length - Margin; i += Lanes.Count)
        {
            var nats = Lanes.Min(NatsPerPower * new Vector<float>(powers, i) - new Vector<float>(NoiseNats), new(MostBlockNats));
            (new Vector<float>(_priorOdds, i) * Lanes.RoughExp(nats)).CopyTo(odds, i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindPeaks()
    {
        var (block, powers, floors) = Ahead(0);
        var hopeful = new Vector<float>(PeakNats - MostSideNats + NoiseNats);
        for (var first = Margin; first < powers.Length - Margin; first += Lanes.Count)
        {
            var soFar = Lanes.RoughLog(new(_priorOdds, first)) + NatsPerPower * new Vector<float>(powers, first);
            if (!Vector.GreaterThanAny(soFar, hopeful))
                continue;

            for (var i = first; i < first + Lanes.Count; i++)
            {
                var nats = MathF.Log(_priorOdds[i]) + Nats(powers[i]);
                var hz = _plan.HzOf(_plan.FirstBin + i - Margin);
                if (nats > PeakNats - MostSideNats && hz >= _plan.LowHz && hz <= _plan.HighHz && IsPeak(powers, i)
                    && (nats > PeakNats || nats + NatsAhead(i) > PeakNats))
                    Points.Add(new(block, hz, powers[i], _power.DensityOf(NoiseAt(i, powers[i], floors))));
            }
        }
    }

    /// <summary>It is judged before whitening, since the floor steps from one group to the next.</summary>
    private bool IsPeak(float[] powers, int index)
    {
        var floors = Ahead(0).Floors;
        var own = Unwhitened(index);
        for (var i = index - PeakBins; i <= index + PeakBins; i++)
        {
            if (Unwhitened(i) > own)
                return false;
        }

        return powers[index] > LeastPower;

        float Unwhitened(int i) => powers[i] * floors[Math.Clamp((i - Margin) / BandPlan.Group, 0, floors.Length - 1)];
    }

    /// <summary>The evidence of the paths that lead on from a bin, and end anywhere.</summary>
    private float NatsAhead(int index)
    {
        const int Middle = (Lag + 1) * MostStep;
        Span<float> odds = stackalloc float[2 * Middle + 1];
        Span<float> next = stackalloc float[2 * Middle + 1];
        odds[Middle] = 1;
        var best = 1f;
        for (var step = 1; step <= Lag; step++)
        {
            var powers = Ahead(step).Powers;
            var total = 0f;
            for (var i = Middle - step * MostStep; i <= Middle + step * MostStep; i++)
            {
                var prior = Stay * odds[i] + StepOne * (odds[i - 1] + odds[i + 1]) + StepTwo * (odds[i - 2] + odds[i + 2]);
                next[i] = prior * MathF.Exp(Math.Min(Nats(powers[index + i - Middle]), MostBlockNats));
                total += next[i];
            }

            next.CopyTo(odds);
            best = Math.Max(best, total);
        }

        return Math.Min(MathF.Log(best), MostSideNats);
    }
}
