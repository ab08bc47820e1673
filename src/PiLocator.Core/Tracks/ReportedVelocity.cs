using PiLocator.Core.Fitting;
using PiLocator.Core.Geodesy;

namespace PiLocator.Core.Tracks;

/// <summary>The level velocity that a GPS reports, smoothed, and held against the one that its positions show.</summary>
/// <remarks>It is far the better of the two, but some receivers report it up to a second late.</remarks>
internal sealed class ReportedVelocity
{
    private const double UsualNoiseMps = 0.05, UsualLagS = 0.3, LongestLagS = 2, StandingMps = 0.5;

    private readonly SmoothCurve _east, _north;
    private readonly bool _trusted;

    /// <param name="derived">The motion that the positions alone show, at each fix.</param>
    public ReportedVelocity(IReadOnlyList<GpsFix> fixes, Timeline timeline, LocalFrame frame, Motion[] derived, Smoother smoother)
    {
        var known = Enumerable.Range(0, fixes.Count)
            .Where(i => fixes[i] is { SpeedMps: not null, CourseDeg: not null } or { SpeedMps: < StandingMps }).ToArray();
        var velocities = Array.ConvertAll(known, i => InFrame(fixes[i], frame));
        var times = new Timeline(Array.ConvertAll(known, i => timeline.TimesS[i]));
        _east = smoother.Smooth(times, Array.ConvertAll(velocities, velocity => velocity.X), UsualNoiseMps, 0);
        _north = smoother.Smooth(times, Array.ConvertAll(velocities, velocity => velocity.Y), UsualNoiseMps, 0);

        // The second pass takes up what the first one's straight line through a curved velocity left.
        for (var pass = 0; pass < 2; pass++)
            (LagS, _trusted) = Compare(timeline, derived);
    }

    /// <summary>Seconds by which the reported velocity trails the position.</summary>
    public double LagS { get; }

    /// <summary>A motion with the reported velocity in place of the derived one, where there is one to trust.</summary>
    public Motion Improve(Motion derived, double timeS) => _trusted ? At(derived, timeS) ?? derived : derived;

    private static Vec3 InFrame(GpsFix fix, LocalFrame frame) => fix.CourseDeg is { } courseDeg
        ? frame.TurnToLocal(new LocalFrame(fix.Place).TurnToEcef(Vec3.Toward(courseDeg, fix.SpeedMps ?? 0)))
        : default;

    private Motion? At(Motion derived, double timeS) =>
        (_east.At(timeS + LagS, marginS: 0.3), _north.At(timeS + LagS, marginS: 0.3)) is ({ } east, { } north)
            ? derived with
            {
                Velocity = new(east.Value, north.Value, derived.Velocity.Z),
                Acceleration = new(east.Rate, north.Rate, derived.Acceleration.Z),
                SpeedSigmaMps = Math.Max(east.ValueSigma, north.ValueSigma),
            }
            : null;

    // A late velocity differs from the true one by the lag times the acceleration.
    private (double LagS, bool Trusted) Compare(Timeline timeline, Motion[] derived)
    {
        double along = 0, accelerations = 0, differences = 0;
        int count = 0, moving = 0, apart = 0;
        for (var i = 0; i < derived.Length; i++)
        {
            if (!timeline.RunsOn(i - 1) || !timeline.RunsOn(i) || At(derived[i], timeline.TimesS[i]) is not { } reported)
                continue;

            var (difference, acceleration) = (derived[i].Velocity - reported.Velocity, reported.Acceleration with { Z = 0 });
            along += difference.Dot(acceleration);
            accelerations += acceleration.Dot(acceleration);
            differences += difference.Dot(difference);
            count++;
            var speedMps = derived[i].Velocity.HorizontalLength;
            moving += speedMps > 3 ? 1 : 0;
            apart += speedMps > 3 && difference.Length > 0.5 + 0.04 * speedMps + 3 * derived[i].SpeedSigmaMps ? 1 : 0;
        }

        // Smoothed errors last a few seconds, so that many fixes count as one.
        var variance = differences / Math.Max(2 * count, 1) * Math.Max(3 / Math.Max(timeline.IntervalS, 0.01), 1);
        var prior = variance / Statistics.Square(UsualLagS) + 1e-9;
        var lagS = (along + LagS * accelerations) / (accelerations + prior);

        // Speeds in the wrong unit, or a heading given for the course, disagree with the positions nearly everywhere.
        return (Math.Clamp(lagS, -LongestLagS, LongestLagS), apart <= moving / 2);
    }
}
