using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using PiLocator.Core;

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

    /// <summary>A power cut leaves the old file or the new one, whole.</summary>
    public static void Write(string data, IReadOnlyDictionary<string, SavedSetting> settings)
    {
        var json = new JsonObject();
        foreach (var (name, saved) in settings)
            json[name] = new JsonObject { ["value"] = saved.Value, ["replaces"] = saved.Replaces };

        var path = Path.Combine(Directory.CreateDirectory(data).FullName, FileName);
        using var fresh = new FileStream($"{path}.new", FileMode.Create, FileAccess.Write, FileShare.Delete);
        fresh.Write(Encoding.UTF8.GetBytes(json.ToJsonString(new() { WriteIndented = true }) + "\n"));
        fresh.Flush(flushToDisk: true);
        File.Move(fresh.Name, path, overwrite: true);

        // On ext4 this commits the new name too, which else waits for some seconds.
        fresh.Flush(flushToDisk: true);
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
