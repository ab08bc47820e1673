using PiLocator.Core;

namespace PiLocator.Devices.Panels;

/// <summary>Which GPIO each wire is on, by Broadcom's numbers; null where it is not fitted.</summary>
/// <param name="Dc">The TFT's data/command line.</param>
/// <param name="Reset">The TFT's reset line.</param>
internal sealed record Pins(int? Mark = 5, int? View = 6, int? Hunt = 13, int? Led = 26, int Dc = 25, int? Reset = 24)
{
    private const int Highest = 27;

    /// <summary>Changes to the usual pins: <c>mark:17,led:none</c>.</summary>
    public static Pins Parse(string text)
    {
        var pins = text.ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries).Aggregate(new Pins(), Change);
        int?[] all = [pins.Mark, pins.View, pins.Hunt, pins.Led, pins.Dc, pins.Reset];
        return all.OfType<int>().CountBy(pin => pin).FirstOrDefault(use => use.Value > 1) is { Value: > 1 } shared
            ? throw new InputException($"GPIO {shared.Key} would be used twice in {pins}")
            : pins;
    }

    public override string ToString() =>
        $"mark:{Text(Mark)},view:{Text(View)},hunt:{Text(Hunt)},led:{Text(Led)},dc:{Dc},reset:{Text(Reset)}";

    private static Pins Change(Pins pins, string item) => item.Split(':', StringSplitOptions.TrimEntries) switch
    {
        ["mark", var pin] => pins with { Mark = Number(pin) },
        ["view", var pin] => pins with { View = Number(pin) },
        ["hunt", var pin] => pins with { Hunt = Number(pin) },
        ["led", var pin] => pins with { Led = Number(pin) },
        ["dc", var pin] => pins with { Dc = Number(pin) ?? throw new InputException("the TFT cannot do without its dc pin") },
        ["reset", var pin] => pins with { Reset = Number(pin) },
        _ => throw new InputException($"'{item}' is not a name and a pin, as in {new Pins()}"),
    };

    private static int? Number(string text) =>
        text == "none" ? null
        : int.TryParse(text, out var pin) && pin is >= 0 and <= Highest ? pin
        : throw new InputException($"'{text}' is neither none nor a GPIO number from 0 to {Highest}");

    private static string Text(int? pin) => pin is null ? "none" : $"{pin}";
}
