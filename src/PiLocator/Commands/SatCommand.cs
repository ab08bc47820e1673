using System.CommandLine;

namespace PiLocator.Commands;

internal static class SatCommand
{
    public static Command Create() => new("sat");
}
