using PiLocator.Devices.Native;

namespace PiLocator.Devices.Radios;

/// <summary>An RTL-SDR dongle on this machine's USB.</summary>
/// <param name="serial">Null for any.</param>
internal sealed class RtlSdrRadio(string? serial, RadioTuning tuning, Hardware hardware) : IRadioSource
{
    private const int UsbRequestBytes = 16_384;
    private const double BlockS = 0.05;
    private const string Hung = "the RTL-SDR sends no samples: if this goes on, plug it in again and check the power supply";

    private static readonly TimeSpan Starting = TimeSpan.FromSeconds(10), Silence = TimeSpan.FromSeconds(3);

    // librtlsdr prints several lines each time that it tries a dongle, and would fill the log with a fault that lasts.
    private static readonly TimeSpan Rest = TimeSpan.FromSeconds(20);

    private LibRtlSdr? _library;
    private (string Reason, long When, int Dongles)? _refusal;

    public string Name => serial is null ? "rtlsdr" : $"rtlsdr:{serial}";

    public bool IsPluggedIn() => CountDongles() > 0 || DongleLabel.OnUsb(hardware).Count > 0;

    public IAsyncEnumerable<RadioReport> ReadAsync(CancellationToken cancel) =>
        Feed<RadioReport>.ReadAsync(Name, hardware.Clock, Read, cancel);

    private unsafe int CountDongles() => (_library ??= LibRtlSdr.Load(hardware)) is { } found ? (int)found.GetDeviceCount() : 0;

    private void Read(Feed<RadioReport> feed)
    {
        feed.Expect(Starting, () => Hung);
        using var dongle = OpenAndTune();
        var warning = !_library!.Serves(dongle.Label.Product)
            ? $"this librtlsdr is too old for an RTL-SDR {dongle.Label.Product}, which will hear nothing: {Dongle.UpgradeLibrary}"
            : null;

        var blockBytes = UsbRequestBytes * (int)Math.Ceiling(2 * BlockS * tuning.Format.RateHz / UsbRequestBytes);
        var writer = new SampleWriter(feed, tuning.Format, blockBytes, warning);
        feed.Expect(Silence, () => Hung);

        // A dongle cannot wait: while we keep it waiting, its samples are lost.
        dongle.Stream(blockBytes, bytes => writer.Gap = !writer.Write(bytes), () => writer.Gap = true, feed.Stop);
    }

    private Dongle OpenAndTune()
    {
        var dongles = CountDongles();
        if (_library is null)
            throw new DeviceException($"librtlsdr is not installed: {Dongle.InstallLibrary}");
        if (_refusal is { } last && last.Dongles == dongles && hardware.Clock.GetElapsedTime(last.When) < Rest)
            throw new DeviceException(last.Reason);

        Dongle? dongle = null;
        try
        {
            _refusal = null;
            dongle = new Dongle(_library, serial);
            dongle.Tune(tuning);
            return dongle;
        }
        catch (DeviceException fault)
        {
            dongle?.Dispose();
            _refusal = (fault.Message, hardware.Clock.GetTimestamp(), dongles);
            throw;
        }
    }
}
