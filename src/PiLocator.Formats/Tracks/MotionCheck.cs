using PiLocator.Core.Geodesy;
using PiLocator.Core.Tracks;
using PiLocator.Formats.Tables;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Tracks;

/// <summary>
/// Holds a log's speeds and courses against its positions. A speed in the wrong unit scales the whole Doppler shift, and a
/// magnetic course turns the fix around the track.
/// </summary>
/// <param name="fixes">They are put in order of time.</param>
internal sealed class MotionCheck(FixList fixes)
{
    /// <summary>Knots and miles an hour are 15% apart.</summary>
    private const double UnitTolerance = 0.065;
    private const double CourseToleranceDeg = 3, StraightDeg = 10;
    private const double ShortestStretchS = 3, LongestStretchS = 60, SpeedStretchM = 10, CourseStretchM = 50;
    private const int StretchesToOverrule = 10;

    /// <summary>Two fixes cannot show whether the way between them was straight.</summary>
    private const int FewestFixes = 3;

    /// <summary>Fixes that are closer in time add nothing.</summary>
    private const double ShortestStepS = 0.01;

    private static readonly double[] Factors = [1, Quantity.KnotMps, Quantity.KmhMps, Quantity.MphMps];

    /// <summary>What turns the speeds into metres a second; null if no unit fits.</summary>
    /// <param name="stated">The factor by the log's own word, which holds unless the positions plainly say otherwise.</param>
    public double? SpeedFactor(double? stated)
    {
        // A chord is shorter than a winding way.
        var all = new List<double>();
        var straight = new List<double>();
        foreach (var stretch in Stretches(fixes.Where(fix => fix.SpeedMps is not null), SpeedStretchM))
        {
            all.Add(ShownOverLogged(stretch));
            if (RunsStraight(stretch))
                straight.Add(all[^1]);
        }

        var ratios = straight.Count >= StretchesToOverrule ? straight : all;
        ratios.Sort();
        if (ratios.Count < (stated is null ? 1 : StretchesToOverrule))
            return stated;

        var ratio = ratios[ratios.Count / 2];
        return ratio / stated is > 0.7 and < 1.5 ? stated
            : Array.Find(Factors, factor => Math.Abs(ratio / factor - 1) < UnitTolerance) is > 0 and var found ? found
            : null;
    }

    /// <summary>How far the courses typically point off the way made good; null if the way does not show it.</summary>
    /// <param name="reading">What to make of each fix first.</param>
    public double? CourseErrorDeg(int leastStretches = StretchesToOverrule, Func<GpsFix, GpsFix>? reading = null)
    {
        var turnsDeg = new List<double>();
        var errorsDeg = new List<double>();
        var read = reading is null ? fixes : fixes.Select(reading);
        foreach (var stretch in Stretches(read.Where(fix => fix.CourseDeg is not null), CourseStretchM))
        {
            var offsetsDeg = OffsetsDeg(stretch);
            turnsDeg.Add(offsetsDeg.Average());
            if (offsetsDeg.Max() - offsetsDeg.Min() < StraightDeg && RunsStraight(stretch))
                errorsDeg.Add(Math.Abs(turnsDeg[^1]));
        }

        errorsDeg.Sort();
        if (errorsDeg.Count >= leastStretches)
            return errorsDeg[errorsDeg.Count / 2];

        var turnDeg = LeastTurnDeg(turnsDeg);
        return turnDeg > CourseToleranceDeg ? turnDeg : null;
    }

    /// <summary>The fixes with their speeds scaled, and without what does not fit.</summary>
    /// <param name="isHeading">The log calls it a heading, which is the course only where the positions show that.</param>
    public FixList Apply(Input input, double? speedFactor, bool isHeading)
    {
        var isCourse = isHeading
            ? CourseErrorDeg(leastStretches: 1) <= CourseToleranceDeg
            : CourseErrorDeg() is not > CourseToleranceDeg;
        if (speedFactor is null && fixes.Any(fix => fix.SpeedMps > 0))
            input.Warn("the speeds are left out: the positions do not show which unit they are in");
        if (!isCourse && fixes.Any(fix => fix.CourseDeg is not null))
            input.Warn("the courses are left out: the positions do not show them to be true courses over the ground");
        fixes.ChangeEach(fix => fix with { SpeedMps = fix.SpeedMps * speedFactor, CourseDeg = isCourse ? fix.CourseDeg : null });
        return fixes;
    }

    /// <summary>By how much each course points clockwise of the stretch's chord.</summary>
    private static List<double> OffsetsDeg(List<GpsFix> stretch)
    {
        var chordDeg = stretch[0].Place.BearingDeg(stretch[^1].Place);
        return stretch.ConvertAll(fix => Angles.Wrap180(fix.CourseDeg!.Value - chordDeg));
    }

    private static bool RunsStraight(List<GpsFix> stretch)
    {
        var middle = stretch[stretch.Count / 2].Place;
        return Math.Abs(Angles.Wrap180(stretch[0].Place.BearingDeg(middle) - middle.BearingDeg(stretch[^1].Place))) < StraightDeg;
    }

    /// <summary>The least by which the courses are all turned one way, as magnetic ones are. Bends average out.</summary>
    private static double LeastTurnDeg(List<double> offsetsDeg)
    {
        // The true median lies within 1.5 √n ranks of the sample's, 997 times in 1000.
        offsetsDeg.Sort();
        var rank = (int)(offsetsDeg.Count / 2.0 - 1.5 * Math.Sqrt(offsetsDeg.Count));
        return rank < 1 ? 0 : Math.Max(Math.Max(offsetsDeg[rank - 1], -offsetsDeg[^rank]), 0);
    }

    private static double ShownOverLogged(List<GpsFix> stretch)
    {
        var loggedM = 0.0;
        for (var to = 1; to < stretch.Count; to++)
            loggedM += (stretch[to - 1].SpeedMps + stretch[to].SpeedMps)!.Value / 2 * Seconds(stretch[to - 1], stretch[to]);
        return stretch[0].Place.DistanceM(stretch[^1].Place) / loggedM;
    }

    /// <summary>Short runs of fixes on the move, each long enough for the positions' noise to matter little.</summary>
    /// <remarks>The list is used again for the next run.</remarks>
    private IEnumerable<List<GpsFix>> Stretches(IEnumerable<GpsFix> counted, double shortestM)
    {
        fixes.SortByTime();
        var run = new List<GpsFix>();
        foreach (var fix in counted)
        {
            if (run is [.., var last] && Seconds(last, fix) < ShortestStepS)
                continue;

            run.Add(fix);
            var seconds = Seconds(run[0], fix);
            var isShort = run.Count < FewestFixes || seconds < ShortestStretchS || run[0].Place.DistanceM(fix.Place) < shortestM;
            if (isShort && seconds <= LongestStretchS)
                continue;
            if (seconds <= LongestStretchS)
                yield return run;
            run.Clear();
            run.Add(fix);
        }
    }

    private static double Seconds(GpsFix from, GpsFix to) => (to.Time - from.Time).TotalSeconds;
}
