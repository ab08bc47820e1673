using System.CommandLine;

namespace PiLocator.Commands;

internal static class LocateCommand
{
    public static Command Create() => new("locate");
}
