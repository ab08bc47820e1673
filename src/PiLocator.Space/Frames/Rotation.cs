using PiLocator.Core.Geodesy;

namespace PiLocator.Space.Frames;

/// <summary>
/// A change of axes. Its rows are the new axes in the old frame; angles are radians, and turn the axes anticlockwise.
/// </summary>
internal readonly record struct Rotation(Vec3 X, Vec3 Y, Vec3 Z)
{
    public const double Arcsecond = Math.PI / (180 * 3600);

    public static Rotation None { get; } = AboutZ(0);

    public Rotation Inverse => new(new(X.X, Y.X, Z.X), new(X.Y, Y.Y, Z.Y), new(X.Z, Y.Z, Z.Z));

    public static Rotation AboutX(double angle)
    {
        var (sin, cos) = Math.SinCos(angle);
        return new(new(1, 0, 0), new(0, cos, sin), new(0, -sin, cos));
    }

    public static Rotation AboutY(double angle)
    {
        var (sin, cos) = Math.SinCos(angle);
        return new(new(cos, 0, -sin), new(0, 1, 0), new(sin, 0, cos));
    }

    public static Rotation AboutZ(double angle)
    {
        var (sin, cos) = Math.SinCos(angle);
        return new(new(cos, sin, 0), new(-sin, cos, 0), new(0, 0, 1));
    }

    /// <summary>The axes of an orbit: X lies so far along it from the ascending node, and Z is its pole.</summary>
    public static Rotation OfOrbit(double node, double inclination, double along) =>
        AboutZ(along) * AboutX(inclination) * AboutZ(node);

    public static Vec3 operator *(in Rotation turn, Vec3 v) => new(turn.X.Dot(v), turn.Y.Dot(v), turn.Z.Dot(v));

    /// <summary>First the right-hand one, then the left.</summary>
    public static Rotation operator *(in Rotation second, in Rotation first)
    {
        var back = first.Inverse;
        return new(back * second.X, back * second.Y, back * second.Z);
    }
}
