using System.CommandLine;
using PiLocator.Cli;
using PiLocator.Core;
using PiLocator.Core.Hunts;
using PiLocator.Core.Location;
using PiLocator.Core.Tracks;
using PiLocator.Formats.Exports;
using PiLocator.Formats.Text;
using PiLocator.Formats.Tracks;

namespace PiLocator.Commands.Locate;

/// <summary>Opens a GPS log with a ping log or a recording, and says what was found of their times.</summary>
internal static class FromLogs
{
    public static LocateResult Locate(ParseResult call, HuntSettings settings)
    {
        var path = call.GetValue(InputFlags.Gps)!;
        var (fixes, gpsFaults) = InputFile.Read(path, TrackReader.ReadWithFaults, Output.Warn);
        var track = new Named<IReadOnlyList<GpsFix>>(path, fixes);
        var solved = call.GetValue(InputFlags.Pings) is null
            ? FromRecording(call, track, settings)
            : FromPings(call, track, settings);
        return ResultOf(path, solved, gpsFaults);
    }

    /// <param name="path">Of the track.</param>
    public static LocateResult ResultOf(string path, SolvedLogs solved, IEnumerable<Warning> gpsFaults)
    {
        foreach (var warning in solved.WarningsOfPings)
            Output.Warn(warning);

        var name = path == "-" ? "PiLocator" : Path.GetFileNameWithoutExtension(path);
        var report = new Report(name, solved.With(gpsFaults).Solution, [solved.Vehicles[0].Fixes]);
        return new(report) { Start = solved.Start, OffsetS = solved.OffsetS };
    }

    public static void TellOfClock(SolvedLogs solved)
    {
        if (solved.OffsetS is { } movedS and not 0)
            Output.Warn($"the pings fit the track only {Span(movedS)} than they are stamped, and were moved there");
    }

    public static void TellOfStart(SolvedLogs solved, DateTime? stated)
    {
        if (solved.Start is { } found && found != stated)
        {
            var against = solved.OffsetS is { } movedS
                ? $", {Span(movedS)} than stated"
                : ". That holds only if both files are of one hunt";
            Output.Tell($"by its Doppler curve, the recording starts at {TimeText.Format(found)}{against}");
        }
    }

    private static SolvedLogs FromPings(ParseResult call, Named<IReadOnlyList<GpsFix>> track, HuntSettings settings)
    {
        var log = new Named<IReadOnlyList<Ping>>(call.GetValue(InputFlags.Pings)!, InputFlags.ReadPings(call)!);
        var solved = Logs.Locate(track, log, settings);
        TellOfClock(solved);
        return solved;
    }

    private static SolvedLogs FromRecording(ParseResult call, Named<IReadOnlyList<GpsFix>> track, HuntSettings settings)
    {
        using var recording = InputFlags.OpenRecording(call)!;
        var samples = new Named<Samples>(recording.Name, new(recording.Format, recording.Blocks(), recording.Start));
        var solved = Logs.Locate(track, samples, settings);
        DetectFlags.WarnOfOthers(solved.Heard!);
        TellOfStart(solved, recording.Start);
        return solved;
    }

    private static string Span(double seconds)
    {
        var size = TimeSpan.FromSeconds(Math.Round(Math.Abs(seconds), 1));
        var hours = size.TotalHours >= 1 ? $"{(long)size.TotalHours} h " : "";
        var minutes = size.TotalMinutes >= 1 ? $"{size.Minutes} min " : "";
        return $"{hours}{minutes}{size.TotalSeconds % 60:F1} s {(seconds < 0 ? "earlier" : "later")}";
    }
}
