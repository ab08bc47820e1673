using PiLocator.Core.Geodesy;

namespace PiLocator.Core.Tracks;

/// <summary>A vehicle's smoothed position and velocity at any time for which its GPS had a fix.</summary>
/// <remarks>What the fixes lack is derived, and the motion's sigmas say how well. An outage is never bridged.</remarks>
internal sealed class Track
{
    // A consumer GPS: white noise in metres, and the walk of its error in metres per root second.
    private const double PlaceNoiseM = 0.3, PlaceWander = 0.12, AltitudeNoiseM = 0.3, AltitudeWander = 0.25;
    private const double ClimbNoiseMps = 0.1, UnknownClimbMps = 1, UsualJerk = 1, EarthRadiusM = 6_371_000;

    private readonly Timeline _timeline;
    private readonly Motion[] _knots;

    /// <param name="fixes">In order of time. One that does not move the time on is passed over.</param>
    /// <param name="frame">The frame of the motions; by default, that of the first fix.</param>
    public Track(IReadOnlyList<GpsFix> fixes, LocalFrame? frame = null)
    {
        var rising = Rising(fixes);
        var first = rising is [var known, ..] ? known : default;
        (Frame, Start) = (frame ?? new(first.Place), first.Time);
        HasAltitude = rising.Any(fix => fix.AltitudeM is not null);
        _timeline = new([.. rising.Select(fix => SecondsAt(fix.Time))]);
        var smoother = new Smoother(rising.Count);
        _knots = Derive(rising, smoother);

        var reported = new ReportedVelocity(rising, _timeline, Frame, _knots, smoother);
        VelocityLagS = reported.LagS;
        for (var i = 0; i < _knots.Length; i++)
            _knots[i] = reported.Improve(_knots[i], _timeline.TimesS[i]);
    }

    public LocalFrame Frame { get; }

    /// <summary>The time of the first fix, from which this track's seconds count.</summary>
    public DateTime Start { get; }

    public double LengthS => _timeline.TimesS.LastOrDefault();

    /// <summary>Without altitudes, the track lies at that of its frame.</summary>
    public bool HasAltitude { get; }

    /// <summary>Seconds by which the receiver's velocity trailed its position. The motions are corrected for it.</summary>
    public double VelocityLagS { get; }

    public double SecondsAt(DateTime time) => (time - Start).TotalSeconds;

    public bool Covers(double timeS) => _timeline.RunsOn(_timeline.Before(timeS));

    public bool CoversAny(double fromS, double toS) => _timeline.Before(fromS) < _timeline.Before(toS);

    /// <summary>Null before the first fix, from the last one on, and during an outage.</summary>
    public Motion? At(DateTime time) => SecondsAt(time) is var timeS && Covers(timeS) ? Near(timeS) : null;

    /// <summary>The motion at a time that is covered, or nearly: past a fix it is reckoned, and its sigmas grow.</summary>
    public Motion Near(double timeS)
    {
        var (before, timesS) = (_timeline.Before(timeS), _timeline.TimesS);
        if (!_timeline.RunsOn(before))
        {
            var nearest = _timeline.Nearest(timeS, before);
            var aheadS = timeS - timesS[nearest];
            var reckoned = _knots[nearest].After(aheadS);
            return reckoned with { SpeedSigmaMps = reckoned.SpeedSigmaMps + UsualJerk * aheadS * aheadS / 2 };
        }

        ref var from = ref _knots[before];
        ref var to = ref _knots[before + 1];
        var blend = new Hermite(timeS - timesS[before], timesS[before + 1] - timesS[before]);

        // Between fixes that are seconds apart, nothing shows just when a turn began or ended.
        var betweenS2 = (timeS - timesS[before]) * (timesS[before + 1] - timeS);
        var unseenMps = betweenS2
            * (0.3 * (to.Acceleration - from.Acceleration).Length / (timesS[before + 1] - timesS[before]) + 0.002 * betweenS2);
        return new(
            blend.Value(from.Position, from.Velocity, to.Position, to.Velocity),
            blend.Value(from.Velocity, from.Acceleration, to.Velocity, to.Acceleration),
            blend.Rate(from.Velocity, from.Acceleration, to.Velocity, to.Acceleration),
            (from.SpeedSigmaMps + to.SpeedSigmaMps) / 2 + Math.Max(unseenMps - 0.05, 0),
            (from.ClimbSigmaMps + to.ClimbSigmaMps) / 2);
    }

    private static IReadOnlyList<GpsFix> Rising(IReadOnlyList<GpsFix> fixes)
    {
        if (Enumerable.Range(0, fixes.Count).All(i => i == 0 || fixes[i].Time > fixes[i - 1].Time))
            return fixes;

        var rising = new List<GpsFix>(fixes.Count);
        foreach (var fix in fixes)
        {
            if (rising.Count == 0 || fix.Time > rising[^1].Time)
                rising.Add(fix);
        }

        return rising;
    }

    private Motion[] Derive(IReadOnlyList<GpsFix> fixes, Smoother smoother)
    {
        var timesS = _timeline.TimesS;
        var altitude = CurveOf(fixes, smoother, fix => fix.AltitudeM, AltitudeNoiseM, AltitudeWander);
        var climb = CurveOf(fixes, smoother, fix => fix.ClimbMps, ClimbNoiseMps, 0);
        var places = new Vec3[fixes.Count];
        for (var i = 0; i < places.Length; i++)
            places[i] = Frame.ToLocal(fixes[i].Place with { AltitudeM = altitude.Nearest(timesS[i]) ?? Frame.Origin.AltitudeM });
        var east = smoother.Smooth(_timeline, Array.ConvertAll(places, place => place.X), PlaceNoiseM, PlaceWander);
        var north = smoother.Smooth(_timeline, Array.ConvertAll(places, place => place.Y), PlaceNoiseM, PlaceWander);

        var motions = new Motion[fixes.Count];
        for (var i = 0; i < motions.Length; i++)
        {
            var (x, y) = (east.At(timesS[i]).GetValueOrDefault(), north.At(timesS[i]).GetValueOrDefault());
            var (climbMps, climbRate, climbSigmaMps) =
                climb.At(timesS[i]) is { } reported ? (reported.Value, reported.Rate, reported.ValueSigma)
                : altitude.At(timesS[i]) is { RateSigma: < 5 } derived ? (derived.Rate, derived.Bend, derived.RateSigma)
                : (0, 0, UnknownClimbMps);
            // Away from the frame's origin, level flight sinks with the Earth's curve.
            var sinkMps = (x.Value * x.Rate + y.Value * y.Rate) / EarthRadiusM;
            motions[i] = new(
                new(x.Value, y.Value, places[i].Z), new(x.Rate, y.Rate, climbMps - sinkMps), new(x.Bend, y.Bend, climbRate),
                Math.Max(x.RateSigma, y.RateSigma), climbSigmaMps);
        }

        return motions;
    }

    private SmoothCurve CurveOf(
        IReadOnlyList<GpsFix> fixes, Smoother smoother, Func<GpsFix, double?> part, double usualNoise, double wander)
    {
        var (timesS, values) = (new List<double>(fixes.Count), new List<double>(fixes.Count));
        for (var i = 0; i < fixes.Count; i++)
        {
            if (part(fixes[i]) is { } value)
            {
                timesS.Add(_timeline.TimesS[i]);
                values.Add(value);
            }
        }

        return smoother.Smooth(new([.. timesS]), [.. values], usualNoise, wander);
    }
}
