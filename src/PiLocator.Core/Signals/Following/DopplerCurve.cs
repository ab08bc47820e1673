using PiLocator.Core.Geodesy;
using PiLocator.Core.Location;
using PiLocator.Core.Tracks;

namespace PiLocator.Core.Signals.Following;

/// <summary>The frequency at which a beacon at a trial place would be heard, as the vehicle goes by.</summary>
/// <param name="HzPerMps">The carrier over the speed of light; negative on the lower sideband.</param>
/// <param name="LagS">How far the stream's clock is ahead of the GPS's.</param>
/// <param name="RestHz">The frequency at rest, at <paramref name="EpochS"/>; it drifts from there along a parabola.</param>
internal readonly record struct DopplerCurve(
    Vec3 Place,
    double HzPerMps,
    double EpochS,
    double RestHz,
    double LagS = 0,
    double DriftHzPerS = 0,
    double CurvatureHzPerS2 = 0)
{
    /// <summary>How many ways there are to change a curve, besides raising it.</summary>
    public const int Axes = 6;

    /// <summary>A recording's start is usually given to a second or two.</summary>
    private const double LongestLagS = 3;

    /// <summary>A light aircraft's, at 433 MHz. They only turn a step in hertz into one of place or of lag.</summary>
    private const double UsualShiftHz = 50, UsualSweepHzPerS = 5;

    /// <summary>A place near the track's middle is stepped as if it were this far off, or it would hardly move.</summary>
    private const double LeastRangeM = 300;

    /// <summary>Keeps a range from being zero.</summary>
    private const double TinyM = 1e-3;

    public static double HzPerMpsOf(double carrierHz, Sideband sideband) => (int)sideband * carrierHz / Doppler.SpeedOfLightMps;

    public double HzAt(double timeS, in Motion motion)
    {
        var toward = Place - motion.Position + motion.Velocity * LagS;
        var sinceS = timeS - EpochS;
        var closingMps = (motion.Velocity - motion.Acceleration * LagS).Dot(toward) / (toward.Length + TinyM);
        return RestHz + (DriftHzPerS + CurvatureHzPerS2 * sinceS) * sinceS + HzPerMps * closingMps;
    }

    /// <summary>The same curve, with its drift counted from another time.</summary>
    public DopplerCurve From(double epochS)
    {
        var sinceS = epochS - EpochS;
        return this with
        {
            EpochS = epochS,
            RestHz = RestHz + (DriftHzPerS + CurvatureHzPerS2 * sinceS) * sinceS,
            DriftHzPerS = DriftHzPerS + 2 * CurvatureHzPerS2 * sinceS,
        };
    }

    /// <summary>Changed along one axis, so that it moves by very roughly so many hertz.</summary>
    /// <remarks>
    /// The place moves towards the track's middle and across that line: from far away, only the bearing matters.
    /// </remarks>
    public DopplerCurve Stepped(int axis, double hz, Vec3 middle, double halfSpanS)
    {
        var away = Place - middle;
        var metres = hz / UsualShiftHz * Math.Max(away.HorizontalLength, LeastRangeM);
        return axis switch
        {
            0 => this with { Place = Place + Vec3.Toward(away.AzimuthDeg + 90, metres) },
            1 => this with { Place = Place + Vec3.Toward(away.AzimuthDeg, metres) },
            2 => this with { Place = Place + new Vec3(0, 0, metres) },
            3 => this with { LagS = Math.Clamp(LagS + hz / UsualSweepHzPerS, -LongestLagS, LongestLagS) },
            4 => this with { DriftHzPerS = DriftHzPerS + hz / halfSpanS },

            // A third is the parabola's mean over the span.
            _ => this with { CurvatureHzPerS2 = CurvatureHzPerS2 + hz / halfSpanS / halfSpanS, RestHz = RestHz - hz / 3 },
        };
    }
}
