using PiLocator.Core;

namespace PiLocator.Devices.Radios;

internal static class RadioSources
{
    /// <summary>Touches no device yet.</summary>
    /// <exception cref="InputException">The text names no source.</exception>
    public static IRadioSource Create(string text, RadioTuning tuning, Hardware hardware) => SourceKind<IRadioSource>.Choose(
        text,
        "radio source",
        new("auto", _ => new AutoRadio(new RtlSdrRadio(null, tuning, hardware), hardware)),
        new("arduino:PATH[@BAUD]", port => new ArduinoCounter(hardware.Ports.Reserve(port!), hardware)),
        new("rtlsdr[:SERIAL]", serial => new RtlSdrRadio(serial, tuning, hardware)),
        new("rtltcp:HOST:PORT", host =>
            new RtlTcpRadio(NetworkAddress.Parse(host!, RtlTcpRadio.UsualPort), tuning, hardware.Clock)),
        new("alsa[:DEVICE]", device => new SoundCard(device, hardware)));
}
