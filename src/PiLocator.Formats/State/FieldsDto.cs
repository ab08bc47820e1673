using PiLocator.Formats.Settings;

namespace PiLocator.Formats.State;

/// <summary><c>GET /api/settings/fields</c>: all that the page needs to draw each setting.</summary>
internal sealed record FieldsDto(IEnumerable<FieldDto> Fields);

internal enum FieldKind
{
    Text,
    Choice,
    Switch,
    Place,
    Table,
}

/// <param name="Common">Most hunts need it, so it is not folded away.</param>
/// <param name="Usual">Its value by default.</param>
/// <param name="Unset">What holds while it is empty, in words.</param>
internal sealed record FieldDto(
    string Name, string Label, string Hint, bool Common, FieldKind Kind, IEnumerable<string> Choices, string Value, string Usual,
    string Unset, bool Locked)
{
    private const string DefaultMark = " [default: ";

    private static readonly Dictionary<string, string> Units =
        new() { ["HZ"] = "Hz", ["SECONDS"] = "seconds", ["DEG"] = "degrees", ["M"] = "m" };

    /// <summary>The field follows from what the setting's line gives the command line's help.</summary>
    public static FieldDto Of<T>(PageSetting<T> setting, string value, string usual, bool locked)
    {
        var kind = setting.ValueName switch
        {
            "yes|no" => FieldKind.Switch,
            "TABLE" => FieldKind.Table,
            var name when name.StartsWith("LAT,LON", StringComparison.Ordinal) => FieldKind.Place,
            var name when name.Contains('|') => FieldKind.Choice,
            _ => FieldKind.Text,
        };
        var unit = Units.TryGetValue(setting.ValueName, out var word) ? $", in {word}" : "";
        var help = setting.Description.Split(DefaultMark);
        return new(
            Name: setting.Name,
            Label: setting.Label ?? $"{char.ToUpperInvariant(setting.Name[0])}{setting.Name[1..].Replace('-', ' ')}{unit}",
            Hint: help[0],
            Common: setting.Label is not null,
            Kind: kind,
            Choices: kind == FieldKind.Choice ? setting.ValueName.Split('|') : [],
            Value: value,
            Usual: usual,
            Unset: help is [_, var words] ? words.TrimEnd(']') : "",
            Locked: locked);
    }
}
