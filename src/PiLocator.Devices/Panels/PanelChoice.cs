using System.Globalization;
using System.Text.RegularExpressions;
using PiLocator.Core;

namespace PiLocator.Devices.Panels;

/// <summary>A kind of panel.</summary>
/// <param name="Advice">What to check when it does not answer.</param>
/// <param name="Open">On a bus; the second number is SPI's chip select.</param>
internal sealed record PanelKind(
    string Name, int Width, int Height, int UsualBus, string Advice, Func<Board, int, int, Pins, IPanel> Open);

/// <summary>
/// What the <c>display</c> setting asks for: <c>auto</c>, <c>KIND</c>, <c>KIND:BUS[.CS]</c> or <c>KIND:FILE.png</c>.
/// </summary>
internal sealed partial record PanelChoice(PanelKind Kind, int Bus, int ChipSelect = 0)
{
    public const string Forms = "auto, none, ssd1306[:BUS], ili9341[:BUS[.CS]], or either with :FILE.png for a picture of it";

    private static readonly PanelKind[] Kinds =
    [
        new("ssd1306", Ssd1306Panel.Width, Ssd1306Panel.Height, UsualBus: 1,
            "check its wires, I2C in raspi-config, and the i2c group",
            (board, bus, _, _) => Ssd1306Panel.Open(board, bus)),
        new("ili9341", Ili9341Panel.Width, Ili9341Panel.Height, UsualBus: 0,
            "check SPI in raspi-config, and the spi and gpio groups",
            Ili9341Panel.Open),
    ];

    /// <summary>
    /// An OLED, if one answers on a Raspberry Pi. Another computer's I2C buses are left alone, and a TFT cannot answer.
    /// </summary>
    public static PanelChoice Auto { get; } = new(Kinds[0], Kinds[0].UsualBus) { IsAuto = true };

    public bool IsAuto { get; private init; }

    /// <summary>The PNG file that takes the panel's place.</summary>
    public string? PictureFile { get; private init; }

    /// <returns>Null for <c>none</c>.</returns>
    public static PanelChoice? Parse(string text)
    {
        var parts = text.Trim().Split(':', 2);
        var kind = Array.Find(Kinds, known => known.Name.Equals(parts[0], StringComparison.OrdinalIgnoreCase));
        return (kind, parts) switch
        {
            (null, [var word]) when word.Equals("none", StringComparison.OrdinalIgnoreCase) => null,
            (null, [var word]) when word.Equals("auto", StringComparison.OrdinalIgnoreCase) => Auto,
            (not null, [_]) => new(kind, kind.UsualBus),
            (not null, [_, var file]) when file.EndsWith(".png", StringComparison.OrdinalIgnoreCase) =>
                new(kind, 0) { PictureFile = file },
            (not null, [_, var bus]) when BusPattern().Match(bus) is { Success: true } match =>
                new(kind, Number(match, 1), Number(match, 2)),
            _ => throw new InputException($"'{text}' is not one of {Forms}"),
        };
    }

    public IPanel Open(Board board, Pins pins) => Kind.Open(board, Bus, ChipSelect, pins);

    /// <summary>A driver's fault, as what to do about it.</summary>
    public string Explain(Exception fault) =>
        PictureFile is not null ? $"The panel's picture cannot be written: {fault.Message}"
        : $"No {Kind.Name} panel: {Kind.Advice} ({fault.Message.ReplaceLineEndings(" ").TrimEnd('.', ' ')})";

    private static int Number(Match match, int group) => int.Parse($"0{match.Groups[group].Value}", CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^([0-9]{1,3})(?:\.([0-9]))?$")]
    private static partial Regex BusPattern();
}
