using System.CommandLine;

namespace PiLocator.Commands;

internal static class RunCommand
{
    public static Command Create() => new("run");
}
