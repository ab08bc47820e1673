using PiLocator.Core.Location;
using PiLocator.Core.Signals;
using PiLocator.Core.Tracks;

namespace PiLocator.Core.Hunts;

/// <summary>A log, and what to call it in a message.</summary>
internal sealed record Named<T>(string Name, T Content);

/// <summary>A recording's samples, which are read once.</summary>
/// <param name="Start">The time of the first; null where it is not known.</param>
internal sealed record Samples(SignalFormat Format, IEnumerable<ReadOnlyMemory<float>> Blocks, DateTime? Start);

/// <summary>What was heard in a recording, beside its track.</summary>
/// <param name="Start">As stated, or else the track's. The pings count from it.</param>
internal sealed record HeardRecording(
    Named<IReadOnlyList<GpsFix>> Track, string Name, DateTime Start, DateTime End, bool IsStated, IReadOnlyList<Ping> Pings,
    DetectorStatus Status);

/// <summary>A hunt that was solved after the event.</summary>
/// <param name="Vehicles">What each logged, with the pings at their stated times.</param>
internal sealed record SolvedLogs(Solution Solution, IReadOnlyList<Observations> Vehicles)
{
    /// <summary>Seconds that were added to the stated times; null where none were stated, or no offset stood out.</summary>
    public double? OffsetS { get; init; } = 0;

    /// <summary>The time of a recording's first sample, as stated or as found.</summary>
    public DateTime? Start { get; init; }

    /// <summary>What was heard in a recording.</summary>
    public DetectorStatus? Heard { get; init; }

    /// <summary>The solver's warnings, but for those about the track, which a track's reader gives too.</summary>
    public IEnumerable<Warning> WarningsOfPings =>
        Solution.Warnings.Where(warning => warning is not (Warning.GpsStep or Warning.GpsLeap or Warning.GpsUnsteady));

    /// <summary>With the faults that the track's reader named. A solve cannot find those whose fixes are gone.</summary>
    public SolvedLogs With(IEnumerable<Warning> gpsFaults) =>
        this with { Solution = Solution with { Warnings = [.. gpsFaults, .. WarningsOfPings] } };
}

/// <summary>From what was logged to an answer: for <c>locate</c>, the phone app, past hunts and the library alike.</summary>
internal static class Logs
{
    /// <summary>From a track and a ping log, whose computer's clock may be a few minutes out.</summary>
    /// <exception cref="InputException">The two do not overlap in time.</exception>
    public static SolvedLogs Locate(Named<IReadOnlyList<GpsFix>> track, Named<IReadOnlyList<Ping>> log, HuntSettings settings)
    {
        var pings = log.Content;
        if (pings.Count > 0)
        {
            track = track with { Content = WeekRollover.Near(track.Content, pings[0].Time) };
            if (!Overlaps(track.Content, pings[0].Time, pings[^1].Time))
                throw Apart(track, log.Name, pings[0].Time, pings[^1].Time, "check that both are in UTC");
        }

        var logged = new Observations(track.Content, pings);
        if (settings.Locate.Method == LocateMethod.Paper)
            return Locate([logged], settings);

        var (solution, offsetS) = StartFinder.CheckClock(logged, settings.Locate);
        return new(solution, [logged]) { OffsetS = offsetS };
    }

    /// <summary>
    /// From a track and a recording. Its start is found from its Doppler curve, where it is wrong or not stated.
    /// </summary>
    /// <exception cref="InputException">The stated start is off the track, and the beeps show no other.</exception>
    public static SolvedLogs Locate(Named<IReadOnlyList<GpsFix>> track, Named<Samples> recording, HuntSettings settings) =>
        Locate(Hear(track, recording, settings), settings);

    /// <summary>The same, for a recording that has been heard.</summary>
    public static SolvedLogs Locate(HeardRecording heard, HuntSettings settings)
    {
        var (track, name, start, end, isStated, pings, status) = heard;
        var overlaps = Overlaps(track.Content, start, end);
        var logged = new Observations(track.Content, pings);
        var (solution, offsetS) = StartFinder.Find(logged, isStated && overlaps, settings.Locate);
        if (offsetS is null && isStated && !overlaps)
            throw Apart(track, name, start, end, "check its start, since the beeps do not show where it belongs");

        return new(solution with { Answer = solution.Answer.Given(status) with { HeardHz = status.HeardHz } }, [logged])
        {
            OffsetS = isStated ? offsetS : null,
            Start = offsetS is { } foundS ? start.AddSeconds(foundS) : null,
            Heard = status,
        };
    }

    public static HeardRecording Hear(Named<IReadOnlyList<GpsFix>> track, Named<Samples> recording, HuntSettings settings)
    {
        var (format, blocks, stated) = recording.Content;
        var start = stated ?? track.Content[0].Time;
        track = track with { Content = WeekRollover.Near(track.Content, start) };

        var floats = 0L;
        var hearing = Hearing.Of(format, Counted(), settings.Detect.Reconciled(), track.Content, stated);
        var end = start.AddSeconds(floats / format.FloatsPerSample / format.RateHz);
        Ping[] pings = [.. hearing.Beeps.Select(beep => beep.ToPing(start))];
        return new(track, recording.Name, start, end, stated is not null, pings, hearing.Status);

        IEnumerable<ReadOnlyMemory<float>> Counted()
        {
            foreach (var block in blocks)
            {
                floats += block.Length;
                yield return block;
            }
        }
    }

    /// <summary>From vehicles whose pings are on GPS time, as a station's are. Every ping is used.</summary>
    public static SolvedLogs Locate(IReadOnlyList<Observations> vehicles, HuntSettings settings) =>
        new(Locator.Locate(vehicles, settings.Locate), vehicles);

    /// <summary>A past hunt as the hunter last saw it. It is solved as a live one is, so in bounded time and memory.</summary>
    /// <param name="station">
    /// For a journal that has no settings of its own. The method and the sideband hold for every hunt; what is known of a
    /// place is about today's alone.
    /// </param>
    public static Snapshot Review(IJournal journal, HuntSettings? station = null)
    {
        var lasting = new LocateOptions { Method = station?.Locate.Method ?? default, Sideband = station?.Locate.Sideband };
        var hunt = Hunt.Replay(journal, new() { Locate = lasting }, record: _ => { });
        while (hunt.NextProblem() is { } problem)
            hunt.Accept(problem.Solve());
        var snapshot = hunt.Describe(hunt.End) with { Paused = false };
        var losses = journal.Warnings.Select(loss => new Warning.Message(loss));
        return snapshot with { Warnings = [.. losses, .. snapshot.Warnings] };
    }

    /// <summary>One vehicle's logs as a display shows them.</summary>
    public static Snapshot Review(SolvedLogs solved, string name, HuntSettings settings)
    {
        var logged = solved.Vehicles[0];
        var hunt = new Hunt(new(logged.Fixes[0].Time, settings.CarrierHz) { Name = name }, settings, record: _ => { });
        foreach (var fix in logged.Fixes)
            hunt.Add(fix);
        hunt.Accept(new(hunt.Header, solved.Solution));
        return hunt.Describe(hunt.End) with { PingsReceived = logged.Pings.Count };
    }

    private static bool Overlaps(IReadOnlyList<GpsFix> fixes, DateTime from, DateTime to) =>
        from <= fixes[^1].Time && to >= fixes[0].Time;

    private static InputException Apart(
        Named<IReadOnlyList<GpsFix>> track, string name, DateTime from, DateTime to, string advice) =>
        new($"{track.Name} {Span(track.Content[0].Time, track.Content[^1].Time)} and {name} {Span(from, to)} "
            + $"do not overlap in time; {advice}");

    private static string Span(DateTime from, DateTime to) => $"({from:s}Z to {to:s}Z)";
}
