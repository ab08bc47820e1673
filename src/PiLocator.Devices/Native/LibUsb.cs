using System.Runtime.InteropServices;

namespace PiLocator.Devices.Native;

/// <summary>The functions of libusb.h that we call, each named as there without its prefix.</summary>
internal sealed unsafe class LibUsb
{
    public const int NoDevice = -4;
    public const byte Bulk = 2;

    /// <summary>A transfer's status.</summary>
    public const int Completed = 0;

    public readonly delegate* unmanaged<nint, nint> GetDevice;
    public readonly delegate* unmanaged<int, Transfer*> AllocTransfer;
    public readonly delegate* unmanaged<Transfer*, int> SubmitTransfer, CancelTransfer;
    public readonly delegate* unmanaged<Transfer*, void> FreeTransfer;
    public readonly delegate* unmanaged<nint, int> HandleEvents;
    public readonly delegate* unmanaged<nint, void> InterruptEventHandler;

    private LibUsb(nint library)
    {
        GetDevice = (delegate* unmanaged<nint, nint>)Export("get_device");
        AllocTransfer = (delegate* unmanaged<int, Transfer*>)Export("alloc_transfer");
        SubmitTransfer = (delegate* unmanaged<Transfer*, int>)Export("submit_transfer");
        CancelTransfer = (delegate* unmanaged<Transfer*, int>)Export("cancel_transfer");
        FreeTransfer = (delegate* unmanaged<Transfer*, void>)Export("free_transfer");
        HandleEvents = (delegate* unmanaged<nint, int>)Export("handle_events");
        InterruptEventHandler = (delegate* unmanaged<nint, void>)Export("interrupt_event_handler");

        nint Export(string name) => NativeLibrary.GetExport(library, $"libusb_{name}");
    }

    /// <summary>The very libusb that a loaded library is linked to; null if there is none, or it is older than 1.0.21.</summary>
    public static LibUsb? Behind(nint library) =>
        NativeLibrary.TryGetExport(library, "libusb_interrupt_event_handler", out _) ? new(library) : null;

    /// <summary>Whether these are a context and a device that is open in it. Any other two numbers do no harm.</summary>
    public bool IsOpenIn(nint context, nint handle)
    {
        // A handle names its device, and a device its context, within so many words in each release.
        const int words = 16;
        return context != 0
            && Libc.WordsAt(handle, words) is not null
            && Libc.WordsAt(GetDevice(handle), words)?.Contains(context) is true;
    }

    /// <summary>struct libusb_transfer, as far as a bulk transfer needs it.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public struct Transfer
    {
        public nint DeviceHandle;
        public byte Flags, Endpoint, Type;
        public uint TimeoutMs;
        public int Status, Length, ActualLength;
        public delegate* unmanaged<Transfer*, void> Callback;
        public nint UserData;
        public byte* Buffer;
    }
}
