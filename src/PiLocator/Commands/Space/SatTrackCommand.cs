using System.CommandLine;
using System.Text.Json.Nodes;
using PiLocator.Cli;
using PiLocator.Core;
using PiLocator.Formats.Space;
using PiLocator.Formats.Text;
using PiLocator.Space.Orbits;
using PiLocator.Space.Time;
using PiLocator.Space.Tracking;
using static PiLocator.Formats.Answers.AnswerJson;

namespace PiLocator.Commands.Space;

internal static class SatTrackCommand
{
    public const string CommandColumns = "commanded_azimuth_deg,commanded_elevation_deg";

    private const double SearchS = 7 * Instant.DayS;

    private static readonly Option<string?> Angles =
        Flags.File("--angles",
            "What the antenna measured: CSV with time, azimuth_deg and elevation_deg. Live, more may come on standard input");

    private static readonly Option<DateTime?> From = SpaceFlags.Time("--from", "The first time [default: now]");
    private static readonly Option<DateTime?> To = SpaceFlags.Time("--to", "The last time [default: the end of the next pass]");
    private static readonly Option<double?> Step =
        Flags.Number("--step", "S", "Seconds between rows [default: 1]", 0.001, 86_400);

    private static readonly Option<double?> Frequency = Flags.Typed<double?>(
        "--frequency", "HZ", "The satellite's carrier: adds range, range rate and Doppler shift",
        text => TypedValue.RadioFrequencyHz(text));

    public static Command Create()
    {
        var command = new Command("track", "Point an antenna at a satellite, also through a loss of signal")
        {
            SpaceFlags.Site, SpaceFlags.Elements, SpaceFlags.Satellite, Angles, From, To, Step, Frequency,
            RotatorFlags.Address, RotatorFlags.Limits, RotatorFlags.Speed, RotatorFlags.Rehearse, Flags.Json,
        };
        command.SetAction((call, _) => RunAsync(call));
        return command;
    }

    private static async Task<int> RunAsync(ParseResult call)
    {
        var clock = TimeProvider.System;
        var rotator = call.GetValue(RotatorFlags.Address);
        var mount = RotatorFlags.Read(call);
        var from = Start(call, clock.GetUtcNow().UtcDateTime, isLive: rotator is not null);
        var orbit = SpaceFlags.ReadOrbit(call, Instant.FromUtc(from), Instant.FromUtc(call.GetValue(To) ?? from));
        var tracker = new AssistedTracker(orbit, new(call.GetRequiredValue(SpaceFlags.Site)));
        if (call.GetValue(Angles) is { } path && (rotator is null || path != InputFile.StandardInput))
            Correct(tracker, orbit, path);

        var to = call.GetValue(To) ?? DefaultEnd(tracker, from, orbit.Elements.Title);
        SpaceFlags.CheckOrder(from, to);
        var rises = new PassFinder(tracker.Predict, 0).Between(Instant.FromUtc(from), Instant.FromUtc(to)).Any();
        if (!rises)
        {
            var next = NextPass(tracker, to) is { } pass ? $"it next rises at {pass.Rise.Time}"
                : "it does not rise here within a week";
            Output.Tell($"{orbit.Elements.Title} is below the horizon all that time; {next}");
        }

        var stepS = call.GetValue(Step) ?? 1;
        var asJson = call.GetValue(Flags.Json);
        var ranges = new RangeColumns(tracker.RangeAt, call.GetValue(Frequency));
        if (rotator is null)
        {
            var controller = call.GetNumbers(RotatorFlags.Limits) is null ? null
                : new RotatorController(mount, tracker.Predict, Instant.FromUtc(to), null);
            Print(tracker, controller, ranges, SpaceFlags.Times(from, to, stepS), asJson);
        }
        else if (rises)
        {
            var live = new LiveTrack(tracker, ranges, clock)
            {
                Rehearses = call.GetValue(RotatorFlags.Rehearse),
                ReadsTerminal = call.GetValue(Angles) == InputFile.StandardInput,
                Rows = asJson ? TextWriter.Null : Console.Out,
            };
            await live.RunAsync(rotator, mount, from, to, stepS);
            if (asJson)
                Output.Print(new JsonObject { ["correction"] = Correction(tracker) });
        }

        return rises ? ExitStatus.Done : ExitStatus.NoAnswer;
    }

    /// <summary>A rotator cannot follow the past, unless that is rehearsed.</summary>
    private static DateTime Start(ParseResult call, DateTime now, bool isLive)
    {
        var from = call.GetValue(From);
        var rehearses = call.GetValue(RotatorFlags.Rehearse);
        if (rehearses && (!isLive || from is null))
            throw new InputException("--rehearse goes with --rotator and --from");
        if (isLive && !rehearses && call.GetValue(To) < now)
            throw new InputException("--to has passed; to run the rotator through that time all the same, add --rehearse");
        return from is { } given && (!isLive || rehearses || given > now) ? given : now;
    }

    /// <summary>The end of the next pass; or, of one that outlasts the search, its first day.</summary>
    private static DateTime DefaultEnd(AssistedTracker tracker, DateTime from, string satellite)
    {
        var pass = NextPass(tracker, from);
        if (pass is not { CutAtEnd: true } || pass.Set.Time - pass.Rise.Time < Instant.DayS)
            return pass?.Set.Time.Utc ?? from;

        Output.Tell($"{satellite} does not set within a week; following it for a day, unless you give --to");
        return pass.Rise.Time.Utc.AddDays(1);
    }

    private static SkyPass? NextPass(AssistedTracker tracker, DateTime from) =>
        new PassFinder(tracker.Predict, 0).Between(Instant.FromUtc(from), Instant.FromUtc(from) + SearchS).FirstOrDefault();

    private static void Correct(AssistedTracker tracker, Orbit orbit, string path)
    {
        var sightings = SpaceFlags.ReadFile(path, AngleTable.Read);
        if (sightings.Count < AssistedTracker.FewestSightings)
            throw new InputException(
                $"{path}: too few angles ({sightings.Count}); at least {AssistedTracker.FewestSightings} are needed");

        sightings.ForEach(tracker.Add);
        if (tracker.Used < tracker.Rejected)
            throw new InputException($"{path}: most angles do not fit {orbit.Elements.Title}; check the site and the times");
        Output.Tell(LiveTrack.Describe(tracker));
    }

    private static void Print(
        AssistedTracker tracker, RotatorController? controller, RangeColumns ranges, IEnumerable<DateTime> times, bool asJson)
    {
        var rows = times.Select(Instant.FromUtc)
            .Select(time => (Target: new Sighting(time, tracker.Predict(time)), Command: controller?.Steer(time)));
        if (asJson)
        {
            var angles = rows.Select(row => ToJson(row.Target, row.Command, ranges));
            JsonRows.Print("angles", angles, before: new() { ["correction"] = Correction(tracker) });
            return;
        }

        using var output = Output.OpenText();
        output.WriteLine(AngleTable.Header + (controller is null ? "" : $",{CommandColumns}") + ranges.Header);
        foreach (var ((time, look), command) in rows)
            output.WriteLine(AngleTable.ToRow(time.Utc, controller is null ? [look] : [look, command]) + ranges.Cells(time));
    }

    private static JsonObject ToJson(Sighting target, Look? command, RangeColumns ranges)
    {
        var json = target.ToJson();
        if (command is { } look)
        {
            json["commanded_azimuth_deg"] = Rounded(look.AzimuthDeg, 4);
            json["commanded_elevation_deg"] = Rounded(look.ElevationDeg, 4);
        }

        ranges.AddTo(json, target.Time);
        return json;
    }

    private static JsonObject? Correction(AssistedTracker tracker) => tracker.Used == 0 ? null : new()
    {
        ["along_track_s"] = Rounded(tracker.AheadS, 3),
        ["mean_anomaly_deg"] = Rounded(tracker.AnomalyDeg, 4),
        ["node_deg"] = Rounded(tracker.NodeDeg, 4),
        ["noise_deg"] = Rounded(tracker.NoiseDeg, 4),
        ["angles_used"] = tracker.Used,
        ["angles_rejected"] = tracker.Rejected,
    };
}
