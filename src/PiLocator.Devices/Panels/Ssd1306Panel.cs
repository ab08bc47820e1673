using System.Device.I2c;
using Iot.Device.Ssd13xx;
using Iot.Device.Ssd13xx.Commands;
using Iot.Device.Ssd13xx.Commands.Ssd1306Commands;

namespace PiLocator.Devices.Panels;

/// <summary>
/// A 128×64 OLED on I2C. Its memory is eight pages of 128 bytes; a byte is a column of eight pixels, with the lowest bit
/// on top (Solomon Systech SSD1306 data sheet, section 8.7).
/// </summary>
internal sealed class Ssd1306Panel : IPanel
{
    public const int Width = 128, Height = 64;

    /// <summary>A jumper on the module chooses one of these.</summary>
    private const int Address = 0x3C, OtherAddress = 0x3D;

    /// <summary>The highest bit of green in RGB565.</summary>
    private const ushort Bright = 0x0400;

    private readonly Driver _driver;
    private readonly byte[] _memory = new byte[Width * Height / 8];

    private Ssd1306Panel(I2cDevice bus)
    {
        // The library sets the chip up for 32 rows, whatever it is told.
        _driver = new(bus);
        _driver.SendCommand(new SetMultiplexRatio(Height - 1));
        _driver.SendCommand(new SetComPinsHardwareConfiguration(alternativeComPinConfiguration: true));
    }

    public static IPanel Open(Board board, int bus)
    {
        try
        {
            return OpenAt(board, new(bus, Address));
        }
        catch (IOException)
        {
            return OpenAt(board, new(bus, OtherAddress));
        }
    }

    public void Show(ReadOnlySpan<ushort> pixels)
    {
        Array.Clear(_memory);
        for (var at = 0; at < pixels.Length; at++)
        {
            var (row, column) = int.DivRem(at, Width);
            if ((pixels[at] & Bright) != 0)
                _memory[row / 8 * Width + column] |= (byte)(1 << (row % 8));
        }

        _driver.SendCommand(new SetColumnAddress(0, Width - 1));
        _driver.SendCommand(new SetPageAddress(PageAddress.Page0, PageAddress.Page7));
        _driver.SendData(_memory);
    }

    public void Dispose() => _driver.Dispose();

    private static Ssd1306Panel OpenAt(Board board, I2cConnectionSettings address)
    {
        var bus = board.OpenI2c(address);
        try
        {
            return new(bus);
        }
        catch
        {
            bus.Dispose();
            throw;
        }
    }

    /// <summary>
    /// The library's own clearing needs an image factory, and reaches only half the screen. The first frame does it.
    /// </summary>
    private sealed class Driver(I2cDevice bus) : Ssd1306(bus, Width, Height)
    {
        public override void ClearScreen()
        {
        }
    }
}
