using System.CommandLine;

namespace PiLocator.Commands;

internal static class PingsCommand
{
    public static Command Create() => new("pings");
}
