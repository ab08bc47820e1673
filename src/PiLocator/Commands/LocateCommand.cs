using System.CommandLine;
using PiLocator.Cli;
using PiLocator.Commands.Locate;
using PiLocator.Core;
using PiLocator.Formats.Settings;
using PiLocator.Simulation.Vehicles;

namespace PiLocator.Commands;

/// <summary>
/// <c>locate</c>: a fix from a track with a ping log or a recording, or from the folders that the station wrote.
/// </summary>
internal static class LocateCommand
{
    private static readonly Argument<string[]> Hunts = new("HUNT")
    {
        Description = "Folders that `run` wrote; those of several vehicles are pooled",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private static readonly Option<VehicleKind?> Vehicle =
        Flags.Choice<VehicleKind>("--vehicle", "What carried the receiver [default: judged by its track]");

    public static Command Create()
    {
        var command =
            new Command("locate", "Find the beacon from a GPS log and its pings or recording, or from saved hunts") { Hunts };
        Option[] flags =
        [
            InputFlags.Gps, InputFlags.Pings, .. InputFlags.Recording, Flags.Frequency, BeaconsFlag.Option,
            .. HuntFlags.For(SettingUse.Locating), Vehicle, .. DetectFlags.All, TruthFlag.Option, ExportFlag.Option, Flags.Json,
        ];
        foreach (var flag in flags)
            command.Add(flag);
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult call)
    {
        var folders = call.GetValue(Hunts) ?? [];
        CheckSources(call, folders);
        var hunts = folders.Length > 0 ? new FromHunts(folders) : null;
        var settings = HuntFlags.Read(call, hunts?.Settings(call.GetValue(Flags.Frequency)) ?? new());
        if (call.GetValue(Vehicle) is { } vehicle)
            settings = settings with { Locate = settings.Locate with { Airborne = vehicle != VehicleKind.Car } };

        var truth = call.GetValue(TruthFlag.Option);
        if ((BeaconsFlag.Read(call) ?? settings.Detect.Beacons) is { } list)
        {
            return truth is null
                ? ManyBeacons.Run(call, hunts, settings.WithBeacons(list))
                : throw new InputException("--truth is one beacon's place, and does not go with a list");
        }

        var result = hunts?.Locate(settings) ?? FromLogs.Locate(call, settings);
        truth ??= hunts?.Found;
        if (call.GetValue(Flags.Json))
            Output.Print(result.ToJson(settings.Locate.Method).WithMiss(result.Report.Answer, truth));
        else
            Console.WriteLine(result.ToText().WithMiss(result.Report.Answer, truth));
        ExportFlag.Write(call, () => result.Report);
        return Output.StatusOf(result.Report.Answer);
    }

    private static void CheckSources(ParseResult call, string[] folders)
    {
        var sounds = Given(call, [InputFlags.Pings, InputFlags.Audio, InputFlags.Iq]);
        var gps = call.GetValue(InputFlags.Gps);
        var listening = Given(call, [.. InputFlags.Recording, .. DetectFlags.All]);

        // With a list, --search also bounds the receiver's error, by which the beacons are named.
        if (call.GetValue(BeaconsFlag.Option) is not null)
            listening = [.. listening.Where(name => name != "--search")];
        var problem = (folders, sounds) switch
        {
            _ when folders.FirstOrDefault(folder => folder.StartsWith('-') && !Directory.Exists(folder)) is { } stray =>
                $"'{stray}' is not a known flag. Try --help.",
            ([var stray, ..], _) when gps is not null || sounds.Length > 0 =>
                $"'{stray}' is taken for a hunt's folder, which does not go with --gps, --pings, --audio or --iq",
            ([], []) when gps is null => "give --gps with one of --pings, --audio and --iq, or a hunt's folder. Try --help.",
            ([], []) => "give one of --pings, --audio and --iq with --gps",
            ([], [var first, var second, ..]) => $"give {first} or {second}, not both",
            ([], [var sound]) when gps is null => $"give --gps with {sound}: the track says how the receiver moved",
            (_, [] or ["--pings"]) when listening is [var stray, ..] => $"{stray} goes with --audio or --iq",
            _ when gps == "-" && call.GetValue<string?>(sounds[0]) == "-" => "only one file can be standard input",
            _ => null,
        };
        if (problem is not null)
            throw new InputException(problem);
    }

    private static string[] Given(ParseResult call, Option[] flags) =>
        [.. flags.Where(flag => call.GetResult(flag) is { Implicit: false }).Select(flag => flag.Name)];
}
