using System.Runtime.InteropServices;
using PiLocator.Devices.Native;

namespace PiLocator.Station.Journals;

/// <summary>Changes to the data folder that outlive a power cut from the moment that they return.</summary>
/// <remarks>A file's name is kept in its folder, which must be synced apart from the file: see fsync(2).</remarks>
internal static class Durable
{
    /// <summary>EIO, ENOSPC, EROFS and EDQUOT. Any other error of fsync says that the file system offers none.</summary>
    private static readonly int[] NotWritten = [5, 28, 30, 122];

    /// <summary>With any that are missing above it.</summary>
    public static DirectoryInfo CreateFolder(string path)
    {
        var folder = new DirectoryInfo(path);
        if (!folder.Exists && folder.Parent is { } parent)
        {
            CreateFolder(parent.FullName);
            folder.Create();
            SyncName(folder.FullName);
        }

        return folder;
    }

    /// <summary>A power cut leaves the old file or the new one, whole.</summary>
    /// <param name="isSecret">Only its owner may read it.</param>
    public static void Write(string path, ReadOnlySpan<byte> bytes, bool isSecret = false)
    {
        var fresh = Path.GetFullPath($"{path}.new");
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (isSecret && !OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        CreateFolder(Path.GetDirectoryName(fresh)!);
        File.Delete(fresh);
        using (var file = new FileStream(fresh, options))
        {
            file.Write(bytes);
            Sync(file);
        }

        Replace(path, fresh);
    }

    /// <param name="fresh">A file in the same folder, which has been synced.</param>
    public static void Replace(string path, string fresh)
    {
        File.Move(fresh, path, overwrite: true);
        SyncName(path);
    }

    /// <summary>A file, or a folder with all that it holds. One that is missing is no fault.</summary>
    public static void Delete(string path)
    {
        if (Directory.Exists(path))
            Directory.Delete(path, recursive: true);
        else if (File.Exists(path))
            File.Delete(path);
        SyncName(path);
    }

    /// <summary>Waits until what was written is on the disk.</summary>
    /// <remarks>A failing card takes every write, and says so only here. .NET 10's own flush drops that error.</remarks>
    public static void Sync(FileStream file)
    {
        file.Flush(flushToDisk: !OperatingSystem.IsLinux());
        var hasFailed = OperatingSystem.IsLinux() && Libc.Fsync(file.SafeFileHandle) < 0;
        if (hasFailed && NotWritten.Contains(Marshal.GetLastPInvokeError()))
            throw new IOException($"{Marshal.GetLastPInvokeErrorMessage()}: {file.Name}");
    }

    /// <summary>For a file that has just been created, and is to grow. It never fails, since the change is made.</summary>
    public static void SyncName(string path)
    {
        // .NET opens no folder, and these flags are Linux's.
        const int readOnly = 0;
        var parent = Path.GetDirectoryName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)))!;
        using var folder = OperatingSystem.IsLinux() ? Libc.Open(parent, readOnly | Libc.CloseOnExec) : null;
        if (folder is not null)
            _ = Libc.Fsync(folder);
    }
}
