namespace PiLocator.Devices.Serial;

/// <summary>Names the program that keeps a serial port from us.</summary>
internal static class PortHolder
{
    public const string Gpsd = "gpsd", ModemManager = "ModemManager", Station = "pilocator";

    public static readonly IReadOnlyDictionary<string, string> Remedies = new Dictionary<string, string>
    {
        [Gpsd] = "set gps to gpsd, or run 'sudo systemctl stop gpsd.socket gpsd'",
        [ModemManager] = "run 'sudo systemctl mask --now ModemManager'",
        [Station] = "stop the running station, as with 'sudo systemctl stop pilocator'",
    };

    /// <summary>The usual suspect that has the port open. Only root can see into other users' programs.</summary>
    public static string? Of(string path, Hardware hardware) =>
        Suspects(hardware)
            .Where(process =>
                hardware.List(Path.Combine(process.Folder, "fd")).Select(Hardware.Target).Contains(Hardware.Target(path)))
            .Select(process => process.Name)
            .FirstOrDefault();

    /// <summary>A usual suspect that is running. ModemManager is the last: it runs on most systems, and keeps no port.</summary>
    public static string? Likely(Hardware hardware) => Running(hardware).MinBy(name => name == ModemManager);

    public static IEnumerable<string> Running(Hardware hardware) => Suspects(hardware).Select(process => process.Name).Distinct();

    /// <summary>ModemManager lets go by itself, so its remedy is left to the doctor, whose user has a shell.</summary>
    public static DeviceException Busy(string path, string? holder) => new(holder switch
    {
        null => $"{path} is busy: close the program that has it, which 'sudo fuser -v {path}' names",
        ModemManager => $"{path} is busy, probably held by {holder}: wait until it has found no modem there, and lets go",
        _ => $"{path} is busy, probably held by {holder}: {Remedies[holder]}",
    });

    private static IEnumerable<(string Folder, string Name)> Suspects(Hardware hardware) =>
        from folder in hardware.List("proc")
        where int.TryParse(Path.GetFileName(folder), out var id) && id != Environment.ProcessId
        let name = hardware.ReadText(Path.Combine(folder, "comm"))
        where Remedies.ContainsKey(name)
        select (folder, name);
}
