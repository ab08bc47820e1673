using System.Numerics;
using System.Runtime.CompilerServices;
using PiLocator.Core.Signals.Vectors;

namespace PiLocator.Core.Signals.Band;

/// <summary>
/// The last minutes of the searched band, as the spectra of overlapping blocks. Everything else reads its samples from here.
/// </summary>
/// <remarks>
/// A bin takes two bytes. Each group of bins has its own scale, so rounding noise stays 40 dB below whatever is loudest within
/// some 40 Hz, and a strong neighbour costs a faint beacon nothing.
/// </remarks>
internal sealed class BandHistory
{
    /// <summary>Enough for the default search at the longest memory. A wider search keeps less time.</summary>
    private const int MostBytes = 40 << 20;

    /// <summary>A real and an imaginary part for each bin.</summary>
    private const int GroupValues = 2 * BandPlan.Group;

    /// <summary>Beyond a gap's edges, the filters still ring.</summary>
    private const double GapMarginS = 0.005;

    private readonly sbyte[] _values;
    private readonly float[] _scales;
    private readonly int _capacity, _groups;
    private readonly List<(double FromS, double ToS)> _gaps = [];
    private readonly long _startBlock;

    /// <param name="startBlock">The first that it will be given.</param>
    public BandHistory(BandPlan plan, double memoryS, long startBlock = 0)
    {
        Plan = plan;
        Blocks = startBlock;
        _startBlock = startBlock;
        _groups = plan.BinCount / BandPlan.Group;
        _capacity = (int)Math.Min(memoryS / plan.BlockS, MostBytes / (_groups * (GroupValues + sizeof(float))));
        _values = new sbyte[_capacity * _groups * GroupValues];
        _scales = new float[_capacity * _groups];
    }

    public BandPlan Plan { get; }

    /// <summary>How many blocks there have been.</summary>
    public long Blocks { get; private set; }

    public long FirstBlock => Math.Max(_startBlock, Blocks - _capacity);

    public double HeldS => _capacity * Plan.BlockS;

    public double FromS => FirstBlock * Plan.BlockS;

    public double ToS => Blocks * Plan.BlockS;

    /// <param name="bins">Group by group, as <see cref="Group"/> gives them. A tone of amplitude 1 has that size.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Span<float> bins)
    {
        var first = (int)(Blocks % _capacity) * _groups;
        Blocks++;
        for (var group = 0; group < _groups; group++)
            _scales[first + group] =
                Pack(bins.Slice(group * GroupValues, GroupValues).AsVectors(), (first + group) * GroupValues);
    }

    /// <summary>Takes its own bins of the next block, and any new gap, from the band that it is a part of.</summary>
    /// <returns>False if it has caught up.</returns>
    public bool CopyNextBlock(BandHistory whole)
    {
        foreach (var (fromS, toS) in whole._gaps)
        {
            if (_gaps.Count == 0 || toS > _gaps[^1].ToS)
                MarkLost(fromS, toS);
        }

        AddSilence(Math.Max(whole.FirstBlock - Blocks, 0));
        if (Blocks == whole.Blocks)
            return false;

        var from = (int)(Blocks % whole._capacity) * whole._groups + (Plan.FirstBin - whole.Plan.FirstBin) / BandPlan.Group;
        var to = (int)(Blocks % _capacity) * _groups;
        Array.Copy(whole._scales, from, _scales, to, _groups);
        Array.Copy(whole._values, from * GroupValues, _values, to * GroupValues, _groups * GroupValues);
        Blocks++;
        return true;
    }

    public void AddSilence(long blocks)
    {
        for (var block = Blocks; block < Blocks + Math.Min(blocks, _capacity); block++)
            _scales.AsSpan((int)(block % _capacity) * _groups, _groups).Clear();
        Blocks += blocks;
    }

    /// <summary>
    /// One group of a block's bins: their real parts, then their imaginary ones. What is not held has a scale of zero.
    /// </summary>
    public ReadOnlySpan<sbyte> Group(long block, int firstBin, out float scale)
    {
        var group = (firstBin - Plan.FirstBin) / BandPlan.Group;
        var held = block >= FirstBlock && block < Blocks && group >= 0 && group < _groups;
        var index = held ? (int)(block % _capacity) * _groups + group : 0;
        scale = held ? _scales[index] : 0;
        return _values.AsSpan(index * GroupValues, GroupValues);
    }

    public void MarkLost(double fromS, double toS)
    {
        while (_gaps.Count > 0 && _gaps[0].ToS < FromS)
            _gaps.RemoveAt(0);

        // Gaps whose margins meet are one, which bounds their number.
        if (_gaps.Count > 0 && fromS - _gaps[^1].ToS < 2 * GapMarginS)
            _gaps[^1] = (_gaps[^1].FromS, toS);
        else
            _gaps.Add((fromS, toS));
    }

    /// <summary>Whether the latest gap had begun by some time.</summary>
    public bool IsLostSince(double timeS) => _gaps.Count > 0 && _gaps[^1].FromS <= timeS;

    /// <summary>Whether every sample of a stretch came, and is still held.</summary>
    public bool IsWhole(double fromS, double toS) => fromS >= FromS && toS <= ToS && !HasGap(fromS, toS);

    public bool HasGap(double fromS, double toS)
    {
        for (var i = _gaps.Count - 1; i >= 0 && _gaps[i].ToS + GapMarginS > fromS; i--)
        {
            if (_gaps[i].FromS - GapMarginS < toS)
                return true;
        }

        return false;
    }

    /// <summary>Stores a group as bytes, and returns its scale.</summary>
    private float Pack(Span<Vector<float>> group, int at)
    {
        var peaks = Vector<float>.Zero;
        foreach (var values in group)
            peaks = Lanes.Max(peaks, Vector.Abs(values));
        var peak = Lanes.Greatest(peaks);
        if (!float.IsNormal(peak * peak))
            return 0;

        var gain = new Vector<float>(sbyte.MaxValue / peak);
        for (var i = 0; i < group.Length; i += 4)
        {
            var low = Narrow(group[i] * gain, group[i + 1] * gain);
            var high = Narrow(group[i + 2] * gain, group[i + 3] * gain);
            Vector.Narrow(low, high).CopyTo(_values, at + i * Lanes.Count);
        }

        return peak / sbyte.MaxValue;

        static Vector<short> Narrow(Vector<float> low, Vector<float> high) =>
            Vector.Narrow(Vector.ConvertToInt32Native(Vector.Round(low)), Vector.ConvertToInt32Native(Vector.Round(high)));
    }
}
