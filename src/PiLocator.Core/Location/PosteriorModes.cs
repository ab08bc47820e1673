using PiLocator.Core.Estimation;
using PiLocator.Core.Location.Fit;
using PiLocator.Core.Location.Model;

namespace PiLocator.Core.Location;

/// <summary>Turns the hypotheses' posteriors into separate places, and says whether they make a fix.</summary>
internal sealed class PosteriorModes(Solve solve)
{
    // A place with less than one chance in 500 is not mentioned; and a hypothesis lighter again by this log is not followed.
    private const double LeastProbability = 0.002, Negligible = 3;

    // More places than this are no help to a hunter.
    private const int MostPlaces = 4;

    // An ellipse wider than this share of its distance gives no bearing, and one wider than so many radii of the track gives
    // no place: the prior alone puts the beacon within about that, three times in four.
    private const double WidestShare = 0.7, WidestRadii = 7;

    // A ridge that rings a straight track is two places, if each side has this share of it.
    private const double LeastSideShare = 0.05;

    private readonly Footprint _footprint = solve.Prior.Footprint;
    private readonly StrengthHint[] _strengths = Array.ConvertAll(solve.Legs, work => new StrengthHint(work.Leg));

    /// <param name="marginals">At least one, best first.</param>
    public MethodResult Conclude(List<Marginal> marginals)
    {
        var modes = Merged(Modes(marginals).SelectMany(EachSideOfTrack));
        var total = modes.Sum(Weight);
        if (modes.Count is 0 or > MostPlaces || !double.IsFinite(total))
            return MethodResult.None(Reasons.TooVague);

        var places = modes.ConvertAll(mode => ToCandidate(mode, Weight(mode) / total));
        if (!IsSharp(places[0]))
            return MethodResult.None(Reasons.TooVague);

        var reason = modes is [var first, var second, ..] ? WhyAmbiguous(first, second) : null;
        var status = reason is null ? AnswerStatus.Fix : AnswerStatus.Ambiguous;
        return new(status, reason, places, modes[0].Source.Curves()) { Guess = modes[0].Source.Hypothesis.Guess };

        double Weight(Mode mode) => Math.Exp(mode.Mixture.LogMass - modes[0].Mixture.LogMass);
    }

    // The place given is the median, and its ellipse is that of the mean square miss from there.
    private static LocalCandidate ToCandidate(Mode mode, double probability)
    {
        var median = mode.Mixture.Median();
        var moment = mode.Mixture.Covariance + Covariance2.Along(mode.Mixture.Mean - median);
        var ellipse = Ellipse.FromCovariance(moment);
        return new(median, probability, ellipse) { Velocity = mode.Source.Velocity };
    }

    private static bool ShareSidebands(Marginal a, Marginal b) =>
        a.Hypothesis.Guess!.Sidebands.SequenceEqual(b.Hypothesis.Guess!.Sidebands);

    private List<Mode> Modes(List<Marginal> marginals)
    {
        var modes = new List<Mode>();
        foreach (var marginal in marginals)
        {
            var logOdds = (marginal.LogEvidence - marginals[0].LogEvidence) / marginals[0].Hypothesis.Shadowing.Temperature;
            if (logOdds < Math.Log(LeastProbability) - Negligible || modes.Exists(mode => Covers(mode, marginal, logOdds)))
                continue;

            var components = marginal.Components().ConvertAll(component => Completed(component, marginal, logOdds));
            modes.AddRange(GaussianMixture.Modes(components).Select(mixture => new Mode(marginal, mixture)));
        }

        return modes;
    }

    // What the pings' pitches cannot show: the GPS's own error, the reflectors' offset, and the hint of the strengths.
    private GaussianComponent Completed(GaussianComponent component, Marginal marginal, double logOdds)
    {
        var rangeM = double.Hypot(_footprint.RadiusM, (component.Mean - _footprint.Centre).Length);
        var unseenM = double.Hypot(solve.GpsSigmaM, marginal.Hypothesis.Shadowing.OffsetAngle * rangeM);
        var logMass = component.LogMass + logOdds + _strengths.Sum(strength => strength.LogOdds(component.Mean));
        return new(component.Mean, component.Covariance + Covariance2.Round(unseenM), logMass);
    }

    // A fit that lies on a ridge already followed has been counted with it.
    private static bool Covers(Mode mode, Marginal marginal, double logOdds) =>
        ShareSidebands(mode.Source, marginal)
        && mode.Source.Hypothesis.Moves == marginal.Hypothesis.Moves
        && mode.Mixture.Components.Any(component => component.LogMass > logOdds - Negligible
            && component.Covariance.Sigmas(marginal.Hypothesis.Place - component.Mean) < Ellipse.Sigmas);

    private IEnumerable<Mode> EachSideOfTrack(Mode mode)
    {
        var sides = mode.Mixture.Components.ToLookup(component => _footprint.AsideM(component.Mean) < 0);
        var isAstride = _footprint.IsStraight && sides[true].Sum(mode.Mixture.Share) is > LeastSideShare and < 1 - LeastSideShare;
        return isAstride ? sides.Select(side => mode with { Mixture = new([.. side]) }) : [mode];
    }

    /// <summary>The modes worth a mention, heaviest first, with those whose ellipses overlap made one.</summary>
    private static List<Mode> Merged(IEnumerable<Mode> all)
    {
        var modes = all.OrderByDescending(mode => mode.Mixture.LogMass).ToList();
        var logTotal = modes.Select(mode => mode.Mixture.LogMass).Aggregate(Statistics.LogSum);
        modes.RemoveAll(mode => !(mode.Mixture.LogMass - logTotal >= Math.Log(LeastProbability)));
        while (FirstOverlap(modes) is var (heavier, lighter))
        {
            modes[heavier] = modes[heavier] with { Mixture = modes[heavier].Mixture.With(modes[lighter].Mixture) };
            modes.RemoveAt(lighter);
        }

        return [.. modes.OrderByDescending(mode => mode.Mixture.LogMass)];
    }

    private static (int Heavier, int Lighter)? FirstOverlap(List<Mode> modes)
    {
        for (var lighter = 1; lighter < modes.Count; lighter++)
        {
            for (var heavier = 0; heavier < lighter; heavier++)
            {
                if (modes[heavier].Mixture.Overlaps(modes[lighter].Mixture, Ellipse.Sigmas))
                    return (heavier, lighter);
            }
        }

        return null;
    }

    private Reason WhyAmbiguous(Mode first, Mode second)
    {
        var areAcross = _footprint.AsideM(first.Mixture.Mean) * _footprint.AsideM(second.Mixture.Mean) < 0;
        return !ShareSidebands(first.Source, second.Source) ? Reasons.EitherSideband
            : areAcross && _footprint.IsStraight ? Reasons.Mirror
            : Reasons.SeveralPlaces;
    }

    private bool IsSharp(LocalCandidate place)
    {
        var distanceM = (place.Position - _footprint.Centre).Length;
        return place.Ellipse95.SemiMajorM < 2 * Locator.FurthestM
            && place.Ellipse95.SemiMinorM < Math.Max(WidestShare * distanceM, WidestRadii * _footprint.RadiusM);
    }

    /// <param name="Source">The hypothesis that gave most of its mass.</param>
    private sealed record Mode(Marginal Source, GaussianMixture Mixture);
}
