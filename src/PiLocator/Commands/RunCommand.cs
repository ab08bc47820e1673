using System.CommandLine;
using PiLocator.Cli;
using PiLocator.Devices;
using PiLocator.Devices.Gps;
using PiLocator.Devices.Radios;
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
        var settings = SettingFlags.Load(call);
        var hardware = Hardware.OfThisMachine(TimeProvider.System);
        var gps = GpsSources.Create(settings.Gps, hardware);
        var radio = RadioSources.Create(settings.Radio, settings.Tuning, hardware);
        using var host = StationHost.Build(settings, new Rig(gps, radio, hardware.Clock), Outputs.OfConsole().AddTo);
        await StationHost.RunAsync(host, stop);
        return ExitStatus.Done;
    }
}
