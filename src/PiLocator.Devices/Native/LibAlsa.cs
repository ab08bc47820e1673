using System.Runtime.InteropServices;

namespace PiLocator.Devices.Native;

/// <summary>The functions of ALSA's pcm.h that capturing needs. A negative result is minus an error number.</summary>
internal static unsafe partial class LibAlsa
{
    public const int Capture = 1, NonBlocking = 1, Signed16LittleEndian = 2, Interleaved = 3;

    private const string Library = "libasound.so.2";

    public static bool IsInstalled => NativeLibrary.TryLoad(Library, out _);

    /// <summary>Stops the library from printing its errors, which it would do again on every reconnection.</summary>
    public static void Hush() => _ = SetErrorHandler(&Ignore);

    [LibraryImport(Library, EntryPoint = "snd_pcm_open", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Open(out nint pcm, string name, int stream, int mode);

    [LibraryImport(Library, EntryPoint = "snd_pcm_nonblock")]
    public static partial int SetNonBlocking(nint pcm, int nonBlocking);

    [LibraryImport(Library, EntryPoint = "snd_pcm_set_params")]
    public static partial int SetParameters(
        nint pcm, int format, int access, int channels, int rateHz, int mayResample, int bufferUs);

    [LibraryImport(Library, EntryPoint = "snd_pcm_start")]
    public static partial int Start(nint pcm);

    [LibraryImport(Library, EntryPoint = "snd_pcm_readi")]
    public static partial nint Read(nint pcm, Span<short> samples, nint frames);

    [LibraryImport(Library, EntryPoint = "snd_pcm_recover")]
    public static partial int Recover(nint pcm, int error, int silently);

    [LibraryImport(Library, EntryPoint = "snd_pcm_close")]
    public static partial int Close(nint pcm);

    [LibraryImport(Library, EntryPoint = "snd_lib_error_set_handler")]
    private static partial int SetErrorHandler(delegate* unmanaged<void> handler);

    [UnmanagedCallersOnly]
    private static void Ignore()
    {
    }
}
