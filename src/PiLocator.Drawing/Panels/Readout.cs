using PiLocator.Core;
using PiLocator.Core.Geodesy;
using PiLocator.Core.Guidance;
using PiLocator.Core.Hunts;
using PiLocator.Core.Location;
using PiLocator.Formats.Answers;

namespace PiLocator.Drawing.Panels;

/// <summary>A snapshot in the few words that fit a panel. What to say is decided here; the layouts only lay it out.</summary>
internal sealed class Readout(Snapshot snapshot, Units units)
{
    /// <summary>Two beeps of the slowest beacon.</summary>
    private const double SilentS = 10;

    public Snapshot Snapshot => snapshot;

    public Units Units => units;

    /// <summary>Null without a place, or without a fresh position to point from.</summary>
    public Pointer? Pointer => snapshot.Position is null ? null : snapshot.Directions.Pointer;

    public bool IsAmbiguous => snapshot.Answer.Status == AnswerStatus.Ambiguous;

    /// <summary>Null where no way is better than another, or without a fresh position to steer from.</summary>
    public Steer? Steer => snapshot.Position is null ? null : snapshot.Directions.Steer;

    public bool HasArrived => Steer is null && Pointer is { Arrived: true } && !IsAmbiguous;

    /// <summary>The largest words: the way to steer or, on the last stretch, the distance.</summary>
    public string Headline => Steer switch
    {
        null when snapshot.Position is null && Best is not null => "No GPS",
        null when HasArrived => units.Distance(Pointer!.DistanceM),
        null => snapshot.Directions.Action,
        _ when snapshot.Directions.DistanceLeads => units.Distance(Pointer!.DistanceM),
        { Cue: { } cue } => $"{cue}",
        { } steer => Compass.Text(steer.CourseDeg),
    };

    /// <summary>Under the headline: the course, and how far it is to go.</summary>
    public string Detail => Steer switch
    {
        null => HasArrived ? snapshot.Directions.Action : $"{snapshot.PingsReceived} pings",
        { IsManoeuvre: true } steer => $"to {Compass.Text(steer.CourseDeg)}",
        { } steer when snapshot.Directions.DistanceLeads => $"{steer.Cue} {Compass.Text(steer.CourseDeg)}".TrimStart(),
        { } steer => $"{Compass.Text(steer.CourseDeg)} {(Pointer is { BearingLeads: true } ? "~" : "")}"
            + units.Distance(steer.DistanceM!.Value),
    };

    public string Error => Best is { } best ? units.Error(best.Ellipse95.SemiMajorM) : "";

    /// <summary>What the instruction is for.</summary>
    public string Aim => Steer is null ? snapshot.Directions.Advice : snapshot.Directions.Detail;

    /// <summary>Where the beacon lies, in one line of the smallest panel; null without a place.</summary>
    public string? Whereabouts => Pointer switch
    {
        null => null,
        _ when IsAmbiguous => $"{snapshot.Answer.Candidates.Count} places: don't walk yet",
        { IsVague: true } => $"Beacon unsure, {Error}",
        { BearingLeads: true } pointer => $"Beacon ~{units.Distance(pointer.DistanceM)} {Lie(pointer)}",
        { } pointer => $"{units.Distance(pointer.DistanceM)} {Error}, {Lie(pointer)}",
    };

    public string Signal => snapshot.LastBeep switch
    {
        null => snapshot.Detector?.PassedOver?.Label ?? "No beeps",
        { AgeS: >= 100 } beep => $"Silent {beep.AgeS / 60:F0} min",
        { AgeS: >= SilentS } beep => $"Silent {beep.AgeS:F0} s",
        { SnrDb: { } snrDb } => $"{Sound} {snrDb:F0} dB",
        { } beep => $"{Sound} {beep.FrequencyHz:F0} Hz",
    };

    /// <summary>The best place, or a question mark after it while there is another; with none, the marks' average.</summary>
    public string Coordinates =>
        Best is { } best ? $"{Degrees(best.Place)}{(IsAmbiguous ? " ?" : "")}" : snapshot.Marks.Count > 0 ? Marks : "";

    /// <summary>"7/18 done: deer 3", with the one that is led to; null without a list.</summary>
    public string? Progress => snapshot.Beacons is { } table
        ? $"{table.Done}/{table.Listed} done{(table.Chosen is { } chosen ? $": {chosen.Label}" : "")}"
        : null;

    /// <summary>"Moves 1.1 km/h 074°T"; null for a beacon at rest.</summary>
    public string? Motion =>
        Best?.Velocity is { } velocity ? $"Moves {units.Speed(velocity.SpeedMps)} {Compass.Text(velocity.CourseDeg)}" : null;

    /// <summary>"As of 14:03:07 UTC"; null for a beacon at rest.</summary>
    public string? PlaceTime => Motion is null ? null : $"As of {snapshot.Answer.PlaceTime()}";

    /// <summary>"3 marks: 120 m 045°T", the way to their average.</summary>
    public string Marks => $"{snapshot.Marks.Count} {(snapshot.Marks.Count == 1 ? "mark" : "marks")}"
        + (snapshot is { MarkAverage: { } average, Position.Place: var here }
            ? $": {units.Distance(here.DistanceM(average))} {Compass.Text(here.BearingDeg(average))}"
            : "");

    /// <summary>What stops the hunt now, in a few words; null when nothing does.</summary>
    public string? Stoppage => snapshot.Paused || TroubledDevices.Any()
        ? string.Join(", ", TroubledDevices.Select(device => device.Summary).Concat(snapshot.Paused ? ["Paused"] : []))
        : null;

    /// <summary>Each fault as a whole sentence, with what to do about it, and any doubt that the solver has of its fix.</summary>
    public IEnumerable<string> Faults =>
        TroubledDevices.Select(device => device.Detail).Append(Caution).OfType<string>()
            .Concat(snapshot.Warnings.Select(warning => warning.ToText(Audience.Display)));

    public Candidate? Best => snapshot.Answer.Candidates is [var best, ..] ? best : null;

    private string? Caution =>
        snapshot.Answer.Status == AnswerStatus.Fix ? snapshot.Answer.Reason?.ToText(Audience.Display) : null;

    private string Sound => snapshot.Detector?.Followed?.Label ?? "Beep";

    private Compass Compass => snapshot.Directions.Compass;

    private IEnumerable<DeviceStatus> TroubledDevices =>
        new[] { snapshot.Gps, snapshot.Radio }.Where(device => device.State != DeviceState.Working);

    /// <summary>Five decimals are about a metre.</summary>
    public static string Degrees(GeoPoint place) => $"{place.Latitude:F5}, {place.Longitude:F5}";

    private string Lie(Pointer pointer) => pointer.OClock is { } hour ? $"{hour} o'clock" : Compass.Text(pointer.BearingDeg);
}
