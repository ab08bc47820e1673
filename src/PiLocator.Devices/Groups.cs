namespace PiLocator.Devices;

/// <summary>The groups through which Debian lets a user at devices.</summary>
internal static class Groups
{
    public const string SerialPorts = "dialout", Usb = "plugdev", Sound = "audio";

    /// <summary>What to tell a user who is not in the group.</summary>
    public static string Join(string group) => $"run 'sudo adduser {Environment.UserName} {group}' and log in again";
}
