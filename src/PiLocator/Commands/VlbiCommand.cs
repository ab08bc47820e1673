using System.CommandLine;

namespace PiLocator.Commands;

internal static class VlbiCommand
{
    public static Command Create() => new("vlbi");
}
