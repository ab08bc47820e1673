using PiLocator.Core;
using PiLocator.Core.Geodesy;
using PiLocator.Space.Frames;
using PiLocator.Space.Orbits;
using PiLocator.Space.Time;

namespace PiLocator.Space.DeltaRange;

internal enum Frame
{
    Gcrs,
    Eme2000,
    Teme,
    EarthFixed,
}

/// <summary>
/// A table of states, in segments. Nothing is interpolated from one segment into another: a manoeuvre may part them.
/// </summary>
internal sealed class Ephemeris(string name, IReadOnlyList<Segment> segments) : ITrajectory
{
    public IReadOnlyList<Segment> Segments => segments;

    public Vec3 PositionAt(Instant time, EarthOrientation earth)
    {
        var segment = segments.LastOrDefault(segment => time >= segment.From && time <= segment.To) ?? throw Outside(time);
        var toGcrs = segment.Frame switch
        {
            Frame.Eme2000 => Celestial.ToEme2000.Inverse,
            Frame.Teme => Celestial.ToTeme(time).Inverse,
            Frame.EarthFixed => earth.ToGcrs(time),
            _ => Rotation.None,
        };
        return toGcrs * segment.PositionAt(time);
    }

    public Instant Nearest(Instant time) => segments
        .Select(segment => time < segment.From ? segment.From : time > segment.To ? segment.To : time)
        .MinBy(covered => Math.Abs(covered - time));

    private InputException Outside(Instant time)
    {
        var (from, to) = (segments.Min(segment => segment.From), segments.Max(segment => segment.To));
        var where = time > from && time < to ? "in a gap between its segments"
            : $"outside the ephemeris, which covers {from} to {to}";
        return new($"{name}: the spacecraft's place is needed at {time}, when the signal left it; that is {where}");
    }
}

/// <param name="Times">In rising order, and at least <see cref="PointsFor"/> of them.</param>
/// <param name="Hermite">The polynomial also fits the velocities.</param>
internal sealed record Segment(
    Frame Frame, Instant[] Times, StateVector[] States, Instant From, Instant To, int Degree, bool Hermite)
{
    public static int PointsFor(int degree, bool hermite) => hermite ? Math.Max(degree / 2 + 1, 2) : degree + 1;

    /// <summary>By the polynomial through the nearest states, in Newton's form. For Hermite's, each time counts twice.</summary>
    public Vec3 PositionAt(Instant time)
    {
        var (points, repeats) = (PointsFor(Degree, Hermite), Hermite ? 2 : 1);
        var after = Array.BinarySearch(Times, time) is var found && found < 0 ? ~found : found;
        var first = Math.Clamp(after - points / 2, 0, Times.Length - points);
        Span<double> seconds = stackalloc double[points * repeats];
        Span<Vec3> differences = stackalloc Vec3[points * repeats];
        for (var i = 0; i < seconds.Length; i++)
            (seconds[i], differences[i]) = (Times[first + i / repeats] - time, States[first + i / repeats].Position);

        for (var order = 1; order < seconds.Length; order++)
        {
            for (var i = seconds.Length - 1; i >= order; i--)
            {
                differences[i] = Hermite && order == 1 && i % 2 == 1
                    ? States[first + i / 2].Velocity
                    : (differences[i] - differences[i - 1]) / (seconds[i] - seconds[i - order]);
            }
        }

        var position = differences[^1];
        for (var i = seconds.Length - 2; i >= 0; i--)
            position = differences[i] - seconds[i] * position;
        return position;
    }
}
