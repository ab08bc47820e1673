using PiLocator.Devices.Native;
using PiLocator.Devices.Panels;

namespace PiLocator.Devices.Tests.Panels;

public sealed class BoardTests
{
    [Theory]
    [InlineData("11:gpio-brcmstb@107d517c00 15:pinctrl-rp1 13:gpio-brcmstb@107d508500", 15)]
    [InlineData("0:gpio-brcmstb@107d508500 4:pinctrl-rp1", 4)]
    [InlineData("0:pinctrl-bcm2711 1:raspberrypi-exp-gpio", null)]
    public void The_header_of_a_Pi_5_is_found_by_its_label(string chips, int? header)
    {
        var labels = chips.Split(' ').Select(chip => chip.Split(':'))
            .ToDictionary(chip => $"/dev/gpiochip{chip[0]}", chip => chip[1]);

        Assert.Equal(header, Board.Pi5Chip(labels.Keys, labels.GetValueOrDefault));
    }

    [Fact]
    public void A_file_that_is_no_chip_has_no_label()
    {
        using var folder = new ScratchFolder();

        Assert.Null(Libc.GpioChipLabel(folder.Write("gpiochip0", "")));
        Assert.Null(Libc.GpioChipLabel(folder["gpiochip1"]));
    }
}
