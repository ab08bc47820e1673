using PiLocator.Core.Location;
using PiLocator.Core.Signals;
using PiLocator.Core.Signals.Collars;
using PiLocator.Core.Tracks;

namespace PiLocator.Core.Hunts.Beacons;

/// <summary>A hunt with a list that was solved after the event.</summary>
/// <param name="Common">The tracks, the times and the warnings, which are the same for all.</param>
internal sealed record SolvedList(BeaconTable Table, SolvedLogs Common);

/// <summary>
/// From what was logged to an answer for each beacon of a list. The clock, the sideband and the receiver's drift are common to
/// all, so they are found once, from the leaders: those that were heard best.
/// </summary>
internal static class ListLogs
{
    /// <summary>So many set the clock: enough for a median to outvote one that moves.</summary>
    private const int MostLeaders = 5, LeastLeaders = 3;

    /// <summary>The clock is never taken to be known better than a beep's time is.</summary>
    private const double LeastClockSigmaS = 0.02;

    /// <summary>The recording is read once.</summary>
    public static SolvedList Locate(Named<IReadOnlyList<GpsFix>> track, Named<Samples> recording, HuntSettings settings)
    {
        var format = recording.Content.Format;
        var heard = Logs.Hear(track, recording, settings);
        var pings = Numbered(heard.Pings, settings.Detect.Beacons!);
        var inBand = settings.Detect.Beacons!.HeardIn(format);
        var senders = Sender.AllOf(new(heard.Track.Content, pings));
        var common = Align(senders, settings, (logged, known) => Logs.Locate(heard with { Pings = logged.Pings }, known));
        var laterS = ((common.Start ?? recording.Content.Start) - heard.Start)?.TotalSeconds;
        if (IsMirrored(senders, common, laterS, settings.Locate))
        {
            var mirrored = pings.ConvertAll(ping => ping with { FrequencyHz = 2 * format.CenterHz - ping.FrequencyHz });
            senders = Sender.AllOf(new(heard.Track.Content, mirrored));
            settings = settings with { Locate = settings.Locate with { Sideband = Sideband.Upper } };
            Warning[] warnings = [new Warning.BandMirrored(), .. common.Solution.Warnings];
            common = common with { Solution = common.Solution with { Warnings = warnings } };
        }

        return Solve(senders, common, laterS, settings, inBand);
    }

    /// <param name="log">Each ping with its transmitter and its radio frequency.</param>
    public static SolvedList Locate(Named<IReadOnlyList<GpsFix>> track, Named<IReadOnlyList<Ping>> log, HuntSettings settings)
    {
        var senders = Sender.AllOf(new(track.Content, log.Content));
        var common = Align(senders, settings, (logged, known) => Logs.Locate(track, log with { Content = logged.Pings }, known));
        var laterS = common.OffsetS ?? 0;

        // A log does not say about which frequency it was mirrored.
        return IsMirrored(senders, common, laterS, settings.Locate)
            ? throw new InputException($"{log.Name} is of a mirrored band, as with I and Q swapped, so its beacons cannot be "
                + "named; give the recording itself")
            : Solve(senders, common, laterS, settings, settings.Detect.Beacons!.All);
    }

    /// <summary>From vehicles whose pings are on GPS time. What several heard under one name is pooled.</summary>
    public static SolvedList Locate(IReadOnlyList<Observations> vehicles, HuntSettings settings)
    {
        var named = vehicles.Select(Sender.AllOf).Select(senders => (Senders: senders, Names: Name(senders, settings))).ToArray();
        var beacons =
            named.SelectMany(each => each.Senders.Zip(each.Names.Labels, (sender, label) => (Sender: sender, Label: label)))
            .GroupBy(each => (object?)each.Label.Beacon ?? each.Sender)
            .Select(same => (
                same.MaxBy(each => each.Sender.Heard.Pings).Sender.Heard,
                Label: same.MinBy(each => each.Label.Probability).Label,
                Solution: Locator.Locate(
                    [.. same.Select(each => each.Sender.Logged)], same.First().Sender.Options(settings.Locate))))
            .ToArray();

        // Each vehicle has its own receiver. Names that any one of them may have shifted put the whole table in doubt.
        var telling = named.Select(each => each.Names)
            .MaxBy(names => (names.RivalErrorHz is not null, names.ReceiverErrorHz is not null))!;
        var table = BeaconTable.Of(
            settings,
            [.. beacons.Select(beacon => (beacon.Heard, beacon.Solution.Answer))],
            telling with { Labels = [.. beacons.Select(beacon => beacon.Label)] },
            settings.Detect.Beacons!.Covered);
        var best = beacons.Select(beacon => beacon.Solution).MaxBy(solution => solution.Answer.PingsUsed);
        return new(table, new(best ?? new(Answer.None(Reasons.NoPings, settings.CarrierHz), []), vehicles));
    }

    /// <summary>A detector's pings under the numbers that a hunt would give them, in order of time.</summary>
    public static List<Ping> Numbered(IEnumerable<Ping> pings, BeaconList list)
    {
        var numbering = new Numbering();
        return [.. pings.Select(ping => numbering.Renumber(ping, list)).Where(numbering.Note).OrderBy(ping => ping.Time)];
    }

    /// <summary>What was heard of each, with no track to solve it by.</summary>
    public static BeaconTable Describe(IReadOnlyList<Ping> pings, HuntSettings settings, IReadOnlyList<ListedBeacon> inBand) =>
        BeaconTable.Of(
            settings,
            [.. Sender.AllOf(new([], pings)).Select(sender => (sender.Heard, Answer.None(Reasons.NoTrack, sender.ZeroHz)))],
            inBand);

    private static Labelling Name(Sender[] senders, HuntSettings settings) =>
        BeaconTable.Name(settings, senders.Select(sender => sender.Heard));

    private static IEnumerable<Sender> Leaders(Sender[] senders) =>
        senders.OrderByDescending(sender => sender.Information).Take(MostLeaders);

    /// <summary>
    /// With I and Q swapped, each would get the name of the one opposite. So would each of a sound band that is turned over in
    /// error, so one leader's word is not enough: most of those that show a sideband must agree.
    /// </summary>
    private static bool IsMirrored(Sender[] senders, SolvedLogs common, double? laterS, LocateOptions known)
    {
        if (known.Sideband is { } stated)
            return stated == Sideband.Lower;
        if (laterS is not { } seconds || common.Solution.Receivers is not [{ Sideband: Sideband.Lower }])
            return false;

        var shown = Leaders(senders)
            .Select(sender => Locator.Locate([sender.Logged.Later(seconds)], known with { CarrierHz = sender.ZeroHz }))
            .Where(solution => solution.Answer.Candidates.Count > 0 && solution.Answer.Reason != Reasons.EitherSideband)
            .ToArray();
        return 2 * shown.Count(solution => solution.Receivers is [{ Sideband: Sideband.Lower }]) > shown.Length;
    }

    /// <summary>The first of the leaders that has a fix when it is solved as a lone beacon is; else the best of them.</summary>
    private static SolvedLogs Align(Sender[] senders, HuntSettings settings, Func<Observations, HuntSettings, SolvedLogs> solve)
    {
        SolvedLogs? first = null;
        InputException? apart = null;
        foreach (var sender in Leaders(senders))
        {
            try
            {
                var solved = solve(sender.Logged, settings with { Locate = settings.Locate with { CarrierHz = sender.ZeroHz } });
                if (solved.Solution.Answer.Status == AnswerStatus.Fix)
                    return solved;
                first ??= solved;
            }
            catch (InputException fault)
            {
                apart = fault;
            }
        }

        return first ?? (apart is null ? solve(new([], []), settings) : throw apart);
    }

    /// <param name="laterS">To be added to the pings' times; null if they could not be put on the track.</param>
    private static SolvedList Solve(
        Sender[] senders, SolvedLogs common, double? laterS, HuntSettings settings, IReadOnlyList<ListedBeacon> inBand)
    {
        if (laterS is not { } seconds)
        {
            var reason = common.Solution.Answer.Reason ?? Reasons.NoStart;
            var untimed = senders.Select(sender => (sender.Heard with { Time = null }, Answer.None(reason, sender.ZeroHz)));
            return new(BeaconTable.Of(settings, [.. untimed], inBand), common);
        }

        var fixes = common.Vehicles[0].Fixes;
        var options = settings.Locate;
        var solved = Leaders(senders).ToDictionary(sender => sender, sender => Locate(sender, drift: null));
        var sound = solved.Values.Where(solution => options.Method == LocateMethod.Robust && IsSound(solution)).ToArray();
        CommonDrift? drift = null;
        if (sound.Length >= LeastLeaders)
        {
            // Half their range is generous for a median, but so few tell their own scatter poorly.
            var errorsS = sound.Select(solution => solution.Receivers[0]!.ClockErrorS).Order().ToArray();
            seconds -= errorsS[errorsS.Length / 2];
            options =
                options with { ClockSigmaS = Math.Clamp((errorsS[^1] - errorsS[0]) / 2, LeastClockSigmaS, options.ClockSigmaS) };
            drift = CommonDrift.Of(sound);
        }

        // A leader keeps its answer, since the drift has nothing to tell it that it did not put in.
        var heard = senders.Select(sender => (
            sender.Heard with { Time = sender.Heard.Time?.AddSeconds(seconds) },
            (solved.GetValueOrDefault(sender) ?? Locate(sender, drift)).Answer));
        return new(BeaconTable.Of(settings, [.. heard], inBand), common);

        Solution Locate(Sender sender, CommonDrift? drift)
        {
            var pings = sender.Logged.Later(laterS.Value).Pings.Select(ping => drift?.Remove(ping) ?? ping);
            var logged = new Observations(fixes, [.. pings]).Later(seconds - laterS.Value);
            var solution = Locator.Locate([logged], sender.Options(options));
            var answer = drift?.WithItsError(solution.Answer).SeenFrom(fixes[^1].Place);
            return solution with { Answer = answer ?? solution.Answer };
        }
    }

    /// <summary>A fix of a beacon at rest, on a clock that does not slip and with no step in its frequency.</summary>
    private static bool IsSound(Solution solution) => solution is
    {
        Answer: { Status: AnswerStatus.Fix, Candidates: [{ Velocity: null }] },
        Receivers: [{ ClockRate: 0, Retunes: 0 }],
    };

    /// <summary>One transmitter as one vehicle heard it.</summary>
    /// <param name="Logged">With its pings counted from <paramref name="ZeroHz"/>.</param>
    private sealed record Sender(Heard Heard, Observations Logged, double ZeroHz)
    {
        /// <summary>Beyond 25 dB a ping is no better, since the oscillators wander.</summary>
        public double Information => Logged.Pings.Sum(ping => Math.Pow(10, Math.Min(ping.SnrDb ?? 0, 25) / 10));

        public static Sender[] AllOf(Observations vehicle) =>
        [
            .. vehicle.Pings.Where(Numbering.Applies).GroupBy(ping => ping.TransmitterId!.Value).OrderBy(pings => pings.Key)
                .Select(pings => Of(pings, vehicle)),
        ];

        public LocateOptions Options(LocateOptions known) => BeaconHunt.OneOfMany(known, ZeroHz);

        private static Sender Of(IGrouping<int, Ping> pings, Observations vehicle)
        {
            var reception = new Reception();
            foreach (var ping in pings)
                reception.Add(ping);
            var zeroHz = Math.Round(reception.FrequencyHz);
            var logged =
                vehicle with { Pings = [.. pings.Select(ping => ping with { FrequencyHz = ping.FrequencyHz - zeroHz })] };
            return new(Heard.Of(pings.Key, reception), logged, zeroHz);
        }
    }
}
