namespace PiLocator.Simulation.Beacons;

/// <summary>How beacon and receiver drift against each other, as one-sigma figures.</summary>
internal sealed record Oscillator(double SlopeHzPerS, double WalkHzPerRootS, double WarmUpHz = 0)
{
    private const double WarmUpS = 300;

    /// <summary>A warm radio, and a beacon in the shade.</summary>
    public static Oscillator Steady { get; } = new(0.01, 0.05);

    public static Oscillator Tcxo { get; } = new(0.03, 0.1, 40);

    /// <summary>A cheap dongle just plugged in: about 2 ppm.</summary>
    public static Oscillator Crystal { get; } = new(0.2, 0.4, 900);

    /// <summary>One drift, in hertz, to be asked at rising times.</summary>
    public Func<double, double> Draw(Dice dice)
    {
        var (slope, warmUp, walk, lastS) = (dice.Normal(SlopeHzPerS), dice.Normal(WarmUpHz), 0.0, 0.0);
        return seconds =>
        {
            walk += dice.Normal(WalkHzPerRootS * Math.Sqrt(seconds - lastS));
            lastS = seconds;
            return slope * seconds + walk + warmUp * (1 - Math.Exp(-seconds / WarmUpS));
        };
    }
}
