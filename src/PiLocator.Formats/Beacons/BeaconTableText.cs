using PiLocator.Core;
using PiLocator.Core.Hunts.Beacons;
using PiLocator.Core.Location;
using PiLocator.Formats.Answers;

namespace PiLocator.Formats.Beacons;

/// <summary>The beacons of a list, for people.</summary>
internal static class BeaconTableText
{
    public static readonly string[] Headings = ["Name", "MHz", "Last heard, UTC", "Place", "95% ellipse", "Pulses/min", "Note"];

    /// <summary>One for each of the <see cref="Headings"/>.</summary>
    public static string[] Cells(this BeaconRow row)
    {
        var best = row.Answer.Candidates is [var first, ..] ? first : null;
        var ellipse = best?.Ellipse95;
        return
        [
            row.Listed is null ? "(not listed)" : row.Label,
            $"{row.FrequencyHz / 1e6:0.000#}",
            $"{row.Heard?.Time:yyyy-MM-dd HH:mm:ss}",
            best is null ? "" : $"{best.Place.Latitude:F6}, {best.Place.Longitude:F6}",
            ellipse is { } axes ? $"±{LengthText.Of(axes.SemiMajorM)} by {LengthText.Of(axes.SemiMinorM)}" : "",
            $"{row.Heard?.PulsesPerMinute:F0}",
            row.Note(),
        ];
    }

    /// <summary>In a few words, all that is out of the ordinary; empty if nothing is.</summary>
    public static string Note(this BeaconRow row) => string.Join("; ", Notes(row));

    /// <summary>Null unless its rate has changed, or is not as listed.</summary>
    public static string? RateAlarm(this BeaconRow row) =>
        row.RateHasChanged ? $"RATE CHANGED from {row.Heard!.EarlierPulsesPerMinute:F0} to {row.Heard.PulsesPerMinute:F0}"
        : row.RateIsNotAsListed ? $"RATE IS {row.Heard!.PulsesPerMinute:F0}, listed as {row.Listed!.PulsesPerMinute:0.#}"
        : null;

    public static string ToText(this BeaconTable table, Audience audience) =>
        string.Join('\n', [.. Aligned([Headings, .. table.Rows.Select(Cells)]), "", .. table.Remarks(audience)]);

    /// <summary>What stands below the table: the count, the receiver's error, and each reason once.</summary>
    public static IEnumerable<string> Remarks(this BeaconTable table, Audience audience)
    {
        var listed = table.Rows.Where(row => row.Listed is not null).ToArray();
        var error = table.ReceiverErrorHz is { } hz
            ? $" They are heard {Math.Abs(hz) / 1000:F1} kHz {(hz < 0 ? "below" : "above")} their labels, on average."
            : "";
        yield return $"Of {listed.Length} listed: {listed.Count(row => row.Heard is not null)} heard, "
            + $"{listed.Count(row => row.Answer.Status == AnswerStatus.Fix)} with a fix.{error}";
        foreach (var doubt in ListWarnings.OfNames(table))
            yield return doubt.ToText(audience);

        var troubled = table.Rows.Where(row => row is { Heard: not null, Answer.Reason: not null });
        foreach (var same in troubled.GroupBy(row => row.Answer.Reason!.ToText(audience)))
            yield return $"{string.Join(", ", same.Select(row => row.Label))}: {same.Key}";
    }

    /// <summary>Rows of cells as lines, in columns.</summary>
    public static IEnumerable<string> Aligned(IReadOnlyList<string[]> rows)
    {
        var widths = rows[0].Select((_, column) => rows.Max(cells => cells[column].Length)).ToArray();
        return rows.Select(cells => string.Join("  ", cells.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd());
    }

    private static IEnumerable<string> Notes(BeaconRow row)
    {
        if (row.RateAlarm() is { } alarm)
            yield return alarm;
        if (row.Heard is null)
            yield return row.Answer.Reason == Reasons.OutOfBand ? "outside the band" : "not heard";
        else if (row.Answer.Status != AnswerStatus.Fix)
            yield return row.Answer.Status == AnswerStatus.None ? "no fix" : $"one of {row.Answer.Candidates.Count} places";
        if (row.Answer.Candidates is [{ Velocity: { } velocity }, ..])
            yield return $"moving {AnswerText.Motion(velocity)}";
        if (row.NameIsUnsure)
            yield return row.Listed is null ? "may be a listed one" : "name unsure";
    }
}
