using System.CommandLine;
using System.Text.Json.Nodes;
using PiLocator.Cli;
using PiLocator.Core;
using PiLocator.Core.Tracks;
using PiLocator.Formats.Text;
using PiLocator.Formats.Tracks;

namespace PiLocator.Commands;

internal static class FixesCommand
{
    public static Command Create()
    {
        var command = new Command("fixes", "Print what is read from a GPS log, as CSV")
        {
            InputFlags.Gps, Flags.AllColumns, Flags.Json,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult call)
    {
        var fixes = InputFlags.ReadTrack(call) ?? throw new InputException("give the GPS log with --gps FILE");
        if (call.GetValue(Flags.Json))
        {
            JsonRows.Print("fixes", fixes.Select(ToJson));
        }
        else
        {
            using var output = Output.OpenText();
            TrackTable.Write(output, fixes, call.GetValue(Flags.AllColumns));
        }

        return ExitStatus.Done;
    }

    private static JsonObject ToJson(GpsFix fix) => new()
    {
        ["time"] = TimeText.Format(fix.Time),
        ["latitude"] = Math.Round(fix.Latitude, 8),
        ["longitude"] = Math.Round(fix.Longitude, 8),
        ["altitude_m"] = Rounded(fix.AltitudeM),
        ["speed_m_s"] = Rounded(fix.SpeedMps),
        ["course_deg"] = Rounded(fix.CourseDeg) % 360,
        ["climb_m_s"] = Rounded(fix.ClimbMps),
        ["variation_deg"] = Rounded(fix.VariationDeg),
        ["accuracy_m"] = Rounded(fix.AccuracyM),
    };

    private static double? Rounded(double? value) => value is { } known ? Math.Round(known, 3) : null;
}
