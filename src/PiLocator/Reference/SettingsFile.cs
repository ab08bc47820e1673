using System.Text.RegularExpressions;
using PiLocator.Station.Settings;

namespace PiLocator.Reference;

/// <summary>An INI file that explains every setting, and sets none.</summary>
internal static partial class SettingsFile
{
    public static string Text => $"""
        # Every setting, with the form of its value. To set one, take away the semicolon.
        # A variable (PILOCATOR_GPS) overrides this file, and a flag (--gps) overrides both.

        {string.Join("\n\n", SettingTable.All.Select(Entry))}

        """;

    private static string Entry(Setting setting) =>
        string.Concat(Lines().Matches(setting.Description).Select(line => $"# {line.Value}\n"))
        + $";{setting.Name} = {setting.ValueName}";

    [GeneratedRegex(@"\S.{0,76}(?=\s|$)|\S+")]
    private static partial Regex Lines();
}
