using System.Buffers.Binary;
using System.Device.Gpio;
using System.Device.Spi;
using System.Runtime.InteropServices;
using Iot.Device.Ili934x;

namespace PiLocator.Devices.Panels;

/// <summary>
/// A 240×320 TFT on SPI. The dc line is low for a command and high for its data; pixels are RGB565, high byte first
/// (Ilitek ILI9341 data sheet, sections 7.1.8 and 7.6.2). Nothing is read back, so a missing panel cannot be noticed.
/// </summary>
internal sealed class Ili9341Panel : IPanel
{
    public const int Width = 240, Height = 320;

    /// <summary>A panel that lost power for a moment comes back asleep, so it is set up again this often.</summary>
    private const int FramesBetweenWakes = 10;

    private readonly Driver _driver;
    private readonly ushort[] _swapped = new ushort[Width * Height];
    private int _frames;

    private Ili9341Panel(Driver driver) => _driver = driver;

    public static IPanel Open(Board board, int bus, int chipSelect, Pins pins)
    {
        var spi = board.OpenSpi(new(bus, chipSelect) { ClockFrequency = Ili9341.DefaultSpiClockFrequency, Mode = SpiMode.Mode0 });
        GpioController? gpio = null;
        try
        {
            gpio = board.OpenGpio();
            return new Ili9341Panel(new Driver(spi, gpio, pins));
        }
        catch
        {
            spi.Dispose();
            gpio?.Dispose();
            throw;
        }
    }

    public void Show(ReadOnlySpan<ushort> pixels)
    {
        if (++_frames % FramesBetweenWakes == 0)
            _driver.Wake();
        BinaryPrimitives.ReverseEndianness(pixels, _swapped);
        _driver.SendBitmapPixelData(MemoryMarshal.AsBytes(_swapped.AsSpan()), new(0, 0, Width, Height));
    }

    public void Dispose() => _driver.Dispose();

    private sealed class Driver(SpiDevice spi, GpioController gpio, Pins pins)
        : Ili9341(spi, pins.Dc, pins.Reset ?? -1, gpioController: gpio)
    {
        private const byte SleepOut = 0x11, DisplayOn = 0x29;
        private const int WakingMs = 5;

        private readonly (SpiDevice Spi, GpioController Gpio) _wires = (spi, gpio);

        /// <summary>With no reset, so that a working panel does not flicker.</summary>
        public void Wake()
        {
            InitDisplayParameters();
            _wires.Gpio.Write(pins.Dc, PinValue.Low);
            _wires.Spi.WriteByte(SleepOut);
            Thread.Sleep(WakingMs);
            _wires.Spi.WriteByte(DisplayOn);
        }
    }
}
