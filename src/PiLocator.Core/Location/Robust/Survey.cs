using PiLocator.Core.Fitting;
using PiLocator.Core.Geodesy;

namespace PiLocator.Core.Location.Robust;

/// <summary>A place worth a full fit.</summary>
/// <param name="Numbers">The place, as the prior's numbers.</param>
/// <param name="Signs">Each leg's sideband: 1 or -1; 0 where the pitch is taken to owe nothing to motion.</param>
/// <param name="ClocksS">Each leg's clock error.</param>
/// <param name="Scale">The size of the shifts, over what the stated carrier gives.</param>
/// <param name="Cost">Roughly the negative log likelihood.</param>
internal sealed record Lead(double[] Numbers, int[] Signs, double[] ClocksS, double Scale = 1, double Cost = 0);

/// <summary>The global search: tries every cell of ground on the legs' pairs, and follows the best few downhill.</summary>
internal sealed class Survey
{
    private const int Tries = 12, MostLeads = 6;
    private const double HopelessCost = 15, LeastNoiseHz = 0.2;

    private readonly PlacePrior _prior;
    private readonly LocateOptions _options;
    private readonly Pairs[] _legs;
    private readonly List<Cell> _cells;

    // For each leg and cell: the predicted changes times the heard ones, and times themselves.
    private readonly (double Match, double Power)[][] _products;

    public Survey(Leg[] legs, PlacePrior prior, LocateOptions options)
    {
        (_prior, _options) = (prior, options);
        _legs = Array.ConvertAll(legs, leg => new Pairs(leg, options.HzPerMps));
        _cells = prior.Footprint.Cells(point => prior.Lowered(point, PlacePrior.UsualDepth));
        _products = Array.ConvertAll(_legs, Products);
    }

    /// <summary>The distinct places that fit about as well as the best, best first.</summary>
    public List<Lead> Leads()
    {
        int[] flips = _options.Sideband is null ? [1, -1] : [1];
        var leads = Best([.. flips.SelectMany(flip => Peaks(flip, Tries / flips.Length, anyScale: false)).Select(lead => Refine(lead))]);
        var mirror = _prior.Numbers(_prior.Footprint.Mirror(_prior.Place(leads[0].Numbers)), leads[0].Numbers[2]);
        return Best([.. leads, Refine(leads[0] with { Numbers = mirror })]).ConvertAll(lead => Refine(lead));
    }

    /// <summary>The best place if the carrier may be any other than the stated one.</summary>
    public Lead AtAnyCarrier(Lead best) => Refine(
        Peaks(0, 2, anyScale: true).Append(best).Select(lead => Refine(lead, anyScale: true)).MinBy(lead => lead.Cost)!, anyScale: true);

    private (double, double)[] Products(Pairs pairs)
    {
        var (products, changesHz) = (new (double, double)[_cells.Count], new double[pairs.Count]);
        for (var cell = 0; cell < products.Length; cell++)
        {
            pairs.Predict(_cells[cell].Middle, _options.HzPerMps, changesHz);
            products[cell] = (Vectors.Dot(changesHz, pairs.HeardHz), Vectors.SumOfSquares(changesHz) + 1e-9);
        }

        return products;
    }

    // The first leg's sign is held to `flip` unless that is 0; each other leg takes the one that suits it.
    private int Sign(int leg, int cell, int flip) =>
        (int?)_options.Sideband ?? (leg == 0 && flip != 0 ? flip : _products[leg][cell].Match < 0 ? -1 : 1);

    private double Scale(int cell, int flip)
    {
        double match = 0, power = 0;
        for (var leg = 0; leg < _legs.Length; leg++)
            (match, power) = (match + Sign(leg, cell, flip) * _products[leg][cell].Match, power + _products[leg][cell].Power);
        return Math.Clamp(match / power, 0.05, 20);
    }

    private List<Lead> Peaks(int flip, int count, bool anyScale)
    {
        var (costs, order) = (new double[_cells.Count], Enumerable.Range(0, _cells.Count).ToArray());
        for (var leg = 0; leg < _legs.Length; leg++)
        {
            var heard = Vectors.SumOfSquares(_legs[leg].HeardHz);
            foreach (var cell in order)
            {
                var (scale, (match, power)) = (Sign(leg, cell, flip) * (anyScale ? Scale(cell, flip) : 1), _products[leg][cell]);
                costs[cell] += _legs[leg].Count * Math.Log(Math.Max(heard - 2 * scale * match + scale * scale * power, 1e-9));
            }
        }

        Array.Sort(costs, order);
        var peaks = new List<int>();
        for (var i = 0; i < order.Length && peaks.Count < count; i++)
        {
            var cell = _cells[order[i]];
            if (peaks.TrueForAll(peak => (_cells[peak].Middle - cell.Middle).HorizontalLength > 1.3 * (cell.SizeM + _cells[peak].SizeM)))
                peaks.Add(order[i]);
        }

        return peaks.ConvertAll(cell => new Lead(
            _prior.Numbers(_cells[cell].Middle, PlacePrior.UsualDepth), [.. _legs.Select((_, leg) => Sign(leg, cell, flip))],
            new double[_legs.Length], anyScale ? Scale(cell, flip) : 1));
    }

    private List<Lead> Best(List<Lead> leads)
    {
        leads.Sort((a, b) => a.Cost.CompareTo(b.Cost));
        var best = new List<Lead>();
        foreach (var lead in leads)
        {
            var place = _prior.Place(lead.Numbers);
            var apartM = 0.1 * _prior.Footprint.NearestM(place) + 5;
            if (best.Count == 0 || (best.Count < MostLeads && lead.Cost < leads[0].Cost + HopelessCost && best.TrueForAll(other =>
                    !other.Signs.SequenceEqual(lead.Signs) || (_prior.Place(other.Numbers) - place).HorizontalLength > apartM)))
                best.Add(lead);
        }

        return best;
    }

    // Parameters: the place's numbers, each leg's clock in sigmas, and the scale's logarithm if it is free.
    private Lead Refine(Lead lead, bool anyScale = false)
    {
        var (clockSigmaS, rows) = (2 * _options.ClockSigmaS, _legs.Sum(pairs => pairs.Count));
        double[] start = [.. lead.Numbers, .. lead.ClocksS.Select(clockS => clockS / clockSigmaS), .. anyScale ? [Math.Log(lead.Scale)] : (double[])[]];
        var (noisesHz, misfitsHz) = (new double[_legs.Length], Array.ConvertAll(_legs, pairs => new double[pairs.Count]));
        Measure(start);
        var problem = new LeastSquares(Residuals, rows + start.Length, Array.ConvertAll(start, _ => 1e-6)) { Tolerance = 0.2, MostIterations = 15 };
        var found = problem.Minimise(start).Parameters;
        var cost = Measure(found) + Vectors.SumOfSquares(found) / 2;
        var clocksS = Array.ConvertAll(found[PlacePrior.Size..(PlacePrior.Size + _legs.Length)], clock => clock * clockSigmaS);
        return new(found[..PlacePrior.Size], lead.Signs, clocksS, anyScale ? Math.Exp(found[^1]) : 1, cost);

        void Misfits(ReadOnlySpan<double> at)
        {
            var (place, hzPerMps) = (_prior.Place(at), _options.HzPerMps * (anyScale ? Math.Exp(at[^1]) : 1));
            for (var leg = 0; leg < _legs.Length; leg++)
            {
                _legs[leg].Predict(place, lead.Signs[leg] * hzPerMps, misfitsHz[leg], -at[PlacePrior.Size + leg] * clockSigmaS);
                Vectors.AddScaled(misfitsHz[leg], _legs[leg].HeardHz, -1);
            }
        }

        // Pairs overlap, so that about three count as one.
        double Measure(double[] at)
        {
            Misfits(at);
            for (var leg = 0; leg < _legs.Length; leg++)
                noisesHz[leg] = LeastNoiseHz + Statistics.Square(misfitsHz[leg].Sum(hz => Math.Sqrt(Math.Abs(hz))) / Math.Max(_legs[leg].Count, 1));
            return Enumerable.Range(0, _legs.Length).Sum(leg => _legs[leg].Count / 3.0 * Math.Log(noisesHz[leg]));
        }

        // A large misfit costs in proportion to its size, not to its square.
        void Residuals(ReadOnlySpan<double> at, Span<double> residuals)
        {
            Misfits(at);
            at.CopyTo(residuals[rows..]);
            for (int leg = 0, row = 0; leg < _legs.Length; row += _legs[leg++].Count)
                Vectors.Soften(misfitsHz[leg], noisesHz[leg], residuals[row..]);
        }
    }
}
