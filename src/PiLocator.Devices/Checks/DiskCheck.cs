using PiLocator.Devices.Native;

namespace PiLocator.Devices.Checks;

internal static class DiskCheck
{
    // A day's journal takes some tens of megabytes.
    private const long JournalBytes = 50_000_000;

    /// <summary>Whether hunts can be kept in a folder, which need not exist yet. Nothing is written.</summary>
    /// <param name="recordingBytes">The most that a hunt's recordings may take.</param>
    public static Finding Of(string data, long recordingBytes, Func<string, long?> freeBytes)
    {
        var folder = Path.GetFullPath(data);
        while (!Path.Exists(folder))
            folder = Path.GetDirectoryName(folder)!;

        if (!Directory.Exists(folder) || !Libc.MayReadAndWrite(folder))
            return new("disk", Verdict.Fault, $"{data} cannot be written", "choose another --data, or mend the folder's owner");

        var free = freeBytes(folder);
        var detail = free is null ? $"{data} can be written" : $"{free / 1_000_000} MB free for {data}";
        return free < JournalBytes + recordingBytes
            ? new("disk", free < JournalBytes ? Verdict.Fault : Verdict.Warning, $"only {detail}",
                "delete old hunts, or choose another --data")
            : new("disk", Verdict.Ok, detail);
    }
}
