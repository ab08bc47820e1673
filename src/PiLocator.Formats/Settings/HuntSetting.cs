using PiLocator.Core.Hunts;

namespace PiLocator.Formats.Settings;

/// <summary>What a setting of the hunt bears on, and so which commands take it.</summary>
internal enum SettingUse
{
    Carrier,
    Locating,
    Detecting,
    Steering,
}

/// <summary>One of the <see cref="HuntSettings"/> as text.</summary>
/// <param name="ValueName">What the help shows for its value.</param>
/// <param name="Apply">Throws an <see cref="Core.InputException"/> for a bad value.</param>
/// <param name="Show">The text that <paramref name="Apply"/> reads back; empty where it is not set.</param>
internal sealed record HuntSetting(
    string Name,
    SettingUse Use,
    string ValueName,
    string Description,
    Func<HuntSettings, string, HuntSettings> Apply,
    Func<HuntSettings, string> Show)
{
    /// <summary>Of its field on the page. One that has none is folded away there, under its name.</summary>
    public string? Label { get; init; }
}
