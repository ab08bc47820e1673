namespace PiLocator.Cli;

internal static class ExitStatus
{
    public const int Done = 0;

    /// <summary>The input was read, but gives no answer.</summary>
    public const int NoAnswer = 1;

    /// <summary>A wrong call, or input that cannot be used.</summary>
    public const int BadInput = 2;

    /// <summary>A fault of our own: EX_SOFTWARE in sysexits.h.</summary>
    public const int Bug = 70;
}
