using PiLocator.Core.Estimation;
using PiLocator.Core.Geodesy;
using PiLocator.Core.Location;

namespace PiLocator.Space.Location;

/// <summary>One place to offer: the hypotheses whose ellipses meet, as one mixture.</summary>
internal sealed class Mode
{
    // A hypothesis that is less likely than this, against the best, is ruled out.
    private const double LeastOdds = 0.005;

    // A mirror has a place of its own, unless it lies this far inside the other side's ellipse.
    private const double SameSideRadii = 0.5;

    private readonly LocalFrame _frame;
    private GaussianMixture _mixture;

    /// <param name="widening">Multiplies the ellipse's axes.</param>
    public Mode(Hypothesis hypothesis, double logMass, double widening = 1)
    {
        Best = hypothesis;
        _frame = new(hypothesis.Guess.Place);
        _mixture = new([Component(hypothesis.Guess.Place, hypothesis.Fit.Spread().Scaled(widening), logMass)]);
    }

    /// <summary>Its likeliest hypothesis.</summary>
    public Hypothesis Best { get; }

    public double LogMass => _mixture.LogMass;

    /// <summary>The likeliest first.</summary>
    public static List<Mode> Of(JointFit fit)
    {
        var modes = new List<Mode>();
        foreach (var hypothesis in fit.Hypotheses.Where(each => each.LogEvidence >= fit.Best.LogEvidence + Math.Log(LeastOdds)))
        {
            var next = new Mode(hypothesis, hypothesis.LogEvidence, fit.Widening);
            if (modes.Find(mode => mode.Meets(next)) is { } same)
                same._mixture = same._mixture.With(same.InOwnFrame(next));
            else
                modes.Add(next);
        }

        return [.. modes.OrderByDescending(mode => mode.LogMass)];
    }

    public Candidate ToCandidate(double probability)
    {
        var place = _frame.ToPlace(_mixture.Mean) with { AltitudeM = (int)Math.Round(Best.Guess.Place.AltitudeM) };
        return new(place, probability, Ellipse.FromCovariance(_mixture.Covariance));
    }

    private bool Meets(Mode other) => (Best.Readings, other.Best.Readings) is ([var own], [var its]) && own.Side != its.Side
        ? ToCandidate(1).RadiiTo(other.ToCandidate(1).Place) < SameSideRadii
        : _mixture.Overlaps(InOwnFrame(other), Ellipse.Sigmas);

    private GaussianMixture InOwnFrame(Mode other)
    {
        var candidate = other.ToCandidate(1);
        return new([Component(candidate.Place, candidate.Ellipse95, other.LogMass)]);
    }

    /// <summary>In this mode's frame: near a pole, north is not the same at two places.</summary>
    private GaussianComponent Component(GeoPoint place, Ellipse ellipse, double logMass)
    {
        var own = new LocalFrame(place);
        var covariance = Axis(ellipse.AzimuthDeg, ellipse.SemiMajorM) + Axis(ellipse.AzimuthDeg + 90, ellipse.SemiMinorM);
        return new(Vec3.Toward(_frame.Origin.BearingDeg(place), _frame.Origin.DistanceM(place)), covariance, logMass);

        Covariance2 Axis(double azimuthDeg, double lengthM) =>
            Covariance2.Along(_frame.TurnToLocal(own.TurnToEcef(Vec3.Toward(azimuthDeg, lengthM / Ellipse.Sigmas))));
    }
}
