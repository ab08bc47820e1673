using System.CommandLine;

namespace PiLocator.Commands;

internal static class DemoCommand
{
    public static Command Create() => new("demo");
}
