using System.CommandLine;
using PiLocator.Cli;
using PiLocator.Station;
using PiLocator.Station.Terminal;
using PiLocator.Station.Wiring;

namespace PiLocator.Commands;

internal static class RunCommand
{
    public static Command Create()
    {
        var command = new Command("run", "Run the station. With no flags it finds its GPS and its radio, or waits for them");
        SettingFlags.AddTo(command);
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task<int> RunAsync(ParseResult call, CancellationToken stop)
    {
        var (settings, hardware, gps, radio) = StationSetup.Of(SettingFlags.Load(call));
        using var host = StationHost.Build(settings, new Rig(gps, radio, hardware.Clock), Outputs.OfConsole().AddTo);
        await StationHost.RunAsync(host, stop);
        return ExitStatus.Done;
    }
}
