namespace PiLocator.Cli;

/// <summary>A user's text in a command that we suggest: pasted into a POSIX shell, it stays one word of text.</summary>
internal static class ShellWord
{
    public static string Of(string text) =>
        text.Length > 0 && text.All(letter => char.IsAsciiLetterOrDigit(letter) || "/._-+:,@".Contains(letter))
            ? text
            : $"'{text.Replace("'", @"'\''")}'";
}
