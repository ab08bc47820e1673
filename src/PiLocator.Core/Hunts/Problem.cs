using PiLocator.Core.Location;

namespace PiLocator.Core.Hunts;

/// <summary>A copy of what a hunt knows, to be solved on any thread while the hunt goes on.</summary>
internal sealed record Problem(HuntHeader Hunt, Observations Observations, LocateOptions Options, Solution? Previous)
{
    /// <summary>
    /// A ping comes about once a second, and a pilot can wait a few for a new answer; longer once it is good enough.
    /// </summary>
    private const double ShortestRestS = 1, LongestRestS = 5, LongestRestWhenFoundS = 10;

    /// <summary>Within those bounds, solving takes under 2% of a core.</summary>
    private const double RestsPerCost = 60;

    /// <summary>The beacons of a list are solved in turn, with 5% of a core for them all.</summary>
    private const double RestsPerCostOfMany = 20;

    /// <summary>Which of a list's transmitters it is; null in a hunt for one beacon.</summary>
    public int? BeaconId { get; init; }

    /// <summary>
    /// A fault of the solver's must not end the hunt: the journal goes on, and the next ping brings a fresh try.
    /// </summary>
    public Findings Solve()
    {
        try
        {
            return new(Hunt, Locator.Locate([Observations], Options, Previous)) { Options = Options, BeaconId = BeaconId };
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            var reason = Reasons.SolverFailed(fault.Message);
            return new(Hunt, new(Answer.None(reason, Hunt.CarrierHz), [])) { Fault = fault, BeaconId = BeaconId };
        }
    }

    /// <summary>
    /// How long to wait before the next solve: a second, or longer where solving would take much of the processor.
    /// </summary>
    public static TimeSpan RestAfter(TimeSpan cost, Answer answer, bool isOneOfMany = false)
    {
        var costS = cost.TotalSeconds;
        var wantedS = isOneOfMany ? RestsPerCostOfMany * costS : Math.Max(RestsPerCost * costS, ShortestRestS);
        var longestS = answer.IsGoodEnough && !isOneOfMany ? LongestRestWhenFoundS : LongestRestS;
        return TimeSpan.FromSeconds(Math.Max(Math.Min(wantedS, longestS), costS));
    }
}

/// <summary>What one solve found.</summary>
internal sealed class Findings(HuntHeader hunt, Solution solution)
{
    private readonly Lazy<VarianceMap?> _heatMap = new(() => VarianceMap.Of(solution));

    public HuntHeader Hunt => hunt;

    /// <inheritdoc cref="Problem.BeaconId"/>
    public int? BeaconId { get; init; }

    /// <summary>Those with which it was found.</summary>
    public LocateOptions? Options { get; init; }

    public Solution Solution => solution;

    /// <summary>What the solver threw, if it failed.</summary>
    public Exception? Fault { get; init; }

    /// <summary>Null without a candidate. It is worked out when a display first asks.</summary>
    public VarianceMap? HeatMap => _heatMap.Value;
}
