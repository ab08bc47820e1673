using PiLocator.Core;

namespace PiLocator.Station.Journals;

/// <summary>The disk under the data folder.</summary>
internal static class Disk
{
    /// <summary>With less than this free the hunter is warned, and recording stops.</summary>
    public const long LowBytes = 100_000_000;

    private const string LockFile = "station.lock", TrialFile = "station.trial";

    /// <summary>A stalled card must not end a hunt while its rows still fit in memory, and a restart would not mend it.</summary>
    public static readonly TimeSpan LongestStall = TimeSpan.FromMinutes(20);

    /// <summary>EWOULDBLOCK on Linux and on macOS, and ERROR_SHARING_VIOLATION.</summary>
    private static readonly int[] Locked = [11, 35, unchecked((int)0x80070020)];

    /// <summary>The last of these is how .NET reports a file that has reached the system's size limit.</summary>
    public static bool IsFault(Exception fault) =>
        fault is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    /// <summary>Null where it cannot be told.</summary>
    public static long? FreeBytes(string folder)
    {
        try
        {
            // Some network and container file systems report a size of nothing.
            return new DriveInfo(folder) is { TotalSize: > 0 } drive ? drive.AvailableFreeSpace : null;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return null;
        }
    }

    /// <summary>Finds out by trying, since a folder's permissions do not tell all.</summary>
    public static bool CanWrite(string data)
    {
        try
        {
            var path = Path.Combine(Durable.CreateFolder(data).FullName, TrialFile);
            File.Create(path, bufferSize: 1, FileOptions.DeleteOnClose).Dispose();
            return true;
        }
        catch (Exception fault) when (IsFault(fault))
        {
            return false;
        }
    }

    /// <summary>
    /// Keeps other stations out of a data folder until disposed. Null where it cannot be written, which the journal will say.
    /// </summary>
    /// <exception cref="InputException">Another station has it: the two would write into one hunt.</exception>
    public static IDisposable? Claim(string data)
    {
        try
        {
            var path = Path.Combine(Durable.CreateFolder(data).FullName, LockFile);
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException fault) when (Locked.Contains(fault.HResult))
        {
            throw new InputException($"another station is using {data}; stop it, or give this one another --data", fault);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
