using System.CommandLine;
using PiLocator.Commands.Space;

namespace PiLocator.Commands;

internal static class VlbiCommand
{
    public static Command Create() => new("vlbi", "Delta-range between ground stations: simulate it, or fit an orbit to it")
    {
        VlbiSimulateCommand.Create(),
        VlbiFitCommand.Create(),
    };
}
