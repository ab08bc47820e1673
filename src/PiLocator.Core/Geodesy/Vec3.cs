namespace PiLocator.Core.Geodesy;

/// <summary>A vector in double precision. In a <see cref="LocalFrame"/>, X is east, Y is north and Z is up.</summary>
internal readonly record struct Vec3(double X, double Y, double Z)
{
    public double Length => Math.Sqrt(Dot(this));

    public double HorizontalLength => Math.Sqrt(X * X + Y * Y);

    public Vec3 Unit => this / Length;

    /// <summary>Degrees clockwise from Y, 0 to 360.</summary>
    public double AzimuthDeg => Angles.Wrap360(double.RadiansToDegrees(Math.Atan2(X, Y)));

    /// <summary>The level vector of a given azimuth and length.</summary>
    public static Vec3 Toward(double azimuthDeg, double length = 1)
    {
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(azimuthDeg));
        return new(length * sin, length * cos, 0);
    }

    public double Dot(Vec3 b) => X * b.X + Y * b.Y + Z * b.Z;

    public Vec3 Cross(Vec3 b) => new(Y * b.Z - Z * b.Y, Z * b.X - X * b.Z, X * b.Y - Y * b.X);

    public static Vec3 operator +(Vec3 a, Vec3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Vec3 operator -(Vec3 a, Vec3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static Vec3 operator -(Vec3 a) => new(-a.X, -a.Y, -a.Z);

    public static Vec3 operator *(Vec3 a, double k) => new(a.X * k, a.Y * k, a.Z * k);

    public static Vec3 operator *(double k, Vec3 a) => a * k;

    public static Vec3 operator /(Vec3 a, double k) => a * (1 / k);

    public override string ToString() => $"({X}, {Y}, {Z})";
}
