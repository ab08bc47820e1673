using PiLocator.Core.Geodesy;
using PiLocator.Core.Location;
using PiLocator.Core.Tracks;

namespace PiLocator.Core.Signals.Following;

/// <summary>
/// Whether a signal's frequency follows the vehicle's turns, as a spur's does not: some place's Doppler curve must account for
/// nearly all that a parabola of drift leaves over. It is only a gate: the place is thrown away.
/// </summary>
internal sealed class MotionTest
{
    /// <summary>With less, a curve fits by chance. With more, the drift is no parabola.</summary>
    private const double ShortestS = 35, LongestS = 150;

    private const int LeastPings = 12, MostPings = 50;

    /// <summary>What the parabola leaves must be, on average, the shift of this speed, and twice the pings' errors.</summary>
    private const double LeastSwingMps = 0.7, LeastSwingSigmas = 2;

    /// <summary>The curve may leave this share of it.</summary>
    private const double MostLeftShare = 0.25;

    /// <summary>The first places lie on rings around the track's middle.</summary>
    private const int Bearings = 12;

    /// <summary>And this far below it: between a car's and an airplane's.</summary>
    private const double FirstDepthM = 100;

    /// <summary>East and north, height, and the clock's lag: the first of <see cref="DopplerCurve.Stepped"/>'s axes.</summary>
    private const int Axes = 4;

    /// <summary>The best few are refined, by steps that begin at this size and halve when none helps.</summary>
    private const int Starts = 3, Rounds = 20;

    private const double FirstStepHz = 12;

    private static readonly double[] RangesM = [150, 400, 900, 2000, 10_000];

    private readonly (Beep Beep, Motion Motion)[] _pings;
    private readonly double[][] _basis;
    private readonly double[] _left;

    private MotionTest((Beep Beep, Motion Motion)[] pings)
    {
        _pings = pings;
        _left = new double[pings.Length];
        _basis = OrthonormalParabolas([.. pings.Select(ping => ping.Beep.TimeS - pings[0].Beep.TimeS)]);
    }

    /// <param name="mayBeInverted">It is audio, which may be from the lower sideband.</param>
    public static bool Passes(List<Beep> beeps, RecentTrack track, double carrierHz, bool mayBeInverted)
    {
        var hzPerMps = DopplerCurve.HzPerMpsOf(carrierHz, Sideband.Upper);
        if (Of(beeps, track.At) is not { } test || test.SwingHz(hzPerMps) is not { } swingHz)
            return false;
        return test.LeastLeft(hzPerMps) < MostLeftShare * swingHz
            || mayBeInverted && test.LeastLeft(-hzPerMps) < MostLeftShare * swingHz;
    }

    /// <summary>Whether the frequency moves more than drift and noise would, as it may with a track at another time.</summary>
    public static bool Swings(List<Beep> beeps, double carrierHz) =>
        Of(beeps, _ => default(Motion))?.SwingHz(DopplerCurve.HzPerMpsOf(carrierHz, Sideband.Upper)) is not null;

    /// <summary>On a spread of the best of the latest pings; null if there are too few.</summary>
    private static MotionTest? Of(List<Beep> beeps, Func<double, Motion?> motionAt)
    {
        var recent = beeps.FindAll(beep => beep.TimeS > beeps[^1].TimeS - LongestS);
        if (recent.Count < LeastPings || recent[^1].TimeS - recent[0].TimeS < ShortestS)
            return null;

        var pings = new List<(Beep Beep, Motion Motion)>();
        foreach (var run in recent.Chunk((recent.Count + MostPings - 1) / MostPings))
        {
            var best = run.MinBy(beep => beep.SigmaHz);
            if (motionAt(best.TimeS) is { } motion)
                pings.Add((best, motion));
        }

        return pings.Count < LeastPings ? null : new([.. pings]);
    }

    /// <summary>By Gram and Schmidt.</summary>
    private static double[][] OrthonormalParabolas(double[] timesS)
    {
        var basis = new double[3][];
        for (var power = 0; power < basis.Length; power++)
        {
            var column = Array.ConvertAll(timesS, timeS => Math.Pow(timeS, power));
            Remove(column, basis.AsSpan(0, power));
            var length = Math.Sqrt(column.Sum(value => value * value));
            basis[power] = Array.ConvertAll(column, value => value / length);
        }

        return basis;
    }

    private static void Remove(double[] values, ReadOnlySpan<double[]> basis)
    {
        foreach (var column in basis)
        {
            var along = 0.0;
            for (var i = 0; i < values.Length; i++)
                along += values[i] * column[i];
            for (var i = 0; i < values.Length; i++)
                values[i] -= along * column[i];
        }
    }

    /// <summary>What a parabola leaves; null if that is too little to be a Doppler shift.</summary>
    private double? SwingHz(double hzPerMps)
    {
        var swingHz = LeftBy(default);
        var noiseHz = _pings.Average(ping => ping.Beep.SigmaHz ?? 0);
        return swingHz > Math.Max(LeastSwingMps * hzPerMps, LeastSwingSigmas * noiseHz) ? swingHz : null;
    }

    private double LeastLeft(double hzPerMps)
    {
        var middle = _pings.Aggregate(default(Vec3), (sum, ping) => sum + ping.Motion.Position * (1.0 / _pings.Length));
        var curves =
            from rangeM in RangesM
            from bearing in Enumerable.Range(0, Bearings)
            let place = middle + Vec3.Toward(360.0 * bearing / Bearings, rangeM) - new Vec3(0, 0, FirstDepthM)
            select new DopplerCurve(place, hzPerMps, EpochS: 0, RestHz: 0);
        return curves.OrderBy(LeftBy).Take(Starts).Min(curve => Refine(curve, middle));
    }

    private double Refine(DopplerCurve curve, Vec3 middle)
    {
        var leastHz = LeftBy(curve);
        var stepHz = FirstStepHz;
        for (var round = 0; round < Rounds; round++)
        {
            var beforeHz = leastHz;
            for (var move = 0; move < 2 * Axes; move++)
            {
                var tried = curve.Stepped(move / 2, move % 2 == 0 ? stepHz : -stepHz, middle, LongestS / 2);
                var leftHz = LeftBy(tried);
                if (leftHz >= leastHz)
                    continue;
                leastHz = leftHz;
                curve = tried;
            }

            if (leastHz == beforeHz)
                stepHz /= 2;
        }

        return leastHz;
    }

    /// <summary>The mean size of what a curve and a parabola leave.</summary>
    private double LeftBy(DopplerCurve curve)
    {
        for (var i = 0; i < _left.Length; i++)
            _left[i] = _pings[i].Beep.FrequencyHz - curve.HzAt(_pings[i].Beep.TimeS, _pings[i].Motion);
        Remove(_left, _basis);
        return _left.Average(Math.Abs);
    }
}
