using PiLocator.Core.Geodesy;
using PiLocator.Core.Location;

namespace PiLocator.Core.Guidance;

/// <summary>How well a place would be known after pings along some way: the covariance of a Kalman filter, with no data.</summary>
/// <remarks>The unknowns are the beacon's east, north and up, the pings' clock error, and the drifting pitch.</remarks>
internal sealed class Forecast
{
    public const double DriftHzPerRootS = 0.15;

    private const int Unknowns = 5, Up = 2, Clock = 3, Pitch = 4;
    private const double HeightSigmaM = 100, ClockSigmaS = 0.5, PitchSigmaHz = 300;

    private readonly double[,] _covariance;
    private readonly Vec3 _beacon;
    private readonly double _carrierHz, _noiseHz;

    public Forecast(Vec3 beacon, Ellipse ellipse, double carrierHz, double noiseHz)
    {
        (_beacon, _carrierHz, _noiseHz, _covariance) = (beacon, carrierHz, noiseHz, new double[Unknowns, Unknowns]);
        var major = Vec3.Toward(ellipse.AzimuthDeg, ellipse.SemiMajorM / Ellipse.Sigmas);
        var minor = Vec3.Toward(ellipse.AzimuthDeg + 90, ellipse.SemiMinorM / Ellipse.Sigmas);
        _covariance[0, 0] = major.X * major.X + minor.X * minor.X;
        _covariance[1, 1] = major.Y * major.Y + minor.Y * minor.Y;
        _covariance[0, 1] = _covariance[1, 0] = major.X * major.Y + minor.X * minor.Y;
        _covariance[Up, Up] = HeightSigmaM * HeightSigmaM;
        _covariance[Clock, Clock] = ClockSigmaS * ClockSigmaS;
        _covariance[Pitch, Pitch] = PitchSigmaHz * PitchSigmaHz;
    }

    private Forecast(Forecast other) =>
        (_beacon, _carrierHz, _noiseHz, _covariance) = (other._beacon, other._carrierHz, other._noiseHz, (double[,])other._covariance.Clone());

    /// <summary>The expected square of the miss over the ground.</summary>
    public double SquaredMissM2 => _covariance[0, 0] + _covariance[1, 1];

    /// <summary>The forecast after a ping each second along a way.</summary>
    public Forecast After(IReadOnlyList<Moment> way)
    {
        var next = new Forecast(this);
        for (var i = 1; i < way.Count; i++)
            next.Hear(way[i - 1], way[i]);
        return next;
    }

    public double ShiftHz(Moment moment) => Doppler.ShiftHz(_carrierHz, moment.Position, moment.Velocity, _beacon);

    private void Hear(Moment before, Moment now)
    {
        // Moving the beacon changes the shift through the part of the velocity that crosses the line of sight.
        var (seconds, sight) = (now.AtS - before.AtS, _beacon - now.Position);
        var crossing = now.Velocity - sight.Unit * now.Velocity.Dot(sight.Unit);
        var byPlace = crossing * (_carrierHz / Doppler.SpeedOfLightMps / sight.Length);
        ReadOnlySpan<double> slope = [byPlace.X, byPlace.Y, byPlace.Z, (ShiftHz(before) - ShiftHz(now)) / seconds, 1];

        _covariance[Pitch, Pitch] += DriftHzPerRootS * DriftHzPerRootS * seconds;
        Span<double> gain = stackalloc double[Unknowns];
        var surprise = _noiseHz * _noiseHz / seconds;
        for (var i = 0; i < Unknowns; i++)
        {
            for (var j = 0; j < Unknowns; j++)
                gain[i] += _covariance[i, j] * slope[j];
            surprise += slope[i] * gain[i];
        }

        for (var i = 0; i < Unknowns; i++)
        {
            for (var j = 0; j < Unknowns; j++)
                _covariance[i, j] -= gain[i] * gain[j] / surprise;
        }
    }
}
