using System.CommandLine;
using PiLocator.Commands.Space;

namespace PiLocator.Commands;

internal static class SatCommand
{
    public static Command Create() => new("sat", "Satellites: list passes, locate a transmitter from one, keep an antenna on one")
    {
        SatPassesCommand.Create(),
        SatLocateCommand.Create(),
        SatTrackCommand.Create(),
    };
}
