using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace PiLocator.Devices.Native;

/// <summary>The few system calls that .NET does not offer. The numbers are Linux's, the same on x86-64 and ARM.</summary>
internal static unsafe partial class Libc
{
    public const int ReadWrite = 0x2, NotControlling = 0x100, NonBlocking = 0x800, CloseOnExec = 0x80000;
    public const int NotPermitted = 1, NoSuchFile = 2, Interrupted = 4, TryAgain = 11, AccessDenied = 13, Busy = 16;

    private const short PollIn = 1;
    private const int ReadAndWriteAccess = 6;

    /// <summary>Null where it fails; the last P/Invoke error then says why.</summary>
    public static SafeFileHandle? Open(string path, int flags)
    {
        var descriptor = OpenDescriptor(path, flags);
        return descriptor < 0 ? null : new(descriptor, ownsHandle: true);
    }

    /// <summary>True once a read would not block, which includes a device that has gone.</summary>
    public static bool WaitToRead(SafeFileHandle file, int milliseconds)
    {
        var request = new PollRequest { Descriptor = (int)file.DangerousGetHandle(), Wanted = PollIn, Happened = 0 };
        return Poll(&request, 1, milliseconds) > 0;
    }

    /// <summary>Turns a terminal's echo and editing off, and drops what it has queued. Other files stay as they are.</summary>
    public static void MakeRaw(SafeFileHandle terminal)
    {
        const int now = 0, bothQueues = 2, roomForSettings = 256;
        var settings = stackalloc byte[roomForSettings];
        if (TcGetAttr(terminal, settings) != 0)
            return;

        CfMakeRaw(settings);
        _ = TcSetAttr(terminal, now, settings);
        _ = TcFlush(terminal, bothQueues);
    }

    /// <summary>By GPIO_GET_CHIPINFO_IOCTL of linux/gpio.h; null where the file is no chip, or not ours to open.</summary>
    public static string? GpioChipLabel(string path)
    {
        const uint getChipInfo = 0x8044B401;
        const int infoBytes = 68, labelAt = 32;
        using var chip = Open(path, ReadWrite | CloseOnExec);
        if (chip is null)
            return null;

        var info = stackalloc byte[infoBytes];
        return Ioctl(chip, getChipInfo, info) == 0 ? Marshal.PtrToStringUTF8((nint)(info + labelAt)) : null;
    }

    public static bool MayReadAndWrite(string path) => Access(path, ReadAndWriteAccess) == 0;

    /// <summary>A copy of memory; null where it cannot be read. It goes through a pipe, which refuses a wrong address.</summary>
    public static nint[]? WordsAt(nint address, int count)
    {
        var ends = stackalloc int[2];
        if (Pipe(ends, CloseOnExec) != 0)
            return null;

        using var outlet = new SafeFileHandle(ends[0], ownsHandle: true);
        using var inlet = new SafeFileHandle(ends[1], ownsHandle: true);
        var words = new nint[count];
        var copy = MemoryMarshal.AsBytes(words.AsSpan());
        var isWhole = Write(inlet, new((void*)address, copy.Length), copy.Length) == copy.Length
            && Read(outlet, copy, copy.Length) == copy.Length;
        return isWhole ? words : null;
    }

    /// <summary>The file of the loaded library that holds this function.</summary>
    public static string? LibraryOf(nint function)
    {
        var info = stackalloc nint[4];
        return DlAddr(function, info) == 0 ? null : Marshal.PtrToStringUTF8(info[0]);
    }

    /// <summary>
    /// glibc gives each thread an arena that keeps what the thread has freed, some 10 MB in all. This asks for one arena that
    /// gives freed memory back, by mallopt(3)'s M_ARENA_MAX and M_TRIM_THRESHOLD.
    /// </summary>
    public static void KeepAllocatorSmall()
    {
        const int arenaMax = -8, trimThreshold = -1, trimBytes = 128 * 1024;
        try
        {
            _ = Mallopt(arenaMax, 1);
            _ = Mallopt(trimThreshold, trimBytes);
        }
        catch (Exception fault) when (fault is DllNotFoundException or EntryPointNotFoundException)
        {
            // Other systems' allocators have no such call.
        }
    }

    [LibraryImport("libc", EntryPoint = "mallopt")]
    private static partial int Mallopt(int parameter, int value);

    [LibraryImport("libc", EntryPoint = "open", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int OpenDescriptor(string path, int flags);

    [LibraryImport("libc", EntryPoint = "read", SetLastError = true)]
    public static partial nint Read(SafeFileHandle file, Span<byte> buffer, nint count);

    [LibraryImport("libc", EntryPoint = "write")]
    public static partial nint Write(SafeFileHandle file, ReadOnlySpan<byte> bytes, nint count);

    [LibraryImport("libc", EntryPoint = "fsync", SetLastError = true)]
    public static partial int Fsync(SafeFileHandle file);

    [LibraryImport("libc", EntryPoint = "pipe2")]
    private static partial int Pipe(int* ends, int flags);

    [LibraryImport("libc", EntryPoint = "tcgetattr")]
    private static partial int TcGetAttr(SafeFileHandle terminal, byte* settings);

    [LibraryImport("libc", EntryPoint = "cfmakeraw")]
    private static partial void CfMakeRaw(byte* settings);

    [LibraryImport("libc", EntryPoint = "tcsetattr")]
    private static partial int TcSetAttr(SafeFileHandle terminal, int when, byte* settings);

    [LibraryImport("libc", EntryPoint = "tcflush")]
    private static partial int TcFlush(SafeFileHandle terminal, int queues);

    [LibraryImport("libc", EntryPoint = "ioctl")]
    private static partial int Ioctl(SafeFileHandle file, nuint request, byte* argument);

    [LibraryImport("libc", EntryPoint = "poll")]
    private static partial int Poll(PollRequest* requests, nuint count, int milliseconds);

    [LibraryImport("libc", EntryPoint = "access", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Access(string path, int mode);

    [LibraryImport("libdl.so.2", EntryPoint = "dladdr")]
    private static partial int DlAddr(nint address, nint* info);

    private struct PollRequest
    {
        public int Descriptor;
        public short Wanted, Happened;
    }
}
