using PiLocator.Core.Tracks;
using PiLocator.Formats.Tables;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Tracks;

/// <summary>Finds the unit of a bare "speed" by holding it against the positions. A wrong guess would scale the whole Doppler shift.</summary>
internal static class SpeedUnit
{
    /// <summary>Knots and miles an hour are 15% apart.</summary>
    private const double Tolerance = 0.065;
    private const double ShortestStretchS = 3, LongestStretchS = 60, ShortestStretchM = 10;

    private static readonly double[] Factors = [1, Quantity.KnotMps, Quantity.KmhMps, Quantity.MphMps];

    /// <summary>The fixes with their speeds in metres a second, or with none if no unit fits; and the factor that did it.</summary>
    /// <param name="assumed">The factor that the format prescribes, which holds unless the positions plainly say otherwise.</param>
    public static (List<GpsFix> Fixes, double? Factor) Settle(Input input, List<GpsFix> fixes, double? assumed)
    {
        if (fixes.TrueForAll(fix => fix.SpeedMps is null))
            return (fixes, assumed);

        var ratios = Ratios(fixes).Order().ToList();
        var factor = ratios.Count < (assumed is null ? 1 : 10) ? assumed : Match(ratios[ratios.Count / 2], assumed);
        if (factor is null)
            input.Warn("the speeds are left out: they have no unit, or one that the positions do not bear out");
        return (factor == 1 ? fixes : [.. fixes.Select(fix => fix with { SpeedMps = fix.SpeedMps * factor })], factor);
    }

    private static double? Match(double ratio, double? assumed) =>
        ratio / assumed is > 0.7 and < 1.5 ? assumed
        : Array.Find(Factors, factor => Math.Abs(ratio / factor - 1) < Tolerance) is > 0 and var found ? found
        : null;

    /// <summary>For each short stretch on the move, the speed that the positions show over the speed that was logged.</summary>
    private static IEnumerable<double> Ratios(List<GpsFix> fixes)
    {
        var moving = fixes.Where(fix => fix.SpeedMps is not null).OrderBy(fix => fix.Time).ToList();
        var (from, logged) = (0, 0.0);
        for (var to = 1; to < moving.Count; to++)
        {
            logged += (moving[to - 1].SpeedMps + moving[to].SpeedMps)!.Value / 2 * (moving[to].Time - moving[to - 1].Time).TotalSeconds;
            var seconds = (moving[to].Time - moving[from].Time).TotalSeconds;
            if (seconds < ShortestStretchS)
                continue;

            var metres = moving[from].Place.DistanceM(moving[to].Place);
            if (metres < ShortestStretchM && seconds < LongestStretchS)
                continue;
            if (metres >= ShortestStretchM && seconds <= LongestStretchS)
                yield return metres / logged;
            (from, logged) = (to, 0);
        }
    }
}
