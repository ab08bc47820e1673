using PiLocator.Core.Location.Search;

namespace PiLocator.Core.Location;

/// <summary>A solution, and the seconds that were added to the pings' times to reach it; null if no offset stood out.</summary>
internal sealed record Alignment(Solution Solution, double? OffsetS);

/// <summary>Solves a hunt whose pings' clock may be far off, by matching the Doppler curve to the track.</summary>
internal static class StartFinder
{
    // Log odds by which an offset must beat no beacon, the stated time, and every other offset: it was picked from many.
    private const double ClearLogOdds = 15;

    // Recordings mostly lie within their tracks. An offset that leaves more than this share of the pings off the track has also
    // picked the pings that suit it, as another hunt's need, and must be twice as clear.
    private const double UsualShareOffTrack = 0.05;

    // The search is good to the first of these; the second leaves the clock to the pings alone.
    private const double RoughS = 2, UnknownS = 5;

    // A computer that is offline keeps its clock to within a few minutes.
    private const double PingClockReachS = 300;

    /// <summary>For a recording. Its start, if it has one, stands unless another fits clearly better.</summary>
    /// <param name="logged">The pings count from the stated start or, without one, from any time at all.</param>
    public static Alignment Find(Observations logged, bool isStated, LocateOptions options) =>
        Find(logged, isStated, options, new(double.PositiveInfinity, Reasons.NoStart, Reasons.SeveralStarts));

    /// <summary>For a ping log, whose computer's clock may be a few minutes out.</summary>
    public static Alignment CheckClock(Observations logged, LocateOptions options) =>
        Find(logged, isStated: true, options, new(PingClockReachS, Reasons.OtherClock, Reasons.OtherClock));

    private static Alignment Find(Observations logged, bool isStated, LocateOptions options, Scope scope)
    {
        if (logged.Pings.Count <= Excerpt.MostRecords)
            return Align(logged, isStated, options, scope);

        var found = Align(logged with { Pings = Locator.WithinRoom([logged], options)[0].Pings }, isStated, options, scope);
        return found with { Solution = Excerpt.Noted(found.Solution, logged.Pings.Count) };
    }

    private static Alignment Align(Observations logged, bool isStated, LocateOptions options, Scope scope)
    {
        var robust = options with { Method = LocateMethod.Robust };
        var stated = isStated ? Locator.Locate([logged], robust) : null;
        var offsetsS = TimeOffsetSearch.Offsets(logged, robust, scope.ReachS);
        if (stated is { Answer.Candidates.Count: > 0 } && offsetsS is [var likeliestS, ..] && Math.Abs(likeliestS) < 2 * RoughS)
            offsetsS.Clear();

        var trials = offsetsS.Select(offsetS => Try(logged, offsetS, robust))
            .OrderByDescending(trial => trial.Solution.LogOdds).ToArray();
        var isClear = trials is [var first, ..] && IsClear(first.Solution, Math.Max(stated?.LogOdds ?? 0, 0));
        if (stated is not null && !isClear)
            return new(options.Method == LocateMethod.Robust ? stated : Locator.Locate([logged], options), 0);

        if (!isClear || trials is not [{ Solution.Answer.Candidates.Count: > 0, OffsetS: { } foundS } best, ..]
            || trials.Any(other => IsRival(other, best)))
            return new(Refusal(logged, trials, options, isClear ? scope.IfSeveral : scope.IfNone), null);
        return new(Locator.Locate([logged.Later(foundS)], options with { ClockSigmaS = UnknownS }), foundS);
    }

    private static bool IsClear(Solution trial, double logOddsToBeat)
    {
        var isWithinTrack = trial.Pings.Count(ping => ping.HeardAt is null) <= UsualShareOffTrack * trial.Pings.Count;
        return trial.LogOdds > logOddsToBeat + (isWithinTrack ? 1 : 2) * ClearLogOdds;
    }

    private static bool IsRival(Alignment other, Alignment best) =>
        other.Solution.LogOdds > best.Solution.LogOdds - ClearLogOdds && other.OffsetS - best.OffsetS is < -RoughS or > RoughS;

    private static Alignment Try(Observations logged, double offsetS, LocateOptions options)
    {
        var solution = Locator.Locate([logged.Later(offsetS)], options with { ClockSigmaS = RoughS, Thin = true });
        return new(solution, solution.Receivers is [{ } receiver] ? offsetS - receiver.ClockErrorS : offsetS);
    }

    private static Solution Refusal(Observations logged, Alignment[] trials, LocateOptions options, Reason otherwise)
    {
        var reason = logged.Pings.Count == 0 ? Reasons.NoPings
            : logged.Pings.Count < Leg.FewestPings ? Reasons.TooFew
            : trials is [{ Solution: { LogOdds: > 0, Answer: { Status: AnswerStatus.None, Reason: { } own } } }, ..] ? own
            : otherwise;
        return new(Answer.None(reason, options.CarrierHz),
            [.. logged.Pings.Select(ping => new FittedPing(ping, false, null, null, null))]);
    }

    /// <summary>How far from the stated times to look, and what to say if no offset fits, or several do.</summary>
    private sealed record Scope(double ReachS, Reason IfNone, Reason IfSeveral);
}
