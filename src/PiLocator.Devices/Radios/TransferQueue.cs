using System.Runtime.InteropServices;
using PiLocator.Devices.Native;

namespace PiLocator.Devices.Radios;

/// <summary>Reads a dongle's samples through libusb, with enough transfers queued that none is missed between blocks.</summary>
/// <remarks>
/// This is the job of rtlsdr_read_async, which takes a transfer that it cannot cancel for one that has ended, and frees it.
/// But cancelling also fails when the transfer has just completed, and so is queued again, or when the dongle is being removed.
/// The next call on the dongle then uses freed memory. Here a transfer is freed only once libusb has handed it back.
/// </remarks>
internal sealed unsafe class TransferQueue : IDisposable
{
    // As many as librtlsdr queues: at least 0.75 s of samples.
    private const int Count = 15;
    private const byte SampleEndpoint = 0x81;
    private const int RestMs = 10;

    // Kept in a transfer's UserData.
    private const nint Ours = 0, InFlight = 1;

    private readonly LibUsb _usb;
    private readonly nint _context;
    private readonly LibUsb.Transfer*[] _transfers = new LibUsb.Transfer*[Count];

    public TransferQueue(LibUsb usb, LibRtlSdr.DeviceHead dongle, int blockBytes)
    {
        _usb = usb;
        _context = dongle.UsbContext;
        for (var place = 0; place < Count; place++)
        {
            var transfer = _transfers[place] = usb.AllocTransfer(0);
            transfer->DeviceHandle = dongle.UsbHandle;
            transfer->Endpoint = SampleEndpoint;
            transfer->Type = LibUsb.Bulk;
            transfer->Buffer = (byte*)NativeMemory.Alloc((nuint)blockBytes);
            transfer->Length = blockBytes;
            transfer->Callback = &OnHandedBack;
        }
    }

    /// <summary>Streams until stopped, or throws when the dongle is lost.</summary>
    public void Stream(Action<Span<byte>> takeBlock, Action noteLoss, CancellationToken until)
    {
        using var waking = until.Register(() => _usb.InterruptEventHandler(_context));
        foreach (var transfer in _transfers)
            Submit(transfer);

        // One endpoint's transfers end in the order in which they were queued.
        var failuresInARow = 0;
        for (var place = 0; failuresInARow < Count; place = (place + 1) % Count)
        {
            var transfer = _transfers[place];
            WaitFor(transfer, until);
            if (until.IsCancellationRequested)
                return;

            if (transfer->Status == LibUsb.Completed)
            {
                failuresInARow = 0;
                takeBlock(new(transfer->Buffer, transfer->ActualLength));
            }
            else
            {
                failuresInARow++;
                noteLoss();
            }
            Submit(transfer);
        }
        throw new DeviceException($"the RTL-SDR sends only USB errors: {Dongle.Replug}");
    }

    public void Dispose()
    {
        // Whether or not it can be cancelled, each transfer comes back: with samples, cancelled, or with the dongle gone.
        foreach (var transfer in _transfers)
        {
            if (transfer->UserData == InFlight)
                _usb.CancelTransfer(transfer);
        }

        foreach (var transfer in _transfers)
        {
            WaitFor(transfer, CancellationToken.None);
            NativeMemory.Free(transfer->Buffer);
            _usb.FreeTransfer(transfer);
        }
    }

    private void Submit(LibUsb.Transfer* transfer)
    {
        var result = _usb.SubmitTransfer(transfer);
        if (result == LibUsb.NoDevice)
            throw new DeviceException(Dongle.Gone);
        Dongle.Check(result, "stream");
        transfer->UserData = InFlight;
    }

    // No other thread handles this context's events, so a transfer comes back only here.
    private void WaitFor(LibUsb.Transfer* transfer, CancellationToken until)
    {
        while (transfer->UserData == InFlight && !until.IsCancellationRequested)
        {
            // A failure, as for want of memory, returns at once and may last. The station then reports a silent dongle.
            if (_usb.HandleEvents(_context) < 0)
                Thread.Sleep(RestMs);
        }
    }

    [UnmanagedCallersOnly]
    private static void OnHandedBack(LibUsb.Transfer* transfer) => transfer->UserData = Ours;
}
