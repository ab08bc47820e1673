using System.CommandLine;

namespace PiLocator.Commands;

internal static class DoctorCommand
{
    public static Command Create() => new("doctor");
}
