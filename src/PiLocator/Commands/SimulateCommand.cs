using System.CommandLine;

namespace PiLocator.Commands;

internal static class SimulateCommand
{
    public static Command Create() => new("simulate");
}
