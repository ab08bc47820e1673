namespace PiLocator.Core.Location.Robust;

/// <summary>Fits a hypothesis again with what it took for settled, though the data hardly settles it, decided otherwise.</summary>
/// <remarks>
/// A fit keeps only the likeliest noise levels and the likeliest set of true pings. The next likeliest may be nearly as
/// probable, and yet lie far outside its ellipse.
/// </remarks>
internal sealed class SecondThoughts(Leg[] legs, PlacePrior prior, LocateOptions options)
{
    // A random walk this many times the fitted one stands for the upper tail of its level.
    private const double Restless = 4;

    // Squared sigmas by which a fit must move without a ping, for that ping to be doubted.
    private const double LeastSway = 0.5;

    // Once the evidence has fallen this far, as a log, barring more pings is of no use.
    private const double Hopeless = 8;

    private const int MostBarred = 3;

    public IEnumerable<Hypothesis> About(Hypothesis best) =>
        WithoutSwayingPings(best).Append(WithRestlessPitch(best)).Where(other => double.IsFinite(other.LogEvidence));

    // A drift that happens to look like Doppler shift is taken up by the place, and what is left of it seems calm.
    private Hypothesis WithRestlessPitch(Hypothesis best) =>
        new(legs, prior, options, best.ToLead() with { LeastWalks = Array.ConvertAll(best.Walks, walk => Restless * walk) });

    // False pings that agree vouch for each other: the second stands out only once the first is gone.
    private IEnumerable<Hypothesis> WithoutSwayingPings(Hypothesis best)
    {
        var (last, barred) = (best, Array.Empty<Pillar>());
        while (barred.Length < MostBarred && last.LogEvidence > best.LogEvidence - Hopeless
            && last.Pillars(least: 0).MaxBy(pillar => pillar.Sway) is { Sway: > LeastSway } pillar)
        {
            barred = [.. barred, pillar];
            yield return last = new(legs, prior, options, last.ToLead() with { Barred = barred });
        }
    }
}
