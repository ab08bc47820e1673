namespace PiLocator.Devices.Checks;

internal enum Verdict
{
    Ok,

    /// <summary>A hunt can start, but may suffer.</summary>
    Warning,

    Fault,
}

/// <summary>What one of the doctor's checks found.</summary>
/// <param name="Check">A name that scripts may rely on.</param>
/// <param name="Remedy">What to do; null when all is well.</param>
internal sealed record Finding(string Check, Verdict Verdict, string Detail, string? Remedy = null)
{
    /// <summary>From a line in the form of <see cref="DeviceException"/>.</summary>
    public static Finding FromMessage(string check, Verdict verdict, string message) =>
        message.LastIndexOf(": ", StringComparison.Ordinal) is > 0 and var colon
            ? new(check, verdict, message[..colon], message[(colon + 2)..])
            : new(check, verdict, message);
}
