using System.Text;
using PiLocator.Core.Hunts.Beacons;
using PiLocator.Core.Location;
using PiLocator.Formats.Answers;
using PiLocator.Formats.Beacons;
using PiLocator.Formats.Tables;

namespace PiLocator.Formats.Exports;

/// <summary>A row for each beacon, for a spreadsheet. An ambiguous answer gives its best place.</summary>
internal static class CsvExport
{
    /// <summary>These columns are a promise.</summary>
    private const string Header = "name,frequency_hz,status,time,latitude,longitude,altitude_m,semi_major_m,semi_minor_m,"
        + "azimuth_deg,pulses_per_minute,heard_hz,snr_db,pings_used,note";

    public static void Write(Report report, Stream stream)
    {
        var answer = report.Answer;
        var rows = report.Beacons?.Rows.Select(row => ToRow(row, report))
            ?? [Row(report.Name, answer.FrequencyHz, answer, null, report.Remarks ?? "")];
        var text = string.Concat(rows.Prepend(Header).Select(row => $"{row}\n"));

        // Without the mark, Excel reads a name in any other alphabet as Windows-1252.
        if (!Ascii.IsValid(text))
            stream.Write(Encoding.UTF8.Preamble);
        stream.Write(Encoding.UTF8.GetBytes(text));
    }

    /// <summary>A spreadsheet's rows are sorted and copied apart, so each that was heard carries the warnings.</summary>
    private static string ToRow(BeaconRow row, Report report)
    {
        string[] notes = [row.Note(), row.Heard is null ? "" : string.Join(' ', report.Warnings)];
        var note = string.Join("; ", notes.Where(words => words != ""));
        return Row(row.Listed?.Name ?? "", row.FrequencyHz, row.Answer, row.Heard, note);
    }

    private static string Row(string name, double frequencyHz, Answer answer, Heard? heard, string note)
    {
        var best = answer.Candidates is [var first, ..] ? first : null;
        var ellipse = best?.Ellipse95;
        return $"{Cells.FromText(name)},{frequencyHz:F0},{answer.Status.ToString().ToLowerInvariant()},"
            + $"{AnswerJson.Timestamp(answer.LastPing ?? heard?.Time)},"
            + $"{best?.Place.Latitude:F7},{best?.Place.Longitude:F7},{best?.Place.AltitudeM:F1},"
            + $"{ellipse?.SemiMajorM:F1},{ellipse?.SemiMinorM:F1},{ellipse?.AzimuthDeg:F1},"
            + $"{heard?.PulsesPerMinute:F1},{heard?.FrequencyHz:F0},{heard?.SnrDb:F1},{answer.PingsUsed},{Cells.FromText(note)}";
    }
}
