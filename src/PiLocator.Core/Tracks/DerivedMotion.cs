using PiLocator.Core.Geodesy;

namespace PiLocator.Core.Tracks;

/// <summary>The motion at each fix, from the positions, the altitudes and any reported climb rate.</summary>
internal static class DerivedMotion
{
    /// <summary>A consumer GPS's white noise, and the random walk of its error in metres per root second.</summary>
    public const double PlaceNoiseM = 0.3, PlaceWalk = 0.12;

    private const double AltitudeNoiseM = 0.3, AltitudeWalk = 0.25, ClimbNoiseMps = 0.1;

    /// <summary>What a search vehicle climbs or sinks by, where nothing shows it or shows it worse than the limit.</summary>
    private const double UnknownClimbMps = 1, WorstClimbSigmaMps = 5;

    public static Motion[] Of(IReadOnlyList<GpsFix> fixes, Timeline timeline, LocalFrame frame, Smoother smoother)
    {
        var timesS = timeline.TimesS;
        var altitude = smoother.Smooth(timeline, i => fixes[i].AltitudeM, AltitudeNoiseM, AltitudeWalk);
        var climb = smoother.Smooth(timeline, i => fixes[i].ClimbMps, ClimbNoiseMps, 0);
        var places = new Vec3[fixes.Count];
        for (var i = 0; i < fixes.Count; i++)
            places[i] = frame.ToLocal(fixes[i].Place with { AltitudeM = altitude.Nearest(timesS[i]) ?? frame.Origin.AltitudeM });
        var east = smoother.Smooth(timeline, i => places[i].X, PlaceNoiseM, PlaceWalk);
        var north = smoother.Smooth(timeline, i => places[i].Y, PlaceNoiseM, PlaceWalk);

        var motions = new Motion[fixes.Count];
        for (var i = 0; i < fixes.Count; i++)
        {
            var x = east.At(timesS[i]).GetValueOrDefault();
            var y = north.At(timesS[i]).GetValueOrDefault();
            var up = ClimbAt(timesS[i], climb, altitude);

            // Away from the frame's origin, level flight sinks with the Earth's curve.
            var sinkMps = (x.Value * x.Rate + y.Value * y.Rate) / Wgs84.MeanRadiusM;
            motions[i] = new(
                Position: new(x.Value, y.Value, places[i].Z),
                Velocity: new(x.Rate, y.Rate, up.Mps - sinkMps),
                Acceleration: new(x.Curvature, y.Curvature, up.Mps2),
                SpeedSigmaMps: Math.Max(x.RateSigma, y.RateSigma),
                ClimbSigmaMps: up.SigmaMps);
        }

        return motions;
    }

    private static (double Mps, double Mps2, double SigmaMps) ClimbAt(double timeS, SmoothCurve climb, SmoothCurve altitude)
    {
        if (climb.At(timeS) is { } reported)
            return (reported.Value, reported.Rate, reported.ValueSigma);
        if (altitude.At(timeS) is { RateSigma: < WorstClimbSigmaMps } derived)
            return (derived.Rate, derived.Curvature, derived.RateSigma);
        return (0, 0, UnknownClimbMps);
    }
}
