namespace PiLocator.Core.Location.Robust;

/// <summary>A place worth a full fit.</summary>
/// <param name="Numbers">The place, as the prior's numbers.</param>
/// <param name="Signs">Each leg's sideband: 1 or -1; 0 where the pitch is taken to owe nothing to motion.</param>
/// <param name="ClocksS">Each leg's clock error.</param>
/// <param name="Scale">The size of the shifts, over what the stated carrier gives.</param>
/// <param name="Cost">Roughly the negative log likelihood.</param>
internal sealed record Lead(double[] Numbers, int[] Signs, double[] ClocksS, double Scale = 1, double Cost = 0)
{
    public double Depth => Numbers[2];

    /// <summary>Pings to leave out until the fit has settled without them.</summary>
    public IReadOnlyList<Pillar> Shunned { get; init; } = [];

    /// <summary>Pings to take for false, however well they come to fit.</summary>
    public IReadOnlyList<Pillar> Barred { get; init; } = [];

    /// <summary>For each leg, the least random walk to allow for, in hertz per root second.</summary>
    public double[]? LeastWalks { get; init; }
}

/// <summary>A ping on which a fit rests heavily.</summary>
/// <param name="Leverage">From 0 to 1: how far the fitted place bends to follow it.</param>
/// <param name="Misfit">How far it lies from the fitted curve, in its sigmas.</param>
internal sealed record Pillar(int Leg, int Ping, double Leverage, double Misfit)
{
    /// <summary>How far the fit would move without it, in squared sigmas: Cook's distance times the parameters' number.</summary>
    public double Sway => Leverage * Misfit * Misfit / ((1 - Leverage) * (1 - Leverage));

    public static int[] PingsOf(IEnumerable<Pillar> pillars, int leg) =>
        [.. pillars.Where(pillar => pillar.Leg == leg).Select(pillar => pillar.Ping)];
}
