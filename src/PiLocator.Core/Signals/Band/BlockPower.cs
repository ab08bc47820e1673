using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PiLocator.Core.Signals.Vectors;

namespace PiLocator.Core.Signals.Band;

/// <summary>The power in each bin of the newest block, from the plan's first bin, and the floor beneath it.</summary>
internal sealed class BlockPower(BandHistory history)
{
    /// <summary>The mean square of a block's window, whose overlaps are faded by a raised cosine.</summary>
    private const double WindowPower = 1 - 2.0 / BandPlan.Group * 5 / 8;

    /// <summary>Blocks in the floor's running mean. With a group's bins, that knows it to 7%.</summary>
    private const int FloorBlocks = 12;

    /// <summary>A block's own level is rough, so it counts only where it is this far above the running mean: 2 dB.</summary>
    private const float SuddenNats = 0.45f;

    private readonly float[] _logs = new float[history.Plan.BinCount / BandPlan.Group];
    private readonly float[] _meanLogs = new float[history.Plan.BinCount / BandPlan.Group];
    private int _count;

    /// <summary>The last that came whole; −1 before the first.</summary>
    public long Block { get; private set; } = -1;

    public float[] Bins { get; } = new float[history.Plan.BinCount];

    /// <summary>
    /// For each group, a bin's power without its narrow lines: a geometric mean. It rises at once under a broad signal.
    /// </summary>
    public float[] Floors { get; } = new float[history.Plan.BinCount / BandPlan.Group];

    /// <summary>The logarithm of the whole band's floor, in this block alone.</summary>
    public float MeanLog { get; private set; }

    /// <summary>The noise density, in one hertz, that gives a bin some power.</summary>
    public double DensityOf(double binPower) => binPower / history.Plan.BinHz / WindowPower;

    /// <summary>The floor between two frequencies over the last seconds, as a logarithm; NaN outside the band.</summary>
    public double LogFloor(double lowHz, double highHz)
    {
        var first = (history.Plan.GroupNear(lowHz) - history.Plan.FirstBin) / BandPlan.Group;
        var end = (history.Plan.GroupNear(highHz) - history.Plan.FirstBin) / BandPlan.Group;
        return first < 0 || end > _meanLogs.Length || end <= first ? double.NaN : _meanLogs[first..end].Average();
    }

    /// <summary>Moves on to the newest block, unless that is this one or has lost samples.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance()
    {
        var newest = history.Blocks - 1;
        if (newest == Block || history.HasGap(newest * history.Plan.BlockS, history.ToS))
            return;

        Block = newest;
        _count = Math.Min(_count + 1, FloorBlocks);
        for (var group = 0; group < _logs.Length; group++)
        {
            var bins = Bins.AsSpan(group * BandPlan.Group, BandPlan.Group);
            Square(history.Group(Block, history.Plan.FirstBin + group * BandPlan.Group, out var scale), scale, bins);
            var logs = Vector<float>.Zero;
            foreach (var powers in bins.AsVectors())
                logs += Lanes.RoughLog(powers);
            _logs[group] = Vector.Sum(logs) / BandPlan.Group + Lanes.LogBias;
            _meanLogs[group] += (_logs[group] - _meanLogs[group]) / _count;
        }

        MeanLog = _logs.Average();
        for (var group = 0; group < _logs.Length; group++)
        {
            var sudden = (_logs[Math.Max(group - 1, 0)] + _logs[group] + _logs[Math.Min(group + 1, _logs.Length - 1)]) / 3;
            Floors[group] = MathF.Exp(float.MaxNative(_meanLogs[group], sudden - SuddenNats));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Square(ReadOnlySpan<sbyte> values, float scale, Span<float> powers)
    {
        var (lowRe, highRe) = Vector128.Widen(Vector128.Create(values));
        var (lowIm, highIm) = Vector128.Widen(Vector128.Create(values[BandPlan.Group..]));
        Store(lowRe * lowRe + lowIm * lowIm, scale * scale, powers);
        Store(highRe * highRe + highIm * highIm, scale * scale, powers[(BandPlan.Group / 2)..]);
    }

    /// <remarks>Rounding to bytes leaves a sixth of a step squared, which also stands in for what was rounded to zero.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector128<short> squares, float scale, Span<float> powers)
    {
        var (low, high) = Vector128.Widen(squares);
        var rounding = Vector128.Create(1f / 6);
        (Vector128.MaxNative(Vector128.ConvertToSingle(low), rounding) * scale).CopyTo(powers);
        (Vector128.MaxNative(Vector128.ConvertToSingle(high), rounding) * scale).CopyTo(powers[Vector128<float>.Count..]);
    }
}
