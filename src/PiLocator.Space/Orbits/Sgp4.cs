using PiLocator.Core;
using PiLocator.Space.Frames;
using PiLocator.Space.Time;

namespace PiLocator.Space.Orbits;

/// <summary>
/// SGP4 for near-Earth orbits, from the equations of Spacetrack Report No. 3 (Hoots and Roehrich 1980, section 6).
/// </summary>
/// <remarks>The report's symbols and units: Earth radii, minutes and radians, with WGS-72 constants. θ is cos i.</remarks>
internal sealed class Sgp4 : Orbit
{
    public const double RadiusKm = 6378.135;
    public const double K2 = 0.001082616 / 2, K4 = 3.0 / 8 * 1.65597e-6, A30 = 2.53881e-6;

    private const double DeepSpaceMinutes = 225, LeastEccentricity = 1e-6;
    private static readonly double Ke = 60 / Math.Sqrt(RadiusKm * RadiusKm * RadiusKm / 398_600.8);

    private readonly double _tilt, _theta, _sinTilt, _motion, _axis, _anomalyRate, _perigeeRate, _nodeRate;
    private readonly Sgp4Drag _drag;

    public Sgp4(Elements elements) : base(elements)
    {
        _tilt = double.DegreesToRadians(elements.InclinationDeg);
        (_sinTilt, _theta) = Math.SinCos(_tilt);
        var (theta2, beta) = (_theta * _theta, Math.Sqrt(1 - elements.Eccentricity * elements.Eccentricity));
        _motion = BrouwerMotion(elements.RadiansPerSecond * 60, 1.5 * K2 * (3 * theta2 - 1) / Math.Pow(beta, 3));
        _axis = AxisOf(_motion);
        if (Math.Tau / _motion >= DeepSpaceMinutes)
        {
            throw new InputException($"{elements.Title} is a deep-space object (period {Math.Tau / _motion:F0} minutes): "
                + "its elements need SDP4, which is not supported; give Keplerian elements, or an ephemeris to vlbi");
        }

        var p2 = Math.Pow(_axis * beta * beta, 2);
        var (k2, k22, k4, theta4) = (K2 / p2, K2 * K2 / (p2 * p2), K4 / (p2 * p2), theta2 * theta2);
        _anomalyRate =
            _motion * (1 + 1.5 * k2 * beta * (3 * theta2 - 1) + 3.0 / 16 * k22 * beta * (13 - 78 * theta2 + 137 * theta4));
        _perigeeRate = _motion * (-1.5 * k2 * (1 - 5 * theta2) + 3.0 / 16 * k22 * (7 - 114 * theta2 + 395 * theta4)
            + 1.25 * k4 * (3 - 36 * theta2 + 49 * theta4));
        _nodeRate = _motion * _theta * (-3 * k2 + 1.5 * k22 * (4 - 19 * theta2) + 2.5 * k4 * (3 - 7 * theta2));
        _drag = new(elements, _motion, _axis);
    }

    public override StateVector TemeAt(Instant time)
    {
        var minutes = (time - Elements.Epoch) / 60;
        var mean = _drag.Apply(minutes, new(
            _axis,
            Elements.Eccentricity,
            double.DegreesToRadians(Elements.NodeDeg) + _nodeRate * minutes,
            double.DegreesToRadians(Elements.PerigeeDeg) + _perigeeRate * minutes,
            double.DegreesToRadians(Elements.AnomalyDeg) + _anomalyRate * minutes));
        if (mean is { Axis: > 0, Eccentricity: >= -0.001 and < 1 })
        {
            var state =
                WithShortPeriods(WithLongPeriods(mean with { Eccentricity = Math.Max(mean.Eccentricity, LeastEccentricity) }));
            if (state.Position.Length >= RadiusKm * 1000 && double.IsFinite(state.Velocity.Length))
                return state;
        }

        throw new InputException($"{Elements.Title} is not in orbit at {time}: by its elements of "
            + $"{Elements.Epoch.Utc:yyyy-MM-dd} it has decayed; get a set from near that time");
    }

    private static double AxisOf(double motion) => Math.Pow(Ke / motion, 2.0 / 3);

    /// <summary>Element sets carry Kozai's mean motion; the theory runs on Brouwer's.</summary>
    private static double BrouwerMotion(double kozai, double bulge)
    {
        var a1 = AxisOf(kozai);
        var delta1 = bulge / (a1 * a1);
        var a0 = a1 * (1 - delta1 / 3 - delta1 * delta1 - 134.0 / 81 * Math.Pow(delta1, 3));
        return kozai / (1 + bulge / (a0 * a0));
    }

    /// <summary>The Earth's pear shape shifts the eccentricity vector and the longitude.</summary>
    private Sgp4Ellipse WithLongPeriods(Sgp4Ellipse mean)
    {
        var (sin, cos) = Math.SinCos(mean.Perigee);
        var pear = A30 * _sinTilt / (4 * K2 * mean.Axis * (1 - mean.Eccentricity * mean.Eccentricity));
        var (axN, ayN) = (mean.Eccentricity * cos, mean.Eccentricity * sin + pear);
        var longitude = mean.Anomaly + mean.Perigee + pear / 2 * axN * (3 + 5 * _theta) / Math.Max(1 + _theta, 1e-12);
        var perigee = Math.Atan2(ayN, axN);
        return mean with { Eccentricity = double.Hypot(axN, ayN), Perigee = perigee, Anomaly = longitude - perigee };
    }

    /// <summary>The place on the ellipse, and the bulge's ripple twice a revolution.</summary>
    private StateVector WithShortPeriods(Sgp4Ellipse ellipse)
    {
        var (a, e, theta2) = (ellipse.Axis, ellipse.Eccentricity, _theta * _theta);
        var (sinE, cosE) = Math.SinCos(EccentricAnomaly(ellipse.Anomaly, e));
        var (beta, r, p, n) = (Math.Sqrt(1 - e * e), a * (1 - e * cosE), a * (1 - e * e), Ke / Math.Pow(a, 1.5));
        var u = ellipse.Perigee + Math.Atan2(beta * sinE, cosE - e);
        var (sin2U, cos2U) = Math.SinCos(2 * u);
        var k2 = K2 / (p * p);

        var radius = r * (1 - 1.5 * k2 * beta * (3 * theta2 - 1)) + k2 * p / 2 * (1 - theta2) * cos2U;
        var climb = Ke * Math.Sqrt(a) * e * sinE / r - k2 * p * n * (1 - theta2) * sin2U;
        var speed = Ke * Math.Sqrt(p) / r + k2 * p * n * ((1 - theta2) * cos2U - 1.5 * (1 - 3 * theta2));
        var (up, ahead, _) = Rotation.OfOrbit(
            ellipse.Node + 1.5 * k2 * _theta * sin2U,
            _tilt + 1.5 * k2 * _theta * _sinTilt * cos2U,
            u - k2 / 4 * (7 * theta2 - 1) * sin2U);
        return new(RadiusKm * 1000 * radius * up, RadiusKm * 1000 / 60 * (climb * up + speed * ahead));
    }
}

/// <summary>An orbit on its way through SGP4's corrections, in Earth radii and radians.</summary>
internal readonly record struct Sgp4Ellipse(double Axis, double Eccentricity, double Node, double Perigee, double Anomaly);
