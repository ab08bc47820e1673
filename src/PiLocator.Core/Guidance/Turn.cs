using PiLocator.Core.Geodesy;

namespace PiLocator.Core.Guidance;

internal enum Side
{
    Ahead,
    Left,
    Right,
}

/// <summary>A change of course, from -180 to 180 degrees, right positive.</summary>
internal readonly record struct Turn(double Deg)
{
    /// <summary>Less than this is not worth a word.</summary>
    private const double AheadDeg = 10;

    public Side Side => Math.Abs(Deg) <= AheadDeg ? Side.Ahead : Deg < 0 ? Side.Left : Side.Right;

    public static Turn Between(double courseDeg, double wantedDeg) => new(Angles.Wrap180(wantedDeg - courseDeg));
}
