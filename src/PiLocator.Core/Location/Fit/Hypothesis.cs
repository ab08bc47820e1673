using PiLocator.Core.Estimation;
using PiLocator.Core.Geodesy;
using PiLocator.Core.Location.Model;
using PiLocator.Core.Location.Search;

namespace PiLocator.Core.Location.Fit;

/// <summary>One explanation of all the pings, fitted round by round, with the evidence to weigh it against others.</summary>
/// <remarks>The levels, the parameters and the pings' weights each depend on the others, so they take turns.</remarks>
internal sealed class Hypothesis
{
    // Nearly every fit settles in five rounds; the first two do not count, since they start the weights afresh.
    private const int LeastRounds = 3, MostRounds = 8;

    // By round: the strides of the levels' logarithms, in each sweep.
    private static readonly double[][] Strides = [[1, 0.7], [0.6], [0.3]];

    // It has settled when a round changes the log evidence by less than this, or by less than the second for each ping.
    private const double SettledChange = 0.25, SettledChangePerPing = 5e-4;

    // Three receivers in ten are on the lower sideband.
    private static readonly double LogUpperShare = Math.Log(0.7), LogLowerShare = Math.Log(0.3);

    private readonly Solve _solve;
    private int _rounds;

    /// <summary>That the pitch owes nothing to this track.</summary>
    /// <param name="logOdds">Its prior, against one beacon at rest.</param>
    public Hypothesis(Solve solve, Drift drift, double logOdds = 0)
    {
        _solve = solve;
        LogPrior = logOdds;
        Legs = Array.ConvertAll(solve.Legs, work => new LegFit(solve, work, null, drift));
        Levels = [.. Legs.SelectMany(leg => leg.NoiseLevels)];
    }

    /// <summary>That a beacon lies near a guess, or has come there.</summary>
    /// <param name="logOdds">Its prior, against one beacon at rest on the stated carrier.</param>
    public Hypothesis(Solve solve, BeaconPath path, InitialGuess guess, double logOdds = 0)
    {
        _solve = solve;
        LogPrior = logOdds;
        Path = path;
        Guess = guess;
        List<double> parameters = [.. guess.Place, .. new double[path.Count - PlacePrior.Size]];
        Legs = new LegFit[solve.Legs.Length];
        foreach (var (i, work) in solve.Legs.Index())
        {
            var clock = new ClockModel(work.TimesS, work.Leg.Pitches.Breaks, solve.Options.ClockSigmaS);
            var hzPerMps = (int)guess.Sidebands[i] * guess.CarrierRatio * solve.Options.HzPerMps;
            Legs[i] = new(solve, work, new(work, path, clock, hzPerMps, parameters.Count), Drift.Warming);
            parameters.AddRange(clock.Start(guess.Clocks[i]));
            if (solve.Options.Sideband is null)
                LogPrior += guess.Sidebands[i] == Sideband.Upper ? LogUpperShare : LogLowerShare;
        }

        Parameters = [.. parameters];
        Levels = [.. path.Levels, .. Legs.SelectMany(leg => leg.NoiseLevels.Concat(leg.Shifts!.Clock.Levels))];
    }

    /// <summary>Null where there is no beacon.</summary>
    public BeaconPath? Path { get; }

    /// <summary>The guess that the parameters now amount to.</summary>
    public InitialGuess? Guess { get; private set; }

    public LegFit[] Legs { get; }

    public Level[] Levels { get; }

    public double[] Parameters { get; private set; } = [];

    /// <summary>Of this kind of explanation, and of its sidebands.</summary>
    public double LogPrior { get; }

    /// <summary>The log of its prior times the density of these pings, with everything summed over but the levels.</summary>
    public double LogEvidence { get; private set; } = double.NegativeInfinity;

    /// <summary>By how much the last round raised it.</summary>
    public double LastRise { get; private set; }

    public bool IsSettled => _rounds >= MostRounds
        || (_rounds >= LeastRounds && !(Math.Abs(LastRise) > Math.Max(SettledChange, SettledChangePerPing * _solve.PingCount)));

    public Vec3 Place => _solve.Prior.Place(Parameters);

    /// <summary>How far a ping was sent, at most, from where the last one was.</summary>
    public double TravelM => Path!.TravelM(Parameters);

    public bool Moves => Path is MovingPath;

    /// <summary>That of the leg in the deepest shadow.</summary>
    public Shadowing Shadowing => Legs.Select(leg => leg.Shadowing).MaxBy(shadowing => shadowing.Temperature);

    public double DirectCount => Legs.Sum(leg => leg.DirectCount);

    /// <summary>The parameters' posterior, as of the last round.</summary>
    public LinearPosterior? Posterior { get; private set; }

    /// <summary>One more round.</summary>
    public void Improve()
    {
        Linearise();

        // Weights can only refine a fit that is near, so a new fit takes its weights from the misfits' likeliest run, twice.
        if (_rounds == 0 || (_rounds == 1 && Path is not null))
            Array.ForEach(Legs, leg => leg.Associate(isFirst: _rounds == 0));
        Level.Tune(Levels, () => Fit(forLevels: true).LogLikelihood, Strides[Math.Min(_rounds, Strides.Length - 1)]);
        if (Path is not null)
        {
            Parameters = new HypothesisResiduals(_solve, this, dispersion: 1).Minimise().Parameters;
            Guess = Guess! with
            {
                Place = Parameters[..PlacePrior.Size],
                Clocks = Array.ConvertAll(Legs, leg => leg.Shifts!.ClockIn(0, Parameters)),
            };
            Linearise();
        }

        // The evidence is that of the weights going in, so it is taken from a second pass.
        Reweigh();
        var logEvidence = Reweigh();
        LastRise = logEvidence - LogEvidence;
        LogEvidence = double.IsFinite(logEvidence) ? logEvidence : double.NegativeInfinity;
        _rounds++;
    }

    /// <summary>The same with another path. It keeps this fit's place, clocks, levels and weights until its first round.</summary>
    public Hypothesis With(BeaconPath path, double logOdds)
    {
        var derived = new Hypothesis(_solve, path, Guess!, logOdds);
        foreach (var (leg, own) in derived.Legs.Zip(Legs))
        {
            leg.StartFrom(own);
            own.Shifts!.ClockPart(Parameters).CopyTo(leg.Shifts!.ClockPart(derived.Parameters));
            foreach (var (level, settled) in leg.Shifts.Clock.Levels.Zip(own.Shifts.Clock.Levels))
                level.Log = settled.Log;
        }

        return derived;
    }

    /// <summary>Tunes the path's own levels, with no new fit, and returns the log likelihood, as a cheap hint.</summary>
    public double TunePath()
    {
        Linearise();
        Level.Tune(Path!.Levels, () => Fit(forLevels: false).LogLikelihood, 1, 1);
        return Fit(forLevels: false).LogLikelihood;
    }

    /// <summary>Takes the legs' workspaces over. The fits below are linear about the parameters as they then stand.</summary>
    public void Linearise()
    {
        foreach (var leg in Legs)
            leg.Linearise(Parameters);
    }

    /// <summary>The normal fit at the levels and weights as they stand.</summary>
    /// <inheritdoc cref="LegFit.AddProducts" path="/param[@name='forLevels']"/>
    public (LinearPosterior Posterior, double LogLikelihood) Fit(bool forLevels)
    {
        var products = new double[(Parameters.Length + 1) * (Parameters.Length + 1)];
        var logFactor = 0.0;
        foreach (var leg in Legs)
            logFactor += leg.AddProducts(products, Parameters.Length, forLevels);
        var posterior = new LinearPosterior(products, Parameters, PriorSigmas());
        return (posterior, logFactor + posterior.LogEvidence);
    }

    public double[] PriorSigmas()
    {
        var sigmas = new double[Parameters.Length];
        Path?.PriorSigmas(sigmas);
        foreach (var leg in Legs)
            leg.Shifts?.Clock.PriorSigmas(leg.Shifts.ClockPart(sigmas));
        return sigmas;
    }

    // Returns the evidence by expectation propagation: the normal fit's, with each ping's true density in place of its own.
    private double Reweigh()
    {
        var (posterior, logLikelihood) = Fit(forLevels: false);
        Posterior = posterior;
        var step = posterior.Step();
        var sigmaSteps = new double[Parameters.Length][];
        for (var i = 0; i < sigmaSteps.Length; i++)
        {
            var sigmas = new double[Parameters.Length];
            sigmas[i] = 1;
            sigmaSteps[i] = posterior.ToParameters(sigmas);
        }

        return LogPrior + Levels.Sum(level => level.LogPrior) + logLikelihood + Legs.Sum(leg => leg.Reweigh(step, sigmaSteps));
    }
}
