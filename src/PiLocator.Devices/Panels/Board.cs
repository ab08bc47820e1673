using System.Device.Gpio;
using System.Device.Gpio.Drivers;
using System.Device.I2c;
using System.Device.Spi;

namespace PiLocator.Devices.Panels;

/// <summary>The buses on the computer's pin header. Each call opens one, for the caller to dispose.</summary>
internal sealed record Board(
    bool IsRaspberryPi,
    Func<I2cConnectionSettings, I2cDevice> OpenI2c,
    Func<SpiConnectionSettings, SpiDevice> OpenSpi,
    Func<GpioController> OpenGpio)
{
    private const string ModelFile = "/proc/device-tree/model";

    public static Board Detect() => new(
        File.Exists(ModelFile) && File.ReadAllText(ModelFile).StartsWith("Raspberry Pi", StringComparison.Ordinal),
        I2cDevice.Create,
        SpiDevice.Create,
        OpenBestGpio);

    private static GpioController OpenBestGpio()
    {
        try
        {
            return new();
        }
        catch (DllNotFoundException)
        {
            // On a Pi 5 the library tries only libgpiod 1, which Raspberry Pi OS 13 no longer has.
            return new(UnixDriver.Create());
        }
    }
}
