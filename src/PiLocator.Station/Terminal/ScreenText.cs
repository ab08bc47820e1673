using PiLocator.Core;
using PiLocator.Core.Geodesy;
using PiLocator.Core.Guidance;
using PiLocator.Core.Hunts;
using PiLocator.Core.Location;
using PiLocator.Formats.Answers;
using Spectre.Console;
using Spectre.Console.Rendering;
using static PiLocator.Formats.Answers.AnswerText;

namespace PiLocator.Station.Terminal;

/// <summary>What the screen says, in Spectre's markup. Nothing is told by colour alone.</summary>
internal static class ScreenText
{
    private const double DbPerBar = 5, SilentS = 10;
    private const int Bars = 8;

    public static string Title(Snapshot now) =>
        $"[bold]PiLocator[/]  {now.Answer.FrequencyHz / 1e6:0.0#####} MHz"
        + (now.Hunt is { } hunt ? $"  hunt {Safe(hunt.Name)}  {now.Time:HH:mm:ss} UTC" : "")
        + (now.Paused ? "  [black on yellow] PAUSED [/]" : "")
        + (now.Truth is null ? "" : "  [black on green] ENDED [/]");

    public static IRenderable Beacon(Snapshot now) => new Markup(string.Join('\n', BeaconLines(now)));

    public static IRenderable Signal(Snapshot now) => new Markup(string.Join('\n', SignalLines(now)));

    public static IRenderable Faults(Snapshot now) => new Rows(new[] { now.Gps, now.Radio }
        .Where(device => device is { State: not DeviceState.Working, Detail: not null })
        .Select(device => $"{device.Summary}: {device.Detail}")
        .Concat(now.Warnings.Select(warning => warning.ToText(Audience.CommandLine)))
        .Select(fault => new Markup($"[yellow]! {Safe(fault)}[/]")));

    private static IEnumerable<string> BeaconLines(Snapshot now)
    {
        var answer = now.Answer;
        var directions = now.Directions;
        var arrow = directions.Steer is { } steer ? $"{Words.Arrow(steer.ArrowDeg)} " : "";
        yield return $"[bold aqua]{arrow}{Safe(directions.Advice)}[/]";
        if (now.Beacons is { } table)
        {
            yield return Row("List", $"[bold]{Safe(ListWords.Progress(table))}[/]");
            if (ListWords.Alarms(table) is { } alarms)
                yield return $"[bold red]{Safe(alarms)}[/]";
        }

        if (directions.Steer is { Purpose: Purpose.ReachPrediction, DistanceM: { } distanceM })
            yield return Row("Landing", $"{Length(distanceM)} to go");
        if (answer.Status == AnswerStatus.Ambiguous)
            yield return $"[yellow]{answer.Candidates.Count} places fit: it is too soon to walk[/]";
        else if (directions.Pointer is { IsVague: false } pointer)
            yield return Row("Beacon", Words.Way(pointer, directions.Compass));

        if (answer is { Status: AnswerStatus.Fix, Candidates: [var fix] })
        {
            yield return Row("Fix", $"[bold green]{Words.Place(fix.Place)}[/], {fix.Place.AltitudeM:F0} m high");
            yield return Row("Error", $"[bold]{Words.Error(fix)}[/] by ±{Length(fix.Ellipse95.SemiMinorM)} (95%)");
        }
        else
        {
            foreach (var (index, place) in answer.Candidates.Take(2).Index())
                yield return Row(index == 0 ? "Either" : "or", Possibility(place));
        }

        if (Words.Motion(now) is { } motion)
            yield return Row("Moving", $"[bold yellow]{motion}[/]");
        if (now.MarkAverage is { } average)
            yield return Row("Marks", $"{Words.Place(average)}, average of {now.Marks.Count}");
        if (now.Truth is { } truth)
            yield return Row("Truth", Words.Place(truth) + Miss(answer, truth));
        if (answer.Reason?.ToText(Audience.CommandLine) is { } reason)
            yield return Safe(answer.Status == AnswerStatus.None ? $"No fix. {reason}" : reason);
    }

    private static IEnumerable<string> SignalLines(Snapshot now)
    {
        var motion = now.Position is { } fix ? $"{fix.SpeedMps:', '0' m/s'}{fix.AltitudeM:', '0' m high'}" : "";
        yield return Row("GPS", Health(now.Gps) + motion);
        yield return Row("Radio", Health(now.Radio) + (now.NoiseFloorDb is { } noiseDb ? $", noise {noiseDb:F0} dBFS/Hz" : ""));
        yield return Row("Beep", now.LastBeep is { } beep ? Beep(beep) : "none yet");
        yield return Row("Pings", $"{now.PingsReceived} heard, {now.Answer.PingsUsed} used, {now.Answer.PingsRejected} rejected");
        foreach (var (followed, beacon) in Words.Beacons(now.Beacons is null ? now.Detector : null))
            yield return Row(followed ? "Hunting" : "Other", beacon);
        if (now.FreeBytes is { } freeBytes)
            yield return Row("Disk", $"{freeBytes / 1e9:F1} GB free");
    }

    private static string Possibility(Candidate place) =>
        $"[yellow]{Words.Place(place.Place)}[/] {Words.Error(place)}, {place.Probability * 100:F0}%";

    private static string Miss(Answer answer, GeoPoint truth) =>
        answer.Candidates is [var best, ..] ? $", miss {Length(best.Place.DistanceM(truth))}" : "";

    private static string Health(DeviceStatus device) => device.State switch
    {
        DeviceState.Working => "[green]ok[/]",
        DeviceState.Troubled => $"[bold yellow]{Safe(device.Summary)}[/]",
        _ => "[bold red]waiting[/]",
    };

    private static string Beep(LastBeep beep)
    {
        var bars = (int)Math.Clamp(Math.Round(beep.SnrDb / DbPerBar ?? 0), 0, Bars);
        var strength = beep.SnrDb is { } snrDb ? $", {snrDb:F0} dB {new string('█', bars)}{new string('░', Bars - bars)}" : "";
        return $"{beep.FrequencyHz:F1} Hz{strength} [{(beep.AgeS > SilentS ? "bold yellow" : "default")}]{beep.AgeS:F0} s ago[/]";
    }

    private static string Row(string label, string markup) => $"{label,-8}{markup}";

    private static string Safe(string text) => Words.WithoutControlCharacters(text).EscapeMarkup();
}
