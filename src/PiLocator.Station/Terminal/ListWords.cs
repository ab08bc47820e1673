using PiLocator.Core.Hunts.Beacons;
using PiLocator.Core.Location;
using PiLocator.Formats.Beacons;

namespace PiLocator.Station.Terminal;

/// <summary>What the terminal and the log say of a list of beacons. The page has the whole table.</summary>
internal static class ListWords
{
    public static string Progress(BeaconTable table) =>
        $"{table.Summary}, {table.Rows.Count(row => row is { Listed: not null, Heard: not null })} heard"
        + (table.Chosen is { } chosen ? $"; leading to {chosen.Label}" : "");

    /// <summary>Null unless a pulse rate has changed, or is not as listed.</summary>
    public static string? Alarms(BeaconTable table) =>
        table.Rows.Where(row => row.RateAlarm() is not null).Select(row => row.Label).ToArray() is [_, ..] names
            ? $"Pulse rate changed: {string.Join(", ", names)}"
            : null;

    /// <summary>What must change for a row to be worth a new line in the log; null while it is unheard.</summary>
    public static object? Stage(BeaconRow row) =>
        row.Heard is null ? null : (row.Label, row.IsDone, row.RateHasChanged || row.RateIsNotAsListed);

    public static string Line(BeaconRow row) =>
        (row is { IsDone: true, Answer: { Status: AnswerStatus.Fix, Candidates: [var fix] } }
            ? $"{row.Label} is done: {Words.Place(fix.Place)} {Words.Error(fix)}"
            : $"{row.Label} is heard at {row.Heard!.FrequencyHz / 1e6:F4} MHz")
        + (row.RateAlarm() is { } alarm ? $". {alarm}" : "");
}
