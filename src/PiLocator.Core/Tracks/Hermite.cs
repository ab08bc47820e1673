using PiLocator.Core.Geodesy;

namespace PiLocator.Core.Tracks;

/// <summary>The cubic through two values and their rates, at a time between them.</summary>
internal readonly struct Hermite
{
    private readonly double _rise, _fromRate, _toRate, _riseSlope, _fromRateSlope, _toRateSlope;

    public Hermite(double elapsedS, double intervalS)
    {
        var done = elapsedS / intervalS;
        var left = 1 - done;
        (_rise, _fromRate, _toRate) = (done * done * (3 - 2 * done), elapsedS * left * left, -elapsedS * done * left);
        (_riseSlope, _fromRateSlope, _toRateSlope) = (6 * done * left / intervalS, left * (1 - 3 * done), done * (3 * done - 2));
    }

    public double Value(double from, double fromRate, double to, double toRate) =>
        from + _rise * (to - from) + _fromRate * fromRate + _toRate * toRate;

    public double Rate(double from, double fromRate, double to, double toRate) =>
        _riseSlope * (to - from) + _fromRateSlope * fromRate + _toRateSlope * toRate;

    public Vec3 Value(Vec3 from, Vec3 fromRate, Vec3 to, Vec3 toRate) =>
        from + _rise * (to - from) + _fromRate * fromRate + _toRate * toRate;

    public Vec3 Rate(Vec3 from, Vec3 fromRate, Vec3 to, Vec3 toRate) =>
        _riseSlope * (to - from) + _fromRateSlope * fromRate + _toRateSlope * toRate;
}
