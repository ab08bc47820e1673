using System.CommandLine;
using System.Text;
using PiLocator.Core;
using PiLocator.Devices;

namespace PiLocator.Cli;

/// <summary>Runs a command line, and turns every failure into one line and an exit status.</summary>
internal static class Runner
{
    /// <summary>A fault of ours shows its stack, and the station's services keep a log.</summary>
    public static bool IsDebugging => Environment.GetEnvironmentVariable("DEBUG_PILOCATOR") is not null;

    public static async Task<int> RunAsync(RootCommand root, string[] arguments)
    {
        Console.OutputEncoding = new UTF8Encoding(false);
        try
        {
            // An argument that starts with @ is a name, not a file of further arguments.
            var call = root.Parse(arguments.Length == 0 ? ["--help"] : arguments, new() { ResponseFileTokenReplacer = null });
            if (call.Errors.Count > 0)
                return Fail(ExitStatus.BadInput, Explain(call));

            // Signals are left to the commands that run for long, which stop cleanly on them.
            return await call.InvokeAsync(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
        }
        catch (Exception fault) when (fault is InputException or DeviceException or IOException or UnauthorizedAccessException)
        {
            return Fail(ExitStatus.BadInput, fault.Message);
        }
        catch (Exception fault) when (fault.GetBaseException() is OutOfMemoryException && !IsDebugging)
        {
            return Fail(ExitStatus.BadInput, "out of memory; close other programs, or give less at once");
        }
        catch (Exception fault) when (!IsDebugging)
        {
            return Fail(ExitStatus.Bug, $"internal error, please report it (DEBUG_PILOCATOR=1 shows where): {fault.Message}");
        }
    }

    private static string Explain(ParseResult call)
    {
        var problem = call.UnmatchedTokens is [var stray, ..]
            ? $"'{stray}' is not a known command or flag."
            : call.Errors[0].Message;
        return $"{problem} Try --help.";
    }

    private static int Fail(int status, string message)
    {
        Output.Tell(message.ReplaceLineEndings(" "));
        return status;
    }
}
