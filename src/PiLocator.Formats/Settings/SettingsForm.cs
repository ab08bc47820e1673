using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using PiLocator.Core;
using PiLocator.Core.Hunts;
using PiLocator.Formats.Beacons;
using PiLocator.Formats.Journal;
using PiLocator.Formats.State;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Settings;

/// <summary>A setting that the page may change.</summary>
/// <param name="Label">Null for one that few need, which the page folds away under its name.</param>
/// <param name="Apply">Takes whatever <paramref name="Show"/> gives, and throws an <see cref="InputException"/> else.</param>
internal sealed record PageSetting<T>(
    string Name, string ValueName, string Description, string? Label, Func<T, string, T> Apply, Func<T, string> Show);

/// <summary>The settings as the page reads and changes them, on the station and in the phone app alike.</summary>
/// <param name="usual">The defaults.</param>
/// <param name="locked">The names of those that are shown, but cannot be changed.</param>
internal sealed class SettingsForm<T>(IReadOnlyList<PageSetting<T>> all, T usual, IReadOnlyCollection<string> locked)
{
    public Dictionary<string, string> Values(T settings) => all.ToDictionary(each => each.Name, each => each.Show(settings));

    public FieldsDto Fields(T settings) =>
        new([.. all.Select(each => FieldDto.Of(each, each.Show(settings), each.Show(usual), locked.Contains(each.Name)))]);

    /// <summary>An empty value is the default.</summary>
    /// <exception cref="InputException">One line that begins with the name of the setting that is wrong.</exception>
    public T Change(T settings, IEnumerable<KeyValuePair<string, string>> changes)
    {
        foreach (var (key, value) in changes)
        {
            var setting = all.FirstOrDefault(each => SettingsForm.IsKeyOf(each.Name, key))
                ?? throw new InputException($"{TextInput.Quote(key)} is not a setting that can be changed here");
            try
            {
                settings = Change(settings, setting, value.Trim());
            }
            catch (InputException fault)
            {
                throw new InputException($"{setting.Name}: {fault.Message.ReplaceLineEndings(" ")}", fault);
            }
        }

        return settings;
    }

    private T Change(T settings, PageSetting<T> setting, string text)
    {
        var changed = setting.Apply(settings, text.Length > 0 ? text : setting.Show(usual));
        if (setting.Show(changed) == setting.Show(settings))
            return settings;
        return locked.Contains(setting.Name) ? throw new InputException("it was fixed when the station was started") : changed;
    }
}

internal static partial class SettingsForm
{
    /// <summary>Lower carriers shift too little to hunt by, so such a number is a slip of the unit.</summary>
    private const double LowestCarrierHz = 1e6;

    private const string Usage = """Settings are one JSON object of strings, such as {"frequency": "434.65M"}.""";

    public static IReadOnlyList<PageSetting<HuntSettings>> OfHunt { get; } =
    [
        .. HuntSettingTable.All.Select(each => new PageSetting<HuntSettings>(
            each.Name, each.ValueName, each.Description, each.Label, (hunt, text) => Apply(each, hunt, text), each.Show)),
    ];

    /// <summary>The changes that put the settings back as a saved hunt last had them.</summary>
    public static Dictionary<string, string> ToGoOnWith(JournalReader journal)
    {
        var its = journal.Settings.LastOrDefault()?.Settings ?? new HuntSettings().WithCarrier(journal.Header.CarrierHz);

        // How to solve and steer is the hunter's habit. Which beacon, and what is known of its place, is the hunt's.
        return HuntSettingTable.All.Where(each => each.Label is not null).ToDictionary(each => each.Name, each => each.Show(its));
    }

    public static bool IsKeyOf(string name, string key) => name.Equals(key.Replace('_', '-'), StringComparison.OrdinalIgnoreCase);

    /// <summary>What was not taken as it stood, of changes that have been accepted; null if all was.</summary>
    public static Warning? WarningOn(IReadOnlyDictionary<string, string> changes)
    {
        const int mostShown = 5;
        var remarks = new List<string>();
        foreach (var (_, table) in changes.Where(each => IsKeyOf("beacon-list", each.Key) && each.Value.Trim() != ""))
            BeaconListText.Parse(table.Trim(), remark => remarks.Add(remark.Split(": ", 2)[^1]));
        var more = remarks.Count > mostShown ? $"; and {remarks.Count - mostShown} more" : "";
        return remarks is [] ? null : new Warning.ListRowsAmiss(string.Join("; ", remarks.Take(mostShown)) + more);
    }

    /// <exception cref="InputException">It is not one object of strings.</exception>
    public static Dictionary<string, string> Parse(string json)
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            return document.RootElement.EnumerateObject()
                .ToDictionary(each => each.Name, each => each.Value.GetString() ?? throw new InputException(Usage));
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException or ArgumentException)
        {
            throw new InputException(Usage, fault);
        }
    }

    public static byte[] ToJson(IReadOnlyDictionary<string, string> values) => Encoding.UTF8.GetBytes(
        new JsonObject(values.Select(each => KeyValuePair.Create(each.Key, (JsonNode?)each.Value))).ToJsonString());

    private static HuntSettings Apply(HuntSetting setting, HuntSettings hunt, string text)
    {
        var metres = setting.ValueName == "M" ? text : text.Split('±') is [_, var radius] ? radius.Trim(' ', 'm') : "";
        if (ThousandsOrDecimals().IsMatch(metres))
            throw new InputException($"{metres} may be {metres.Replace(",", "")} or {TypedValue.Number(metres)}; use no comma");

        var changed = text.Length > 0
            ? setting.Apply(hunt, text)
            : HuntSettingTable.From(HuntSettingTable.All.Except([setting]).ToDictionary(each => each, each => each.Show(hunt)));
        return changed.CarrierHz < LowestCarrierHz && changed.CarrierHz != hunt.CarrierHz
            ? throw new InputException($"{text} is only {changed.CarrierHz / 1e6} MHz; write it in megahertz, like 434.65")
            : changed;
    }

    [GeneratedRegex(@"^-?[1-9]\d{0,2},\d{3}$")]
    private static partial Regex ThousandsOrDecimals();
}
