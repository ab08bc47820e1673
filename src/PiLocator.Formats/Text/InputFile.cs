using PiLocator.Core;

namespace PiLocator.Formats.Text;

/// <summary>Where the readers meet the file system.</summary>
internal static class InputFile
{
    public const string StandardInput = "-";

    private static int _standardInputUses;

    /// <summary>Opens a file, or standard input for <c>-</c>.</summary>
    /// <exception cref="InputException">It is missing, a folder, or not ours to read.</exception>
    public static Input Open(string path, Action<string>? warn = null)
    {
        if (path == StandardInput)
        {
            return Interlocked.Increment(ref _standardInputUses) == 1
                ? new(Console.OpenStandardInput(), "standard input", warn)
                : throw new InputException("only one file can come from standard input ('-')");
        }

        try
        {
            // A logger may still be writing it.
            return new(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0), path, warn);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(path == "" ? "a file's name is empty" : $"{path}: {Explain(fault, path)}", fault);
        }
    }

    public static T Read<T>(string path, Func<Input, T> read, Action<string>? warn = null)
    {
        using var input = Open(path, warn);
        return read(input);
    }

    private static string Explain(Exception fault, string path) => fault switch
    {
        FileNotFoundException or DirectoryNotFoundException => "no such file",
        _ when Directory.Exists(path) => "this is a folder, and a file is needed",
        UnauthorizedAccessException => "no permission to read it",
        _ => fault.Message,
    };
}
