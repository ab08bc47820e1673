using PiLocator.Core.Geodesy;

namespace PiLocator.Simulation.Vehicles;

/// <summary>Where a vehicle truly was, in metres east, north and up from the beacon.</summary>
internal sealed class Trajectory(IReadOnlyList<Vec3> positions)
{
    public const double StepS = 0.1;

    /// <summary>The vehicle is under way this long before the hunt starts, and after it ends.</summary>
    public const double MarginS = 3;

    /// <summary>On the uniform quadratic B-spline of the positions, whose velocity has no jumps.</summary>
    public (Vec3 Position, Vec3 Velocity) At(double seconds)
    {
        var steps = (seconds + MarginS) / StepS;
        var nearest = Math.Clamp((int)Math.Round(steps), 1, positions.Count - 2);
        var (before, at, after, part) = (positions[nearest - 1], positions[nearest], positions[nearest + 1], steps - nearest);
        var (slope, bend) = ((after - before) / 2, after - 2 * at + before);
        return (at + slope * part + bend * (part * part / 2 + 0.125), (slope + bend * part) / StepS);
    }
}
