using PiLocator.Core.Geodesy;
using PiLocator.Core.Tracks;
using PiLocator.Formats.Tables;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Tracks;

/// <summary>
/// Holds a log's speeds and courses against its positions. A speed in the wrong unit scales the whole Doppler shift, and a
/// magnetic course turns the fix around the track.
/// </summary>
internal sealed class MotionCheck(List<GpsFix> fixes)
{
    /// <summary>Knots and miles an hour are 15% apart.</summary>
    private const double UnitTolerance = 0.065;
    private const double CourseToleranceDeg = 3, StraightDeg = 10;
    private const double ShortestStretchS = 3, LongestStretchS = 60, SpeedStretchM = 10, CourseStretchM = 50;
    private const int StretchesToOverrule = 10;

    private static readonly double[] Factors = [1, Quantity.KnotMps, Quantity.KmhMps, Quantity.MphMps];

    /// <summary>What turns the speeds into metres a second; null if no unit fits.</summary>
    /// <param name="stated">The factor by the log's own word, which holds unless the positions plainly say otherwise.</param>
    public double? SpeedFactor(double? stated)
    {
        var ratios = Stretches(fix => fix.SpeedMps is not null, SpeedStretchM).Select(ShownOverLogged).Order().ToList();
        if (ratios.Count < (stated is null ? 1 : StretchesToOverrule))
            return stated;

        var ratio = ratios[ratios.Count / 2];
        return ratio / stated is > 0.7 and < 1.5 ? stated
            : Array.Find(Factors, factor => Math.Abs(ratio / factor - 1) < UnitTolerance) is > 0 and var found ? found
            : null;
    }

    /// <summary>How far the courses typically point off the way made good; null if too little of it is straight.</summary>
    public double? CourseErrorDeg(int leastStretches = StretchesToOverrule)
    {
        var errors = Stretches(fix => fix.CourseDeg is not null, CourseStretchM)
            .Select(stretch => stretch.ConvertAll(fix => fix.CourseDeg - stretch[0].Place.BearingDeg(stretch[^1].Place))
                .ConvertAll(offDeg => Angles.Wrap180(offDeg!.Value)))
            .Where(offsDeg => offsDeg.Max() - offsDeg.Min() < StraightDeg)
            .Select(offsDeg => Math.Abs(offsDeg.Average()))
            .Order().ToList();
        return errors.Count < leastStretches ? null : errors[errors.Count / 2];
    }

    /// <summary>The fixes with their speeds scaled, and without what does not fit.</summary>
    /// <param name="isHeading">The log calls it a heading, which is the course only where the positions show that.</param>
    public List<GpsFix> Apply(Input input, double? speedFactor, bool isHeading)
    {
        var isCourse = isHeading
            ? CourseErrorDeg(leastStretches: 1) <= CourseToleranceDeg
            : CourseErrorDeg() is not > CourseToleranceDeg;
        if (speedFactor is null && fixes.Exists(fix => fix.SpeedMps > 0))
            input.Warn("the speeds are left out: the positions do not show which unit they are in");
        if (!isCourse && fixes.Exists(fix => fix.CourseDeg is not null))
            input.Warn("the courses are left out: the positions do not show them to be true courses over the ground");
        return speedFactor == 1 && isCourse
            ? fixes
            : fixes.ConvertAll(fix => fix with
            {
                SpeedMps = fix.SpeedMps * speedFactor,
                CourseDeg = isCourse ? fix.CourseDeg : null,
            });
    }

    private static double ShownOverLogged(List<GpsFix> stretch)
    {
        var loggedM = 0.0;
        for (var to = 1; to < stretch.Count; to++)
            loggedM += (stretch[to - 1].SpeedMps + stretch[to].SpeedMps)!.Value / 2 * Seconds(stretch[to - 1], stretch[to]);
        return stretch[0].Place.DistanceM(stretch[^1].Place) / loggedM;
    }

    /// <summary>Short runs of fixes on the move, each long enough for the positions' noise to matter little.</summary>
    private IEnumerable<List<GpsFix>> Stretches(Predicate<GpsFix> counts, double shortestM)
    {
        var run = new List<GpsFix>();
        foreach (var fix in TrackReader.InOrder(fixes.FindAll(counts)))
        {
            run.Add(fix);
            var seconds = Seconds(run[0], fix);
            if (seconds < ShortestStretchS || seconds <= LongestStretchS && run[0].Place.DistanceM(fix.Place) < shortestM)
                continue;
            if (seconds <= LongestStretchS)
                yield return run;
            run = [fix];
        }
    }

    private static double Seconds(GpsFix from, GpsFix to) => (to.Time - from.Time).TotalSeconds;
}
