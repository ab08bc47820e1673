namespace PiLocator.Devices;

/// <summary>
/// A device is missing, busy, silent or gone. The message is one line for the hunter: the cause, a colon, and what to do.
/// </summary>
internal sealed class DeviceException(string message, Exception? cause = null) : Exception(message, cause);
