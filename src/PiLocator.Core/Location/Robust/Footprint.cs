using PiLocator.Core.Geodesy;

namespace PiLocator.Core.Location.Robust;

/// <summary>A square of ground to try, with its middle at the beacon's usual depth.</summary>
internal readonly record struct Cell(Vec3 Middle, double SizeM);

/// <summary>The shape of the places where pings were heard.</summary>
internal sealed class Footprint
{
    private const int MostPoints = 64;

    private readonly Vec3[] _points;
    private readonly Vec3 _axis;

    public Footprint(Vec3[] positions)
    {
        _points = Sampling.Evenly(positions, MostPoints);
        foreach (var point in _points)
            Centre += point / _points.Length;
        var scatter = default(Scatter);
        foreach (var point in _points)
            scatter += Scatter.Along(point - Centre) * (1.0 / _points.Length);
        (RadiusM, _axis) = (Math.Sqrt(scatter.XX + scatter.YY), Vec3.Toward(scatter.Ellipse.AzimuthDeg));
    }

    public Vec3 Centre { get; }

    /// <summary>The root of the mean square distance from the centre.</summary>
    public double RadiusM { get; }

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
    public Vec3 Mirror(Vec3 place) => (2 * (Centre + _axis * _axis.Dot(place - Centre)) - place) with { Z = place.Z };

    /// <summary>Cells that cover the ground within reach: small beside the track, where the shifts change fast, and large far out.</summary>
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
