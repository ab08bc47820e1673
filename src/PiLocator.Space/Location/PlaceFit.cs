using PiLocator.Core.Estimation;
using PiLocator.Core.Geodesy;
using PiLocator.Core.Location;
using PiLocator.Space.Orbits;

namespace PiLocator.Space.Location;

/// <summary>One peak of the posterior: least squares for the place, the height and, if it is in doubt, the clock.</summary>
/// <remarks>
/// The parameters are metres east and north of the start, the height, perhaps the clock's seconds, and last the satellite's
/// lead, in sigmas, on each element set that serves several passes.
/// </remarks>
internal sealed class PlaceFit : IPlaceProblem
{
    // Wider than a low satellite's footprint: it only keeps a flat likelihood's ellipse finite.
    private const double AnywhereM = 3e6;

    // A clock that was set by hand is within a minute or so; one that is an hour out is in the wrong zone.
    private const double ClockPriorS = 60, MostClockS = 3600;

    // About the last known place: its radius where none is said, and the degrees of freedom of Student's t.
    private const double UnsaidRadiusM = 200e3, NearFreedom = 4;

    // A small ellipse is what its curvature says. The ridge of a longer one bends, on the scale of the satellite's distance.
    private const double StraightWithinM = 5000, LongestStepM = 150e3;

    private const int Priors = 6;

    // Each with the index of its shared lead, if it has one.
    private readonly (PassLikelihood Likelihood, int? Lead)[] _passes;
    private readonly int _leads;
    private readonly bool _freeClock;
    private readonly PassOptions _options;
    private readonly LocalFrame _frame;
    private readonly LeastSquaresFit _peak;

    private PlaceFit(IEnumerable<PassModel> models, PassOptions options, Guess start, bool freeClock, bool sharesLeads)
    {
        var bySet = models.GroupBy(SetAndSide).OrderByDescending(passes => passes.Count()).ToArray();
        _leads = sharesLeads ? bySet.Count(passes => passes.Count() > 1) : 0;
        _passes =
        [
            .. from set in bySet.Index()
               let lead = set.Index < _leads ? set.Index : (int?)null
               from model in set.Item
               select (new PassLikelihood(model, start, sharesLead: lead is not null), lead),
        ];
        _freeClock = freeClock;
        _options = options;
        _frame = new(start.Place);
        double[] clock = freeClock ? [start.ClockS] : [];
        double[] parameters = [0, 0, start.Place.AltitudeM, .. clock, .. new double[_leads]];
        Nudges = [5, 5, 5, .. Enumerable.Repeat(1e-3, clock.Length + _leads)];
        ResidualCount = _passes.Sum(pass => pass.Likelihood.ResidualCount) + Priors + _leads;
        _peak = new LeastSquares(Residuals, ResidualCount, Nudges) { Tolerance = 1e-3 }.Minimise(parameters);
        Guess = GuessOf(_peak.Parameters);
    }

    public int ResidualCount { get; }

    public double[] Nudges { get; }

    public Guess Guess { get; }

    public double ChiSquared => _peak.ChiSquared;

    /// <summary>ln ∫ exp(−χ²/2) around the peak.</summary>
    public double LogMass => _peak.LogMass - (ClockSigmaS is null ? 0 : Math.Log(Math.Sqrt(Math.Tau) * ClockPriorS));

    /// <summary>By the curvature at the peak.</summary>
    public Ellipse Ellipse => Ellipse.FromCovariance(_peak.Covariance[0, 0], _peak.Covariance[0, 1], _peak.Covariance[1, 1]);

    public double AltitudeSigmaM => _peak.Sigma(2);

    /// <summary>Null where the time tags were taken as right.</summary>
    public double? ClockSigmaS => _freeClock ? _peak.Sigma(3) : null;

    /// <summary>The nearest peak's place alone, and quickly: each pass's error of the elements is taken as its own.</summary>
    public static Guess Descend(IEnumerable<PassModel> models, PassOptions options, Guess start, bool freeClock = false) =>
        new PlaceFit(models, options, start, freeClock, sharesLeads: false).Guess;

    /// <summary>Descends twice, so that the axes and the elements' error are those of the peak's own place.</summary>
    public static PlaceFit Solve(IReadOnlyList<PassModel> models, PassOptions options, Guess start, bool freeClock = false) =>
        new(models, options, Descend(models, options, start, freeClock), freeClock, sharesLeads: true);

    /// <summary>The ellipse of the posterior about this peak, however long or bent its ridge is.</summary>
    public Ellipse Spread()
    {
        if (!(Ellipse.SemiMajorM > StraightWithinM))
            return Ellipse;

        var peak = Place(_peak.Parameters);
        var mode = GaussianMixture.Modes(new ProfileLikelihood(this, _peak).Components())
            .MinBy(each => each.Components.Min(component => (component.Mean - peak).Length))!;
        return Ellipse.FromCovariance(mode.Covariance + Covariance2.Along(mode.Mean - peak));
    }

    public Vec3 Place(ReadOnlySpan<double> parameters) => new(parameters[0], parameters[1], 0);

    public double LinearWithinM(Vec3 place) => place.Length < AnywhereM ? LongestStepM : 0;

    public void Residuals(ReadOnlySpan<double> parameters, Span<double> residuals)
    {
        var guess = GuessOf(parameters);
        var leads = parameters[^_leads..];
        foreach (var (pass, lead) in _passes)
        {
            pass.Residuals(guess, residuals[..pass.ResidualCount], lead is { } index ? leads[index] : 0);
            residuals = residuals[pass.ResidualCount..];
        }

        var fromNear = FromNear(guess.Place);
        residuals[0] = parameters[0] / AnywhereM;
        residuals[1] = parameters[1] / AnywhereM;
        residuals[2] = (parameters[2] - _options.AltitudeM) / _options.AltitudeSigmaM;
        residuals[3] = guess.ClockS / ClockPriorS;
        residuals[4] = fromNear.X;
        residuals[5] = fromNear.Y;
        leads.CopyTo(residuals[Priors..]);
    }

    /// <summary>A wrong period leads one way before the set's epoch, and the other way after it.</summary>
    private static (Elements Set, bool IsAfter) SetAndSide(PassModel model) =>
        (model.Pass.Orbit.Elements, model.Pass.Middle > model.Pass.Orbit.Elements.Epoch);

    private Guess GuessOf(ReadOnlySpan<double> x) => new(
        _frame.ToPlace(Place(x)) with { AltitudeM = x[2] }, _freeClock ? Math.Clamp(x[3], -MostClockS, MostClockS) : 0);

    /// <summary>
    /// Student's t about the last known place: it chooses a side, yet hardly drags a transmitter that has moved.
    /// </summary>
    private Vec3 FromNear(GeoPoint place)
    {
        if (_options.Near is not { } near)
            return default;

        var sigmas = place.DistanceM(near.Place) * Ellipse.Sigmas / (near.RadiusM ?? UnsaidRadiusM);
        return Vec3.Toward(
            near.Place.BearingDeg(place), sigmas * Robust.Shrinkage(sigmas * sigmas, NearFreedom, NearFreedom + 2));
    }
}
