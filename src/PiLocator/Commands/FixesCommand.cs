using System.CommandLine;

namespace PiLocator.Commands;

internal static class FixesCommand
{
    public static Command Create() => new("fixes");
}
