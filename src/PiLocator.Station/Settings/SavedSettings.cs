using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using PiLocator.Core;
using PiLocator.Station.Journals;

namespace PiLocator.Station.Settings;

/// <param name="Replaces">What the settings file said when the page changed it.</param>
internal sealed record SavedSetting(string Value, string Replaces);

/// <summary>
/// What the page has set, as a file beside the hunts, since the service can write nowhere else:
/// <c>{"gain": {"value": "25", "replaces": "40"}}</c>.
/// </summary>
internal static class SavedSettings
{
    public const string FileName = "settings.json";

    private const int MostBytes = 1_000_000;

    /// <exception cref="InputException">The file is damaged.</exception>
    public static Dictionary<string, SavedSetting> Read(string data)
    {
        var file = new FileInfo(Path.Combine(data, FileName));
        return !file.Exists ? []
            : (file.Length <= MostBytes ? Parse(File.ReadAllText(file.FullName)) : null)
                ?? throw new InputException($"{FileName} is damaged.");
    }

    public static void Write(string data, IReadOnlyDictionary<string, SavedSetting> settings)
    {
        var json = new JsonObject();
        foreach (var (name, saved) in settings)
            json[name] = new JsonObject { ["value"] = saved.Value, ["replaces"] = saved.Replaces };

        var text = json.ToJsonString(new() { WriteIndented = true }) + "\n";
        Durable.Write(Path.Combine(data, FileName), Encoding.UTF8.GetBytes(text));
    }

    private static Dictionary<string, SavedSetting>? Parse(string json)
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            return document.RootElement.EnumerateObject().ToDictionary(
                each => each.Name, each => new SavedSetting(Text(each.Value, "value"), Text(each.Value, "replaces")));
        }
        catch (Exception fault)
            when (fault is JsonException or InvalidOperationException or KeyNotFoundException or ArgumentException)
        {
            return null;
        }

        static string Text(JsonElement saved, string name) => saved.GetProperty(name).GetString() ?? "";
    }
}
