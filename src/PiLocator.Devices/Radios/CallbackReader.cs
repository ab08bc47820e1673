using System.Runtime.InteropServices;
using PiLocator.Devices.Native;

namespace PiLocator.Devices.Radios;

/// <summary>Reads by rtlsdr_read_async, where libusb's handles cannot be had: as from a library for another radio.</summary>
internal sealed unsafe class CallbackReader(LibRtlSdr library, nint device, Action<Span<byte>> takeBlock, CancellationToken until)
{
    private Exception? _failure;

    /// <summary>Streams until stopped or lost, and then throws.</summary>
    public void Stream(int blockBytes)
    {
        const uint defaultTransferCount = 0;
        using var self = new GCHandle<CallbackReader>(this);
        using (until.Register(() => library.CancelAsync(device)))
            library.ReadAsync(device, &OnBlock, GCHandle<CallbackReader>.ToIntPtr(self), defaultTransferCount, (uint)blockBytes);
        throw _failure ?? new DeviceException(Dongle.Gone);
    }

    [UnmanagedCallersOnly]
    private static void OnBlock(byte* bytes, uint count, nint context) =>
        GCHandle<CallbackReader>.FromIntPtr(context).Target.Take(new(bytes, (int)count));

    private void Take(Span<byte> block)
    {
        try
        {
            takeBlock(block);
        }
        catch (Exception fault)
        {
            // An exception that crossed into C would end the process.
            _failure = fault;
        }

        // A cancellation that came just before the stream began was ignored.
        if (until.IsCancellationRequested || _failure is not null)
            library.CancelAsync(device);
    }
}
