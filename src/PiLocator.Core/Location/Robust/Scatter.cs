using PiLocator.Core.Geodesy;

namespace PiLocator.Core.Location.Robust;

/// <summary>A covariance over the ground, in square metres. X is east and Y is north.</summary>
internal readonly record struct Scatter(double XX, double XY, double YY)
{
    public Ellipse Ellipse => Ellipse.FromCovariance(XX, XY, YY);

    /// <summary>That of an error whose one sigma is a given offset.</summary>
    public static Scatter Along(Vec3 offset) => new(offset.X * offset.X, offset.X * offset.Y, offset.Y * offset.Y);

    public static Scatter Round(double sigmaM) => new(sigmaM * sigmaM, 0, sigmaM * sigmaM);

    public static Scatter operator +(Scatter a, Scatter b) => new(a.XX + b.XX, a.XY + b.XY, a.YY + b.YY);

    public static Scatter operator *(Scatter a, double k) => new(a.XX * k, a.XY * k, a.YY * k);

    /// <summary>How far out an offset lies, in radii of the 95% ellipse.</summary>
    public double Radii(Vec3 offset) => Math.Sqrt(
        (YY * offset.X * offset.X - 2 * XY * offset.X * offset.Y + XX * offset.Y * offset.Y) / (XX * YY - XY * XY))
            / Ellipse.Sigmas;
}
