namespace PiLocator.Core;

/// <summary>Input that cannot be used. The message is one line for the user: where, what was found, and what would work.</summary>
internal sealed class InputException(string message, Exception? cause = null) : Exception(message, cause)
{
    public static InputException At(string file, long line, string problem) => new($"{file}, line {line}: {problem}");
}
