using PiLocator.Core.Estimation;
using PiLocator.Core.Geodesy;

namespace PiLocator.Core.Location.Model;

/// <summary>A square of ground to try, with its middle at the beacon's usual depth.</summary>
internal readonly record struct Cell(Vec3 Middle, double SizeM);

/// <summary>The shape of the places where pings were heard.</summary>
internal sealed class Footprint
{
    /// <summary>A cell is at most this share of its distance from the track: it then spans about 25 degrees.</summary>
    public const double CellShare = 0.45;

    // Enough for a shape, and few enough to visit for every trial place.
    private const int MostPoints = 64;

    // The ground within about this distance of a road is at the road's height.
    private const double BesideM = 100;

    // A track is straight if its width is under this share of its radius, which a bend of 23 degrees in its middle reaches.
    private const double StraightShare = 0.1;

    // The finest cells are this share of the track's radius, or so many metres.
    private const double FinestShare = 1.0 / 8, FinestM = 20;

    private readonly Vec3[] _points;
    private readonly Vec3 _across;

    public Footprint(Vec3[] positions)
    {
        _points = Sampling.Evenly(positions, MostPoints);
        foreach (var point in _points)
            Centre += point / _points.Length;
        var spread = default(Covariance2);
        foreach (var point in _points)
            spread += Covariance2.Along(point - Centre) * (1.0 / _points.Length);
        var outline = Ellipse.FromCovariance(spread);
        RadiusM = Math.Sqrt(spread.XX + spread.YY);
        IsStraight = outline.SemiMinorM / Ellipse.Sigmas < StraightShare * RadiusM;
        _across = Vec3.Toward(outline.AzimuthDeg + 90);
    }

    public Vec3 Centre { get; }

    /// <summary>The root of the mean square distance from the centre.</summary>
    public double RadiusM { get; }

    /// <summary>Whether the places lie along one line.</summary>
    public bool IsStraight { get; }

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
            var offset = point - place;
            least = double.MinNative(least, offset.Dot(offset));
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
        var cells = new List<Cell>();
        var finestM = Math.Max(FinestShare * RadiusM, FinestM);
        Divide(Centre, 2 * (Locator.FurthestM + RadiusM));
        return cells;

        void Divide(Vec3 point, double sizeM)
        {
            var middle = lowered(point);
            if (!(sizeM > finestM && sizeM > CellShare * NearestM(middle)))
            {
                cells.Add(new(middle, sizeM));
                return;
            }

            for (var corner = 0; corner < 4; corner++)
                Divide(point + new Vec3(corner % 2 - 0.5, corner / 2 - 0.5, 0) * (sizeM / 2), sizeM / 2);
        }
    }
}
