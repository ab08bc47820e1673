using PiLocator.Core.Estimation;

namespace PiLocator.Core.Location.Fit;

/// <summary>Fits several hypotheses side by side, and spends no more rounds on those that cannot win.</summary>
internal static class Contest
{
    // A hypothesis is given up when this far behind in log evidence, even if its last rise came so many times again.
    private const double HopelessLag = 20, MoreRises = 2;

    // The first round's rise is unknown: this much for each ping is allowed.
    private const double FirstRisePerPing = 0.3;

    // Two fits are one if the worse lies within so many sigmas of the better in every number of the place.
    private const double SameSigmas = 0.5;

    /// <summary>The distinct hypotheses that are left when all have settled, best first.</summary>
    /// <param name="toBeat">The log evidence of some other explanation.</param>
    public static List<Hypothesis> Settle(Solve solve, IEnumerable<Hypothesis> entrants, double toBeat = double.NegativeInfinity)
    {
        var running = entrants.ToList();
        while (running.Exists(hypothesis => !hypothesis.IsSettled))
        {
            foreach (var hypothesis in running.Where(hypothesis => !hypothesis.IsSettled))
                hypothesis.Improve();

            running.Sort((a, b) => b.LogEvidence.CompareTo(a.LogEvidence));
            var best = Math.Max(running[0].LogEvidence, toBeat);
            var hopelessLag = HopelessLag * running[0].Shadowing.Temperature;
            var kept = new List<Hypothesis>();
            foreach (var hypothesis in running)
            {
                var rise = double.IsFinite(hypothesis.LastRise) ? hypothesis.LastRise : FirstRisePerPing * solve.PingCount;
                var hope = hypothesis.LogEvidence + (hypothesis.IsSettled ? 0 : MoreRises * Math.Max(rise, 0));
                if (hope > best - hopelessLag && !kept.Exists(better => AreOne(better, hypothesis)))
                    kept.Add(hypothesis);
            }

            running = kept;
        }

        return running;
    }

    private static bool AreOne(Hypothesis better, Hypothesis worse)
    {
        if (better.Guess is not { } guess || worse.Guess is not { } other || !guess.Sidebands.SequenceEqual(other.Sidebands))
            return false;

        // Explanations of different kinds stay apart, even where they end at one place.
        if (better.LogPrior != worse.LogPrior)
            return false;

        return guess.Place.Index().All(number =>
        {
            var slopes = new double[better.Parameters.Length];
            slopes[number.Index] = 1;
            var sigma = Math.Sqrt(Vectors.SumOfSquares(better.Posterior!.PerSigma(slopes)));
            return Math.Abs(other.Place[number.Index] - number.Item) < SameSigmas * sigma;
        });
    }
}
