using PiLocator.Core.Geodesy;

namespace PiLocator.Core.Tracks;

/// <summary>A vehicle at one moment, in its track's frame: metres and seconds.</summary>
/// <param name="SpeedSigmaMps">How far off each level component of the velocity may be.</param>
/// <param name="ClimbSigmaMps">The same for the upward one.</param>
internal readonly record struct Motion(
    Vec3 Position, Vec3 Velocity, Vec3 Acceleration, double SpeedSigmaMps, double ClimbSigmaMps)
{
    /// <summary>By dead reckoning, which holds for a second or so.</summary>
    public Motion After(double seconds) => this with
    {
        Position = Position + (Velocity + Acceleration * (seconds / 2)) * seconds,
        Velocity = Velocity + Acceleration * seconds,
    };
}
