using PiLocator.Core.Fitting;
using static PiLocator.Core.Fitting.Statistics;

namespace PiLocator.Core.Tracks;

/// <summary>A value with its first two derivatives in time, and how far off the first two of these may be.</summary>
internal readonly record struct CurvePoint(double Value, double Rate, double Bend, double ValueSigma, double RateSigma);

/// <summary>
/// One coordinate of a track, or of its velocity, freed of noise: a quintic smoothing spline, by Kalman filter.
/// </summary>
/// <remarks>How noisy the samples are and how briskly the vehicle manoeuvres are both found by maximum likelihood.</remarks>
internal sealed class SmoothCurve
{
    private const double SparseS = 2.5;

    // After an outage nothing is known of the value, its rate or its bend.
    private static readonly Sym3 Unknown = new(1e9, 0, 0, 1e4, 0, 25);

    private readonly Timeline _timeline;
    private readonly Smoothed[] _knots;
    private readonly double _offset;

    /// <param name="usualNoise">The white noise to expect of a sample, until the samples show otherwise.</param>
    /// <param name="wander">The random walk of the samples' error, per root second. No smoothing can tell it from motion.</param>
    public SmoothCurve(Timeline timeline, double[] values, double usualNoise, double wander)
    {
        (_timeline, _offset) = (timeline, values.FirstOrDefault());
        var samples = Array.ConvertAll(values, value => value - _offset);
        var (filter, whitened) = (new KalmanFilter(samples.Length), new double[samples.Length]);
        double[] usual = [Math.Log(usualNoise), Math.Log(0.1)], levels = [.. usual];
        Climb.Maximise(LogPosterior, levels, 1, 0.7, 0.3);
        Describe(filter, levels, wander);
        _knots = filter.Smooth(samples);

        double LogPosterior(double[] trial)
        {
            Describe(filter, trial, wander);
            var logFactor = filter.Prepare();
            samples.CopyTo(whitened, 0);
            filter.Whiten(whitened);
            // Samples that never change, as a parked receiver repeats them, are not therefore exact.
            var tooQuiet = Square(Math.Min(trial[0] - usual[0] + 2, 0)) * samples.Length;

            // Samples seconds apart cannot tell noise from manoeuvres, and smoothing those away would cut every corner.
            var tooNoisy = timeline.IntervalS > SparseS ? Square(Math.Max(trial[0] - usual[0], 0)) * samples.Length : 0;
            return logFactor - tooQuiet - tooNoisy
                - (Vectors.SumOfSquares(whitened) + Square(trial[0] - usual[0]) + Square((trial[1] - usual[1]) / 2)) / 2;
        }
    }

    /// <summary>The curve at a time; null in an outage, or further than a margin beyond either end of a run of samples.</summary>
    public CurvePoint? At(double timeS, double marginS = 0)
    {
        if (_knots.Length == 0)
            return null;

        var before = _timeline.Before(timeS);
        if (_timeline.RunsOn(before))
        {
            var (timesS, from, to) = (_timeline.TimesS, _knots[before].State, _knots[before + 1].State);
            var blend = new Hermite(timeS - timesS[before], timesS[before + 1] - timesS[before]);
            var (value, rate) = (blend.Value(from.X, from.Y, to.X, to.Y), blend.Value(from.Y, from.Z, to.Y, to.Z));
            return Point(before, value, rate, blend.Rate(from.Y, from.Z, to.Y, to.Z));
        }

        var nearest = _timeline.Nearest(timeS, before);
        var (state, aheadS) = (_knots[nearest].State, timeS - _timeline.TimesS[nearest]);
        return Math.Abs(aheadS) <= marginS ? Point(nearest, state.X + state.Y * aheadS, state.Y, state.Z) : null;
    }

    /// <summary>The smoothed value of the sample nearest to a time, however far that is; null if there are none.</summary>
    public double? Nearest(double timeS) =>
        _knots.Length == 0 ? null : _offset + _knots[_timeline.Nearest(timeS, _timeline.Before(timeS))].State.X;

    private CurvePoint Point(int knot, double value, double rate, double bend) =>
        new(_offset + value, rate, bend, Math.Sqrt(_knots[knot].ShownVariance), Math.Sqrt(_knots[knot].VarianceY));

    // The third derivative is white noise.
    private void Describe(KalmanFilter filter, double[] levels, double wander)
    {
        var (variance, drive, timesS) = (Math.Exp(2 * levels[0]), Math.Exp(2 * levels[1]), _timeline.TimesS);
        var (step, stepS) = (default(StateStep), double.NaN);
        for (var i = 0; i < timesS.Length; i++)
        {
            if (!_timeline.RunsOn(i - 1))
            {
                filter.Steps[i] = new() { Kick = Unknown, Variance = variance };
                continue;
            }

            if (timesS[i] - timesS[i - 1] is var t && t != stepS)
            {
                var (q, t2) = (drive * t, t * t);
                var kick = new Sym3(q * t2 * t2 / 20 + wander * wander * t, q * t2 * t / 8, q * t2 / 6, q * t2 / 3, q * t / 2, q);
                (step, stepS) = (new() { XY = t, XZ = t2 / 2, YY = 1, YZ = t, ZZ = 1, Kick = kick, Variance = variance }, t);
            }

            filter.Steps[i] = step;
        }
    }
}
