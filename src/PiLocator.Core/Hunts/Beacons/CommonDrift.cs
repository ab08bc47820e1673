using PiLocator.Core.Location;

namespace PiLocator.Core.Hunts.Beacons;

/// <summary>
/// The receiver's drift: what a few well placed beacons' frequencies do alike, once their Doppler shifts are taken out.
/// </summary>
internal sealed class CommonDrift
{
    /// <summary>A few beeps of each, and still short against a turn.</summary>
    private const double StepS = 5;

    private const int LeastBeacons = 3;

    private readonly DateTime _start;
    private readonly double[] _hz;

    /// <summary>The typical radius of those beacons' ellipses.</summary>
    private readonly double _errorM;

    private CommonDrift(DateTime start, double[] hz, IReadOnlyList<Solution> fixes)
    {
        var ellipses = fixes.Select(fix => fix.Answer.Candidates[0].Ellipse95);
        _errorM = ellipses.Average(ellipse => Math.Sqrt(ellipse.SemiMajorM * ellipse.SemiMinorM));
        _start = start;
        _hz = hz;
    }

    /// <summary>Null where they do not move alike, so that taking their mean out would only add their own wander.</summary>
    public static CommonDrift? Of(IReadOnlyList<Solution> fixes)
    {
        var used = fixes.Select(fix => fix.Pings.Where(ping => ping is { Used: true, ShiftHz: not null }).ToArray()).ToArray();
        if (used.Count(pings => pings.Length > 0) < LeastBeacons)
            return null;

        var start = used.SelectMany(pings => pings).Min(ping => ping.Ping.Time);
        var end = used.SelectMany(pings => pings).Max(ping => ping.Ping.Time);
        var hz = new double[(int)((end - start).TotalSeconds / StepS) + 2];
        var levels = Array.ConvertAll(used, pings => Levels(pings, start, hz.Length));
        var means = new List<double>();
        var noises = new List<double>();
        for (var i = 1; i < hz.Length; i++)
        {
            // Where too few are heard, it goes on as it went.
            var changes = levels.Select(level => level[i] - level[i - 1]).Where(double.IsFinite).ToArray();
            if (changes.Length >= LeastBeacons)
            {
                var mean = changes.Average();
                means.Add(mean);
                noises.Add(changes.Sum(change => Math.Pow(change - mean, 2)) / (changes.Length - 1) / changes.Length);
            }

            hz[i] = hz[i - 1] + means.LastOrDefault();
        }

        // A steady slope costs the solver nothing, so only the changes' scatter counts: the common part must outweigh the rest.
        var slope = means.DefaultIfEmpty().Average();
        return means.Sum(mean => Math.Pow(mean - slope, 2)) > 2 * noises.Sum() ? new(start, hz, fixes) : null;
    }

    public Ping Remove(Ping ping)
    {
        var steps = (ping.Time - _start).TotalSeconds / StepS;
        var before = (int)Math.Clamp(steps, 0, _hz.Length - 2);
        return ping with { FrequencyHz = ping.FrequencyHz - double.Lerp(_hz[before], _hz[before + 1], steps - before) };
    }

    /// <summary>
    /// The same drift misplaced those beacons alike, so their errors do not average out: each place found with it shares them.
    /// </summary>
    public Answer WithItsError(Answer answer) => answer with
    {
        Candidates = [.. answer.Candidates.Select(place => place with { Ellipse95 = Widened(place.Ellipse95) })],
    };

    private Ellipse Widened(Ellipse ellipse) => ellipse with
    {
        SemiMajorM = double.Hypot(ellipse.SemiMajorM, _errorM),
        SemiMinorM = double.Hypot(ellipse.SemiMinorM, _errorM),
    };

    /// <summary>The fitted frequency at rest at each step; NaN where it was not heard on both sides.</summary>
    private static double[] Levels(FittedPing[] pings, DateTime start, int count)
    {
        var levels = new double[count];
        Array.Fill(levels, double.NaN);
        foreach (var (one, next) in pings.Zip(pings.Skip(1)))
        {
            var from = (one.Ping.Time - start).TotalSeconds / StepS;
            var to = (next.Ping.Time - start).TotalSeconds / StepS;
            if (to - from < 1 && Math.Ceiling(from) is var step && step < to)
                levels[(int)step] = double.Lerp(AtRestHz(one), AtRestHz(next), (step - from) / (to - from));
        }

        return levels;

        static double AtRestHz(FittedPing ping) => ping.FittedHz!.Value - ping.ShiftHz!.Value;
    }
}
