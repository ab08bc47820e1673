using PiLocator.Core.Geodesy;

namespace PiLocator.Core.Location.Robust;

/// <summary>A square of ground to try, with its middle at the beacon's usual depth.</summary>
internal readonly record struct Cell(Vec3 Middle, double SizeM);

/// <summary>The shape of the places where pings were heard.</summary>
internal sealed class Footprint
{
    private const int MostPoints = 64;
    private const double BesideM = 100;

    private readonly Vec3[] _points;
    private readonly Vec3 _across;

    public Footprint(Vec3[] positions)
    {
        _points = Sampling.Evenly(positions, MostPoints);
        foreach (var point in _points)
            Centre += point / _points.Length;
        var scatter = default(Scatter);
        foreach (var point in _points)
            scatter += Scatter.Along(point - Centre) * (1.0 / _points.Length);
        (RadiusM, WidthM) = (Math.Sqrt(scatter.XX + scatter.YY), scatter.Ellipse.SemiMinorM / Ellipse.Sigmas);
        _across = Vec3.Toward(scatter.Ellipse.AzimuthDeg + 90);
    }

    public Vec3 Centre { get; }

    /// <summary>The root of the mean square distance from the centre.</summary>
    public double RadiusM { get; }

    /// <summary>The same from the long axis.</summary>
    public double WidthM { get; }

    /// <summary>How far to one side of the long axis a place lies.</summary>
    public double AsideM(Vec3 place) => _across.Dot(place - Centre);

    /// <summary>
    /// The height of the track's nearest parts, and their distance over the ground. Both change smoothly with the place.
    /// </summary>
    public (double Z, double DistanceM) Beside(Vec3 place)
    {
        double weights = 0, z = 0, squares = 0;
        foreach (var point in _points)
        {
            var square = (point.X - place.X) * (point.X - place.X)
                + (point.Y - place.Y) * (point.Y - place.Y) + BesideM * BesideM;
            var weight = 1 / (square * square);
            weights += weight;
            z += weight * point.Z;
            squares += weight * square;
        }

        return (z / weights, Math.Sqrt(squares / weights));
    }

    public double NearestM(Vec3 place)
    {
        var least = double.PositiveInfinity;
        foreach (var point in _points)
        {
            var (x, y, z) = (point.X - place.X, point.Y - place.Y, point.Z - place.Z);
            least = Math.Min(least, x * x + y * y + z * z);
        }

        return Math.Sqrt(least);
    }

    /// <summary>The twin of a place on the other side of the track's long axis.</summary>
    public Vec3 Mirror(Vec3 place) => place - 2 * AsideM(place) * _across;

    /// <summary>
    /// Cells that cover the ground within reach: small beside the track, where the shifts change fast, and large far out.
    /// </summary>
    public List<Cell> Cells(Func<Vec3, Vec3> lowered)
    {
        var (cells, leastM) = (new List<Cell>(), Math.Max(RadiusM / 8, 20));
        Divide(Centre, 2 * (Locator.FurthestM + RadiusM));
        return cells;

        void Divide(Vec3 point, double sizeM)
        {
            var middle = lowered(point);
            if (sizeM <= leastM || sizeM <= 0.45 * NearestM(middle))
            {
                cells.Add(new(middle, sizeM));
                return;
            }

            for (var corner = 0; corner < 4; corner++)
                Divide(point + new Vec3(corner % 2 - 0.5, corner / 2 - 0.5, 0) * (sizeM / 2), sizeM / 2);
        }
    }
}
