using PiLocator.Core.Location;

namespace PiLocator.Space.Location;

/// <summary>What the user should know beside the places.</summary>
internal static class Remarks
{
    private const int MostNamed = 2, FewSamples = 4;

    public static bool IsUnchecked(JointFit fit) => fit.Valleys[0].Models is [{ Screening.Used: <= FewSamples }];

    public static IEnumerable<string> On(
        JointFit fit, IReadOnlyList<PassReport> reports, IReadOnlyList<Valley> offered, PassOptions options)
    {
        if (offered.FirstOrDefault(valley => valley.ClockSigmaS is not null) is { } shifted)
        {
            var which = offered.Count == 1 ? "the place" : $"place {offered.ToList().IndexOf(shifted) + 1}";
            yield return $"the time tags seem {Clock(shifted)}, and {which} allows for that; if so, give --clock-error";
        }
        else if (offered.Count > 1)
        {
            yield return options.Near is null
                ? "the place has a mirror across the ground track; add another pass, or give --near LAT,LON"
                : "--near does not tell the place from its mirror; add another pass, or give --near a radius";
        }

        if (options.Near is { RadiusM: null } near && fit.Passes.Count == 1
            && ClockThatFits(fit.Passes[0], near, options) is { } hint)
            yield return $"the transmitter would be at --near if the time tags were {Clock(hint)}; check the clock";
        if (IsUnchecked(fit))
            yield return "so few samples leave nothing to check the place by";
        foreach (var rule in reports.SelectMany(report => report.BrokenRules, (report, broken) => (report, broken.Text))
            .GroupBy(each => each.Text))
            yield return reports.Count == 1 ? rule.Key : $"{rule.Key} in {Names([.. rule.Select(each => each.report)])}";
        if (reports.Where(report => report.LeftOut is not null).ToArray() is [var first, ..] leftOut)
            yield return $"left out {Names(leftOut)}{(leftOut.Length == 1 ? $": {first.LeftOut}" : "")}";
    }

    /// <summary>Why a pass does not fit the place that the others agree on.</summary>
    public static string Disagreement(LonePass pass, Candidate agreed, PassOptions options)
    {
        var near = new Near(agreed.Place, Math.Max(agreed.Ellipse95.SemiMajorM, 1000));
        var distanceKm = pass.Nearest(agreed.Place).Guess.Place.DistanceM(agreed.Place) / 1000;
        return $"it puts the transmitter {distanceKm:F0} km from where the others do"
            + (ClockThatFits(pass, near, options) is { } shifted ? $", as time tags {Clock(shifted)} would" : "");
    }

    /// <summary>The clock error, if there is a plain one, that brings a pass to a place.</summary>
    private static Valley? ClockThatFits(LonePass pass, Near near, PassOptions options)
    {
        var (own, radiusM) = (pass.Nearest(near.Place), near.RadiusM ?? 25e3);
        var shifted =
            PlaceFit.Solve(own.Models, options with { Near = near with { RadiusM = radiusM } }, own.Guess, freeClock: true);
        var arrives = shifted.Guess.Place.DistanceM(near.Place) < radiusM
            && JointFit.Strain(pass, shifted.Models[0], shifted.Guess) < JointFit.MostStrain;
        return arrives && JointFit.ShowsClockError(shifted) ? shifted : null;
    }

    private static string Clock(Valley valley) =>
        $"{Math.Abs(valley.Guess.ClockS):F1} ± {valley.ClockSigmaS:F1} s {(valley.Guess.ClockS > 0 ? "ahead of" : "behind")} UTC";

    private static string Names(PassReport[] reports) =>
        reports.Length <= MostNamed ? string.Join(" and ", reports.Select(report => report.Pass.Name))
            : $"{reports.Length} passes";
}
