using System.Runtime.InteropServices;
using PiLocator.Devices.Native;

namespace PiLocator.Devices.Radios;

/// <summary>An open RTL-SDR.</summary>
internal sealed unsafe class Dongle : IDisposable
{
    public const string InstallLibrary = "run 'sudo apt install rtl-sdr'";
    public const string UpgradeLibrary = "install the newest librtlsdr, which may have to be built from its source";
    public const string RemoveDvbDriver =
        "run 'sudo rmmod dvb_usb_rtl28xxu', and put 'blacklist dvb_usb_rtl28xxu' in /etc/modprobe.d/rtl-sdr.conf";
    public const string Replug = "plug it in again, and check the power supply";
    public const string Gone = $"the RTL-SDR is gone: {Replug}";

    private readonly LibRtlSdr _library;
    private readonly nint _device;
    private bool _biasTeeIsOn;

    /// <param name="serial">Null for the first dongle that is free.</param>
    public Dongle(LibRtlSdr library, string? serial)
    {
        _library = library;
        var all = List(library);
        var error = 0;

        // One whose number we may not read is tried too, to learn why.
        foreach (var (index, label) in all.Index().Where(dongle => serial is null || (dongle.Item.Serial ?? serial) == serial))
        {
            nint opened;
            if ((error = _library.Open(&opened, (uint)index)) < 0)
                continue;
            _device = opened;
            Label = label;
            return;
        }
        throw new DeviceException(error switch
        {
            0 when all.Count == 0 => "no RTL-SDR is plugged in: plug one in, or check its cable",
            0 => $"no RTL-SDR has the serial number {serial}: name {string.Join(" or ", all.Select(label => label.Serial))}",
            LibRtlSdr.AccessDenied => $"the RTL-SDR is not ours to open: {InstallLibrary}, {Groups.Join(Groups.Usb)}",
            LibRtlSdr.Busy =>
                $"the RTL-SDR is held by another program, or by the DVB-T driver: stop the program, or {RemoveDvbDriver}",
            _ => $"the RTL-SDR does not open (USB error {error}): {Replug}",
        });
    }

    public DongleLabel Label { get; }

    public void Tune(RadioTuning tuning)
    {
        if (_library.GetTunerType(_device) == LibRtlSdr.UnknownTuner)
            throw new DeviceException($"librtlsdr finds no tuner in the RTL-SDR: plug it in again, or upgrade librtlsdr");

        Check(_library.SetSampleRate(_device, (uint)tuning.Format.RateHz), "take its sample rate");

        // The library calls it an error to set the correction that it already has.
        if (tuning.Ppm != 0)
            Check(_library.SetFreqCorrection(_device, tuning.Ppm), "take its ppm correction");
        if (_library.SetCenterFreq(_device, (uint)tuning.Format.CenterHz) < 0)
            throw new DeviceException(
                $"the RTL-SDR cannot tune to {tuning.CarrierHz / 1e6} MHz: check the frequency setting, or upgrade librtlsdr");

        Check(_library.SetAgcMode(_device, 0), "switch its AGC off");
        Check(_library.SetTunerGainMode(_device, 1), "take a fixed gain");
        Check(_library.SetTunerGain(_device, NearestGain(tuning.GainTenthsDb)), "take its gain");
        Check(_library.SetBiasTee(_device, tuning.BiasTee ? 1 : 0), "switch its bias tee");
        _biasTeeIsOn = tuning.BiasTee;
    }

    /// <summary>Streams whole pairs of I and Q, until stopped or lost.</summary>
    public void Stream(int blockBytes, Action<Span<byte>> takeBlock, Action noteLoss, CancellationToken until)
    {
        Check(_library.ResetBuffer(_device), "start");
        var endedInHalfAPair = false;
        var head = _library.Usb is null ? default : *(LibRtlSdr.DeviceHead*)_device;
        if (_library.Usb is { } usb && usb.IsOpenIn(head.UsbContext, head.UsbHandle))
        {
            using var transfers = new TransferQueue(usb, head, blockBytes);
            transfers.Stream(TakePairs, noteLoss, until);
        }
        else
        {
            new CallbackReader(_library, _device, TakePairs, until).Stream(blockBytes);
        }

        void TakePairs(Span<byte> bytes)
        {
            if (bytes.IsEmpty)
                return;

            // Taking its other half for an I would mirror the band, and so the Doppler shift, from here on.
            if (endedInHalfAPair)
            {
                bytes = bytes[1..];
                noteLoss();
            }
            endedInHalfAPair = int.IsOddInteger(bytes.Length);
            if (bytes.Length >= 2)
                takeBlock(bytes[..(bytes.Length & ~1)]);
        }
    }

    public void Dispose()
    {
        // The bias tee would otherwise stay on, into whatever antenna is fitted next.
        if (_biasTeeIsOn)
            _library.SetBiasTee(_device, 0);
        _library.Close(_device);
    }

    private static List<DongleLabel> List(LibRtlSdr library)
    {
        const int length = LibRtlSdr.UsbStringLength;
        var text = stackalloc byte[3 * length];
        var labels = new List<DongleLabel>();
        for (uint index = 0, count = library.GetDeviceCount(); index < count; index++)
        {
            labels.Add(library.GetDeviceUsbStrings(index, text, text + length, text + 2 * length) < 0
                ? new(null, null)
                : new(Marshal.PtrToStringUTF8((nint)(text + length)), Marshal.PtrToStringUTF8((nint)(text + 2 * length))));
        }
        return labels;
    }

    private int NearestGain(int tenthsDb)
    {
        var gains = new int[Math.Max(0, _library.GetTunerGains(_device, null))];
        fixed (int* first = gains)
            _library.GetTunerGains(_device, first);
        return gains.DefaultIfEmpty(tenthsDb).MinBy(gain => Math.Abs(gain - tenthsDb));
    }

    public static void Check(int result, string task)
    {
        if (result < 0)
            throw new DeviceException($"the RTL-SDR would not {task} (error {result}): {Replug}");
    }
}
