using PiLocator.Devices.Panels;
using PiLocator.Station.Tests.Panels.Fakes;

namespace PiLocator.Station.Tests.Panels;

/// <summary>A frame of noise, sent through the real drivers and decoded from the bus, comes out pixel for pixel.</summary>
public class BusTests
{
    private static readonly Board Bare =
        new(IsRaspberryPi: true, _ => throw new IOException(), _ => throw new IOException(), () => throw new IOException());

    [Theory]
    [InlineData(0x3C)]
    [InlineData(0x3D)]
    public void The_OLED_shows_all_64_rows_at_either_address(int address)
    {
        var oled = new FakeOled(address);
        using var panel = PanelChoice.Parse("ssd1306")!.Open(Bare with { OpenI2c = oled.Connect }, new());

        foreach (var seed in new[] { 1, 2 })
        {
            var frame = new Random(seed).GetItems([ushort.MinValue, ushort.MaxValue], 128 * 64);
            panel.Show(frame);
            Assert.Equal(frame, oled.Glass);
        }
    }

    [Fact]
    public void The_TFT_shows_every_colour_and_recovers_from_a_loss_of_power()
    {
        using var gpio = new FakeGpio();
        using var tft = new FakeTft(gpio, dcPin: 22);
        var board = Bare with { OpenSpi = _ => tft, OpenGpio = () => new(gpio) };
        using var panel = PanelChoice.Parse("ili9341")!.Open(board, Pins.Parse("dc:22"));
        var frame = new Random(1).GetItems([.. Enumerable.Range(0, 65536).Select(colour => (ushort)colour)], 240 * 320);

        panel.Show(frame);
        Assert.Equal(frame, tft.Glass);

        tft.LosePower();
        Assert.NotEqual(frame, tft.Glass);
        for (var frames = 0; frames < 10; frames++)
            panel.Show(frame);
        Assert.Equal(frame, tft.Glass);
    }
}
