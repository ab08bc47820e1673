namespace PiLocator.Station.Settings;

/// <summary>
/// One setting. Its name is the key in the INI file, the flag after <c>--</c>, and the variable after <c>PILOCATOR_</c>.
/// </summary>
/// <param name="ValueName">What the help shows for its value.</param>
/// <param name="Apply">Throws an <see cref="Core.InputException"/> for a bad value.</param>
internal sealed record Setting(
    string Name, string ValueName, string Description, Func<StationSettings, string, StationSettings> Apply)
{
    public const string Switch = "yes|no", File = "FILE", Folder = "DIR";

    /// <summary>The text that <see cref="Apply"/> reads back. Only a setting that has it can be changed from the page.</summary>
    public Func<StationSettings, string>? Show { get; init; }

    /// <inheritdoc cref="Formats.Settings.HuntSetting.Label"/>
    public string? Label { get; init; }

    /// <summary>As a flag it needs no value.</summary>
    public bool IsSwitch => ValueName == Switch;

    /// <summary>Its value is made absolute before it is applied.</summary>
    public bool IsPath => ValueName is File or Folder;
}
