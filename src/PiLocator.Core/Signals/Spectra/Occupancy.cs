using System.Numerics;
using System.Runtime.CompilerServices;
using PiLocator.Core.Signals.Band;
using PiLocator.Core.Signals.Vectors;

namespace PiLocator.Core.Signals.Spectra;

/// <summary>A part of the band.</summary>
internal readonly record struct Extent(double CenterHz, double HalfWidthHz)
{
    public bool Overlaps(Extent other) => Math.Abs(other.CenterHz - CenterHz) < HalfWidthHz + other.HalfWidthHz;
}

/// <summary>The band's mean spectrum over a round of some seconds: its noise, its spurs, and where broad signals lie.</summary>
internal sealed class Occupancy(BandPlan plan, BlockPower power)
{
    public const int RoundBlocks = 12;

    /// <summary>A group is occupied at this many times the noise: seven sigmas of a round's mean.</summary>
    private const double OccupiedRatio = 1.5;

    /// <summary>A spur never falls below this many times its floor nor, as FSK's tones do, this share of its mean.</summary>
    private const float SpurRatio = 5, SpurShare = 0.45f;

    /// <summary>Tones further apart are taken for two transmitters. FM by a 1 kHz tone may lack every other sideband.</summary>
    private const double WidestGapHz = 2500;

    /// <summary>A signal's core leaves out this share of its power on each side, and with it any weak neighbour.</summary>
    private const double TailShare = 0.12;

    /// <summary>A narrower core is a line's, with its Doppler sweep.</summary>
    private const double NarrowestCoreHz = 150;

    /// <summary>The extent is the core, widened for its skirts and for its movement.</summary>
    private const double SkirtRatio = 1.5, MarginHz = 200;

    private readonly float[] _sums = new float[plan.BinCount], _least = new float[plan.BinCount];
    private float _quietestLog, _loudestLog;
    private int _count;

    /// <summary>By how much the whole band rose and fell, at the end of a round. A wider signal's packets do that.</summary>
    public double SwingDb => 10 * (_loudestLog - _quietestLog) / Math.Log(10);

    /// <summary>Of the last round.</summary>
    public Background Background { get; private set; } = new(1, []);

    /// <summary>Of the last round, the strongest first.</summary>
    public IReadOnlyList<Extent> Extents { get; private set; } = [];

    /// <summary>Takes the newest block. True if that ends a round.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Add()
    {
        if (_count == 0)
        {
            Array.Clear(_sums);
            Array.Fill(_least, float.MaxValue);
        }

        _quietestLog = Math.Min(_count == 0 ? float.MaxValue : _quietestLog, power.MeanLog);
        _loudestLog = Math.Max(_count == 0 ? float.MinValue : _loudestLog, power.MeanLog);
        var bins = power.Bins;
        Lanes.AddScaled(_sums, bins, 1f / RoundBlocks);

        // A spur may lie between two bins.
        for (var i = 0; i + Lanes.Most < bins.Length; i += Lanes.Count)
            Lanes.Min(new(_least, i), new Vector<float>(bins, i) + new Vector<float>(bins, i + 1)).CopyTo(_least, i);

        _count = (_count + 1) % RoundBlocks;
        if (_count == 0)
            Sum();
        return _count == 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sum()
    {
        var spursHz = new List<double>();
        var levels = new float[power.Floors.Length];
        for (var i = 1; i + Lanes.Most + 1 < _least.Length; i++)
        {
            if (_least[i] > SpurRatio * power.Floors[i / BandPlan.Group]
                && _least[i] > SpurShare * (_sums[i] + _sums[i + 1])
                && _least[i] > _least[i - 1] && _least[i] >= _least[i + 1])
            {
                spursHz.Add(plan.HzOf(plan.FirstBin + i + 0.5));
                for (var near = Math.Max(i - BandPlan.Group / 2, 0); near <= i + BandPlan.Group / 2; near++)
                    _sums[near] = Math.Min(_sums[near], power.Floors[near / BandPlan.Group]);
            }
        }

        for (var i = 0; i < _sums.Length; i++)
            levels[i / BandPlan.Group] += _sums[i] / BandPlan.Group;

        // A signal may fill half of a narrow recording, and a receiver's passband leaves a third of the audio quiet.
        float[] sorted = [.. levels];
        Array.Sort(sorted);
        var noise = sorted[(int)(sorted.Length * (plan.Format.Kind == SignalKind.Iq ? 0.35 : 0.5))];
        Background = new(power.DensityOf(Math.Max(noise, float.Epsilon)), spursHz);
        Extents = [.. Clusters(levels, noise).Select(cluster => Core(cluster, levels, noise))
            .Where(core => 2 * core.Extent.HalfWidthHz > NarrowestCoreHz)
            .OrderByDescending(core => core.Power)
            .Select(core => core.Extent with { HalfWidthHz = SkirtRatio * core.Extent.HalfWidthHz + MarginHz })
            .Where(extent => extent.CenterHz >= plan.LowHz && extent.CenterHz <= plan.HighHz)];
    }

    private List<List<int>> Clusters(float[] levels, float noise)
    {
        var clusters = new List<List<int>>();
        for (var group = 0; group < levels.Length; group++)
        {
            if (!(levels[group] > OccupiedRatio * noise))
                continue;
            if (clusters.Count == 0 || (group - clusters[^1][^1]) * BandPlan.Group * plan.BinHz > WidestGapHz)
                clusters.Add([]);
            clusters[^1].Add(group);
        }

        return clusters;
    }

    private (Extent Extent, double Power) Core(List<int> groups, float[] levels, float noise)
    {
        var total = groups.Sum(group => (double)levels[group] - noise);
        var lowHz = QuantileHz(TailShare);
        var highHz = QuantileHz(1 - TailShare);
        return (new((lowHz + highHz) / 2, (highHz - lowHz) / 2), total);

        double QuantileHz(double share)
        {
            var sum = 0.0;
            var group = groups.First(group => (sum += (double)levels[group] - noise) >= share * total);
            return plan.HzOf(plan.FirstBin + (group + 0.5) * BandPlan.Group);
        }
    }
}
