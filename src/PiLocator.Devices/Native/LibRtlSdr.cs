using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;

namespace PiLocator.Devices.Native;

/// <summary>The functions of rtl-sdr.h that we call, each named as there without its prefix.</summary>
/// <remarks>They are bound when the library is found, since its name differs from one release to the next.</remarks>
internal sealed unsafe partial class LibRtlSdr
{
    /// <summary>libusb's errors, which rtlsdr_open passes on.</summary>
    public const int AccessDenied = -3, Busy = -6;

    public const int UsbStringLength = 256, UnknownTuner = 0;
    public const string BlogV4 = "Blog V4";

    public readonly delegate* unmanaged<uint> GetDeviceCount;
    public readonly delegate* unmanaged<uint, byte*, byte*, byte*, int> GetDeviceUsbStrings;
    public readonly delegate* unmanaged<nint*, uint, int> Open;
    public readonly delegate* unmanaged<nint, int> Close, GetTunerType, ResetBuffer, CancelAsync;
    public readonly delegate* unmanaged<nint, uint, int> SetSampleRate, SetCenterFreq;
    public readonly delegate* unmanaged<nint, int, int> SetFreqCorrection, SetTunerGainMode, SetTunerGain, SetAgcMode, SetBiasTee;
    public readonly delegate* unmanaged<nint, int*, int> GetTunerGains;
    public readonly delegate* unmanaged<nint, delegate* unmanaged<byte*, uint, nint, void>, nint, uint, uint, int> ReadAsync;

    private static readonly string[] Names = ["librtlsdr.so.2", "librtlsdr.so.0", "librtlsdr.so"];

    private LibRtlSdr(nint library)
    {
        GetDeviceCount = (delegate* unmanaged<uint>)Export("get_device_count");
        GetDeviceUsbStrings = (delegate* unmanaged<uint, byte*, byte*, byte*, int>)Export("get_device_usb_strings");
        Open = (delegate* unmanaged<nint*, uint, int>)Export("open");
        Close = (delegate* unmanaged<nint, int>)Export("close");
        GetTunerType = (delegate* unmanaged<nint, int>)Export("get_tuner_type");
        ResetBuffer = (delegate* unmanaged<nint, int>)Export("reset_buffer");
        CancelAsync = (delegate* unmanaged<nint, int>)Export("cancel_async");
        SetSampleRate = (delegate* unmanaged<nint, uint, int>)Export("set_sample_rate");
        SetCenterFreq = (delegate* unmanaged<nint, uint, int>)Export("set_center_freq");
        SetFreqCorrection = (delegate* unmanaged<nint, int, int>)Export("set_freq_correction");
        SetTunerGainMode = (delegate* unmanaged<nint, int, int>)Export("set_tuner_gain_mode");
        SetTunerGain = (delegate* unmanaged<nint, int, int>)Export("set_tuner_gain");
        SetAgcMode = (delegate* unmanaged<nint, int, int>)Export("set_agc_mode");
        SetBiasTee = (delegate* unmanaged<nint, int, int>)Export("set_bias_tee");
        GetTunerGains = (delegate* unmanaged<nint, int*, int>)Export("get_tuner_gains");
        ReadAsync =
            (delegate* unmanaged<nint, delegate* unmanaged<byte*, uint, nint, void>, nint, uint, uint, int>)Export("read_async");
        FilePath = Hardware.Target(Libc.LibraryOf((nint)Open) ?? "");

        // A library for another radio may be linked to libusb too, through that radio's driver, but does not call it.
        Usb = FileHolds("libusb_submit_transfer") ? LibUsb.Behind(library) : null;

        nint Export(string name) => NativeLibrary.TryGetExport(library, $"rtlsdr_{name}", out var function)
            ? function
            : throw new DeviceException($"librtlsdr is too old, as it has no rtlsdr_{name}: install version 0.6 or later");
    }

    public string FilePath { get; }

    /// <summary>Null for a library that only has librtlsdr's functions, whose handle is no <see cref="DeviceHead"/>.</summary>
    public LibUsb? Usb { get; }

    /// <summary>From the file's name: the library has no call that tells it.</summary>
    public string Version => VersionPattern().Match(FilePath) is { Success: true } match ? match.Value : "unknown";

    /// <summary>RTL-SDR Blog's V4 models need a library that knows them, which holds their name, whichever fork it is.</summary>
    public bool Serves(string? product) =>
        product?.StartsWith(BlogV4, StringComparison.Ordinal) is not true || !File.Exists(FilePath) || FileHolds(product);

    /// <summary>Null if it is not installed.</summary>
    public static LibRtlSdr? Load(Hardware hardware)
    {
        foreach (var name in Names)
        {
            if (NativeLibrary.TryLoad(hardware.Root == "/" ? name : hardware.PathOf($"lib/{name}"), out var library))
                return new(library);
        }
        return null;
    }

    private bool FileHolds(string text) =>
        File.Exists(FilePath) && File.ReadAllBytes(FilePath).AsSpan().IndexOf(Encoding.UTF8.GetBytes(text)) >= 0;

    [GeneratedRegex(@"(?<=\.so\.)\d+(\.\d+)+\w*$")]
    private static partial Regex VersionPattern();

    /// <summary>How struct rtlsdr_dev begins, up to 2.0.3 and in the common forks. The header does not promise it.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public readonly struct DeviceHead
    {
        public readonly nint UsbContext, UsbHandle;
    }
}
