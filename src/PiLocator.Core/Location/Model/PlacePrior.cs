using PiLocator.Core.Estimation;
using PiLocator.Core.Geodesy;
using PiLocator.Core.Tracks;

namespace PiLocator.Core.Location.Model;

/// <summary>Where a beacon may lie before any ping is heard, as a map from three standard normal numbers to a place.</summary>
/// <remarks>
/// The solver moves those numbers, not metres: their prior is a plain sum of squares, and far ridges come out short. Each
/// goes through a sinh, which makes its tails heavy (Johnson 1949).
/// </remarks>
internal sealed class PlacePrior
{
    /// <summary>The numbers: two for the way out from the centre, and one for the depth below the track.</summary>
    public const int Size = 3;

    // The range's scale is the track's radius, but at least so many seconds of travel, and so many metres.
    private const double LeastScaleS = 20, LeastScaleM = 200;

    // With these tails the beacon is within 3 scales of the track half the time, and within 20 nineteen times in twenty.
    // On the ground the horizon is nearer: 2 and 11. A place that the hunter gives has lighter tails still, and a radius of
    // 5 km unless they say otherwise.
    private const double RangeTails = 1.5, GroundRangeTails = 1.25, NearTails = 0.8, UsualNearM = 5000;

    // One sigma of a known ground, with its trees; of the ground beside a road; and of its rise for each metre further off.
    private const double TreesM = 10, TerrainM = 12, TerrainSlope = 0.02, TreeTails = 0.5, TerrainTails = 0.7;

    // The scale of flying heights and their growth: a drone is some 30 m up, and an airplane 350 m, at the prior's median.
    private const double FlyingM = 90, FlyingTails = 0.6;

    // How sharply the depth turns from the terrain's to a flight's, at the threshold.
    private const double TakeOffSharpness = 3;

    // The numbers are cut off where no place can be, so that none overflows.
    private const double MostRangeExponent = 20, MostDepth = 12;

    private readonly Vec3 _centre;
    private readonly double _scaleM, _tails, _levelM, _reliefM, _flightThreshold, _groundShare;
    private readonly bool _groundIsKnown;
    private List<Cell>? _cells;

    /// <param name="motions">The vehicles at their pings.</param>
    /// <param name="tracks">Those that the motions are from, all in one frame.</param>
    public PlacePrior(Motion[] motions, Track[] tracks, LocateOptions options)
    {
        var frame = tracks[0].Frame;
        Footprint = new(Array.ConvertAll(motions, motion => motion.Position));
        _flightThreshold = FlightPrior.Threshold(motions, options.Airborne);
        _groundShare = FlightPrior.GroundShare(_flightThreshold);
        _tails = options.Near is null ? double.Lerp(RangeTails, GroundRangeTails, _groundShare) : NearTails;
        var speedMps = motions.Average(motion => motion.Velocity.HorizontalLength);
        _centre = options.Near is { } near ? frame.ToLocal(near.Place) : Footprint.Centre;
        _scaleM = options.Near is null
            ? Math.Max(Footprint.RadiusM, Math.Max(LeastScaleS * speedMps, LeastScaleM))
            : Math.Max(options.Near.RadiusM ?? UsualNearM, 1) / Math.Sinh(_tails * Ellipse.Sigmas);

        // The track's own rise and fall shows how hilly the ground is: its 10th to 90th percentile is taken for four sigmas.
        var heightsM = Array.ConvertAll(motions, motion => motion.Position.Z + Drop(motion.Position));
        var lowM = Statistics.Quantile(heightsM, 0.1);
        _reliefM = TerrainM + (Statistics.Quantile(heightsM, 0.9) - lowM) / 4;
        _groundIsKnown = options.GroundElevationM is not null && tracks.All(track => track.HasAltitude);
        _levelM = _groundIsKnown ? options.GroundElevationM.GetValueOrDefault() - frame.Origin.AltitudeM : lowM;
    }

    public Footprint Footprint { get; }

    /// <summary>A depth number from which to search: below the track, since above it lies a false twin.</summary>
    public double UsualDepth => 0.3 + (_flightThreshold is > 0 and < 1 ? _flightThreshold : 0);

    /// <summary>They cover the ground within reach.</summary>
    public List<Cell> Cells => _cells ??= Footprint.Cells(point => Lowered(point, UsualDepth));

    public Vec3 Place(ReadOnlySpan<double> numbers)
    {
        var length = Math.Sqrt(numbers[0] * numbers[0] + numbers[1] * numbers[1]) + 1e-12;
        var outM = _scaleM * Math.Sinh(Math.Min(_tails * length, MostRangeExponent)) / length;
        return Lowered(new(_centre.X + numbers[0] * outM, _centre.Y + numbers[1] * outM, 0), numbers[2]);
    }

    public double[] Numbers(Vec3 point, double depth)
    {
        var offset = point - _centre;
        var perM = Math.Asinh(offset.HorizontalLength / _scaleM) / _tails / (offset.HorizontalLength + 1e-12);
        return [offset.X * perM, offset.Y * perM, depth];
    }

    /// <summary>About how much the first two numbers change across a cell at a place.</summary>
    public double NumbersPerCell(ReadOnlySpan<double> numbers)
    {
        var place = Place(numbers);
        var metresPerNumber = _tails * double.Hypot(_scaleM, (place - _centre).HorizontalLength);
        return Footprint.CellShare * Math.Max(Footprint.NearestM(place), LeastScaleM / 2) / metresPerNumber;
    }

    // The Earth's curve, below the frame's level.
    private static double Drop(Vec3 point) => (point.X * point.X + point.Y * point.Y) / (2 * Wgs84.MeanRadiusM);

    private static double HeavyTailed(double number, double tails) => Math.Sinh(tails * number) / tails;

    private Vec3 Lowered(Vec3 point, double depth) =>
        point with { Z = _levelM - Drop(point) - DepthM(point, Math.Clamp(depth, -MostDepth, MostDepth)) };

    private double DepthM(Vec3 point, double depth)
    {
        if (_groundIsKnown)
            return TreesM * HeavyTailed(depth, TreeTails);

        // A road shows the ground's height beside it, and a flight only that the ground is lower.
        var (besideZ, distanceM) = Footprint.Beside(point);
        var roadM = _groundShare * (_levelM - besideZ);
        var hillsM = double.Hypot(_reliefM, TerrainSlope * distanceM) * HeavyTailed(depth, TerrainTails);
        var aloft = Statistics.LogSum(0, TakeOffSharpness * (depth - _flightThreshold)) / TakeOffSharpness;
        return roadM + hillsM + FlyingM * (Math.Exp(FlyingTails * aloft) - 1) / FlyingTails;
    }
}
