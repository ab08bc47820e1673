using System.Device.Gpio;
using System.Device.Gpio.Drivers;
using System.Device.I2c;
using System.Device.Spi;
using System.Runtime.InteropServices;
using PiLocator.Devices.Native;

namespace PiLocator.Devices.Panels;

/// <summary>The buses on the computer's pin header. Each call opens one, for the caller to dispose.</summary>
internal sealed record Board(
    bool IsRaspberryPi,
    Func<I2cConnectionSettings, I2cDevice> OpenI2c,
    Func<SpiConnectionSettings, SpiDevice> OpenSpi,
    Func<GpioController> OpenGpio)
{
    private const string ModelFile = "/proc/device-tree/model";
    private const string ChipPrefix = "gpiochip", Pi5Label = "pinctrl-rp1", LibGpiod2 = "libgpiod.so.3";

    public static Board Detect() => new(
        File.Exists(ModelFile) && File.ReadAllText(ModelFile).StartsWith("Raspberry Pi", StringComparison.Ordinal),
        I2cDevice.Create,
        SpiDevice.Create,
        OpenBestGpio);

    /// <summary>
    /// The number of the chip that has a Pi 5's header, which is 0, 4 or 15 as the kernel pleases; null on another computer.
    /// </summary>
    /// <param name="chips">Paths such as <c>/dev/gpiochip15</c>.</param>
    public static int? Pi5Chip(IEnumerable<string> chips, Func<string, string?> labelOf) =>
        chips.FirstOrDefault(chip => labelOf(chip) == Pi5Label) is { } header
            && int.TryParse(Path.GetFileName(header).AsSpan(ChipPrefix.Length), out var number)
            ? number
            : null;

    // On a Pi 5 the library by itself tries only libgpiod 1, which Raspberry Pi OS 13 lacks, and counts the chips from 0.
    private static GpioController OpenBestGpio()
    {
        if (Pi5Chip(Directory.GetFiles("/dev", $"{ChipPrefix}*"), Libc.GpioChipLabel) is not { } chip)
            return new();

#pragma warning disable SDGPIO0001 // The driver for libgpiod 2 is marked as experimental, and there is no other.
        return new(NativeLibrary.TryLoad(LibGpiod2, out _) ? new LibGpiodV2Driver(chip) : new LibGpiodDriver(chip));
#pragma warning restore SDGPIO0001
    }
}
