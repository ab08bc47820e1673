using PiLocator.Core.Estimation;
using PiLocator.Core.Geodesy;
using PiLocator.Core.Location.Model;

namespace PiLocator.Core.Location.Fit;

/// <summary>A settled hypothesis with its levels and its pings' kinds summed over: its evidence and its place.</summary>
internal sealed class Marginal
{
    // A clock's rate, or a beacon's velocity, is reported once it is so many sigmas from zero.
    private const double RateSigmas = 3, VelocitySigmas = 2;

    private readonly Solve _solve;

    // How many times the place's variance exceeds that of the normal fit. It widens the fit along its whole ridge.
    private readonly double _dispersion = 1;

    public Marginal(Solve solve, Hypothesis hypothesis)
    {
        _solve = solve;
        Hypothesis = hypothesis;
        hypothesis.Linearise();
        var posterior = hypothesis.Fit(forLevels: false).Posterior;
        var axes = hypothesis.Path is null ? [] : EllipseAxes(posterior);
        var missing = Array.ConvertAll(axes, axis => hypothesis.Legs.Sum(leg => leg.MissingVariance(SigmaStep(posterior, axis))));
        var levels = LevelSum.Over(hypothesis.Levels, () => Node(axes));
        LogEvidence = hypothesis.LogEvidence + levels.LogFactor;
        for (var i = 0; i < axes.Length; i++)
            _dispersion = Math.Max(_dispersion, (1 + missing[i]) * levels.Dispersions[i]);
        _dispersion *= hypothesis.Shadowing.Temperature;
    }

    public Hypothesis Hypothesis { get; }

    public double LogEvidence { get; }

    /// <summary>Null at rest, and for a beacon that has come to rest.</summary>
    public GroundVelocity? Velocity
    {
        get
        {
            if (!Hypothesis.Moves)
                return null;

            var velocity = MovingPath.VelocityNow(Hypothesis.Parameters);
            var along = new double[Hypothesis.Parameters.Length];
            along[PlacePrior.Size] = velocity.Unit.X;
            along[PlacePrior.Size + 1] = velocity.Unit.Y;
            return velocity.Length > VelocitySigmas * Sigma(along) ? new(velocity.Length, velocity.AzimuthDeg) : null;
        }
    }

    /// <summary>The seconds that each leg's clock gains in a true second; 0 where the pings show none.</summary>
    public double[] ClockRates => Array.ConvertAll(Hypothesis.Legs, leg =>
    {
        var slopes = new double[Hypothesis.Parameters.Length];
        ClockModel.RateSlopes(leg.Shifts!.ClockPart(slopes));
        var clock = leg.Shifts.ClockIn(0, Hypothesis.Parameters);
        return Math.Abs(clock.Rate) > RateSigmas * Sigma(slopes) ? clock.Ratio - 1 : 0;
    });

    /// <summary>The posterior of the place, in order along its ridge. The masses count from the evidence.</summary>
    public List<GaussianComponent> Components()
    {
        Hypothesis.Linearise();
        var problem = new HypothesisResiduals(_solve, Hypothesis, _dispersion);
        return new ProfileLikelihood(problem, problem.Minimise()).Components();
    }

    public LegCurve[] Curves()
    {
        Hypothesis.Linearise();
        var rates = ClockRates;
        return [.. Hypothesis.Legs.Select((leg, i) =>
        {
            leg.PrepareFilter();
            return leg.Curve(leg.Shifts!.ClockIn(leg.Shifts.Clock.Firsts.Count - 1, Hypothesis.Parameters), rates[i]);
        })];
    }

    private static double[] SigmaStep(LinearPosterior posterior, double[] slopes)
    {
        var perSigma = posterior.PerSigma(slopes);
        var sigma = Math.Sqrt(Vectors.SumOfSquares(perSigma));
        return posterior.ToParameters(Array.ConvertAll(perSigma, part => part / sigma));
    }

    private double Sigma(double[] slopes) =>
        Math.Sqrt(_dispersion * Vectors.SumOfSquares(Hypothesis.Posterior!.PerSigma(slopes)));

    private LevelNode Node(double[][] axes)
    {
        var (posterior, logLikelihood) = Hypothesis.Fit(forLevels: true);
        var step = posterior.Step();
        return new(
            logLikelihood,
            Array.ConvertAll(axes, axis => Vectors.Dot(axis, step)),
            Array.ConvertAll(axes, axis => Vectors.SumOfSquares(posterior.PerSigma(axis))));
    }

    /// <summary>The slopes, by the parameters, of the place along the two axes of its ellipse.</summary>
    private double[][] EllipseAxes(LinearPosterior posterior)
    {
        var slopes = Hypothesis.Parameters.Select((_, i) => i < PlacePrior.Size ? PlaceSlope(i) : default).ToArray();
        var east = posterior.PerSigma(Array.ConvertAll(slopes, slope => slope.X));
        var north = posterior.PerSigma(Array.ConvertAll(slopes, slope => slope.Y));
        var ellipse = Ellipse.FromCovariance(Vectors.SumOfSquares(east), Vectors.Dot(east, north), Vectors.SumOfSquares(north));
        return [Along(ellipse.AzimuthDeg), Along(ellipse.AzimuthDeg + 90)];

        double[] Along(double azimuthDeg) => Array.ConvertAll(slopes, slope => slope.Dot(Vec3.Toward(azimuthDeg)));
    }

    private Vec3 PlaceSlope(int parameter)
    {
        var nudged = Hypothesis.Parameters[..PlacePrior.Size];
        nudged[parameter] += LegShifts.Nudge;
        return (_solve.Prior.Place(nudged) - Hypothesis.Place) / LegShifts.Nudge;
    }
}
