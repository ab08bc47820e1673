using PiLocator.Core;
using PiLocator.Devices.Panels;

namespace PiLocator.Devices.Tests.Panels;

public class ControlTests
{
    /// <summary>A look every half second: # is down.</summary>
    [Theory]
    [InlineData("..###..", "Pressed Tapped")]
    [InlineData("..#.#.###.#...", "Pressed Tapped")]
    [InlineData("..#...#..", "")]
    [InlineData("..#####..", "Pressed Tapped")]
    [InlineData("..####################..", "Pressed Held")]
    [InlineData("####################..##..", "Pressed Tapped")]
    public void A_button_tells_taps_from_holds_and_ignores_bounce_and_a_switch_closed_from_the_start(
        string looks, string expected)
    {
        var button = new Button();

        var gestures = looks.Select((look, at) => button.Look(look == '#', TimeSpan.FromSeconds(at / 2.0)));

        Assert.Equal(expected, string.Join(' ', gestures.Where(gesture => gesture != Gesture.None)));
    }

    [Fact]
    public void Pins_that_are_not_named_stay_where_they_were() =>
        Assert.Equal(new Pins(Mark: 17, View: 6, Hunt: 13, Led: null, Dc: 25, Reset: 24), Pins.Parse("Mark: 17, led:none"));

    [Theory]
    [InlineData("mark:6", "GPIO 6 would be used twice")]
    [InlineData("led:40", "from 0 to 27")]
    [InlineData("buzzer:4", "'buzzer:4' is not a name and a pin")]
    [InlineData("dc:none", "cannot do without")]
    [InlineData("", "is not a name and a pin")]
    public void Wrong_pins_are_named(string text, string problem) =>
        Assert.Contains(problem, Assert.Throws<InputException>(() => Pins.Parse(text)).Message);

    [Theory]
    [InlineData("ssd1306", 1, 0, null)]
    [InlineData("SSD1306:3", 3, 0, null)]
    [InlineData("ili9341", 0, 0, null)]
    [InlineData("ili9341:1.2", 1, 2, null)]
    [InlineData("ili9341:a:b.png", 0, 0, "a:b.png")]
    public void A_display_is_chosen_by_its_chip_and_bus(string text, int bus, int chipSelect, string? file)
    {
        var choice = PanelChoice.Parse(text)!;

        Assert.Equal(
            (text[..7].ToLowerInvariant(), bus, chipSelect, file),
            (choice.Kind.Name, choice.Bus, choice.ChipSelect, choice.PictureFile));
    }

    [Theory]
    [InlineData("sh1106")]
    [InlineData("ssd1306:")]
    [InlineData("ssd1306:99999999999")]
    [InlineData("auto:1")]
    public void An_unknown_display_is_answered_with_the_known_ones(string text) =>
        Assert.Contains("ili9341", Assert.Throws<InputException>(() => PanelChoice.Parse(text)).Message);
}
