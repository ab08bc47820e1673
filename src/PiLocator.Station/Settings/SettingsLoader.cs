using PiLocator.Core;
using PiLocator.Formats.Settings;
using PiLocator.Formats.Text;

namespace PiLocator.Station.Settings;

/// <summary>A setting as it was given, and where: a file and line, a variable or a flag.</summary>
/// <param name="Folder">What a relative path is relative to; null for the current folder.</param>
internal sealed record GivenSetting(string Where, string Key, string Value, string? Folder = null);

/// <summary>
/// Gathers settings from an INI file, the environment and flags. The last one given wins, and an empty one is the default.
/// </summary>
internal static class SettingsLoader
{
    public const string Prefix = "PILOCATOR_", ConfigVariable = Prefix + "CONFIG", SystemFile = "/etc/pilocator/pilocator.ini";

    private static string Home => Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);

    /// <param name="file">Null for the one that the environment names, or else the system's if there is one.</param>
    /// <exception cref="InputException">It names the unknown key or the bad value, and where it stands.</exception>
    public static StationSettings Load(
        string? file, IReadOnlyDictionary<string, string> environment, IEnumerable<GivenSetting> flags)
    {
        file ??= environment.GetValueOrDefault(ConfigVariable) is { Length: > 0 } named ? named
            : File.Exists(SystemFile) ? SystemFile
            : null;
        var variables = environment
            .Where(variable => variable.Key.StartsWith(Prefix, StringComparison.Ordinal) && variable.Key != ConfigVariable)
            .Select(variable => new GivenSetting(variable.Key, variable.Key[Prefix.Length..], variable.Value));
        GivenSetting[] fixing = [.. variables, .. flags];
        var settings = Apply([.. file is null ? [] : FromFile(file), .. fixing]);
        var names = fixing.Select(given => Find(given).Name).ToList();

        // A list from the page would take the place of either.
        if (names.Contains("beacons") || names.Contains("frequency"))
            names.Add("beacon-list");
        return names is [] ? settings : settings with { Fixed = names };
    }

    public static StationSettings Apply(IEnumerable<GivenSetting> given) => given
        .GroupBy(Find)
        .Select(same => (Setting: same.Key, Given: same.Last()))
        .Where(last => last.Given.Value.Trim().Length > 0)
        .Aggregate(new StationSettings(), (settings, last) => Apply(settings, last.Setting, last.Given));

    private static List<GivenSetting> FromFile(string file)
    {
        if (!File.Exists(file))
            throw new InputException($"{file}: there is no such settings file");

        using var input = new Input(File.OpenRead(file), file);
        var folder = Path.GetDirectoryName(Path.GetFullPath(file));
        return IniFile.Read(input)
            .Select(entry => new GivenSetting($"{file}, line {entry.Line}: {entry.Key}", entry.Key, entry.Value, folder))
            .ToList();
    }

    private static StationSettings Apply(StationSettings settings, Setting setting, GivenSetting given)
    {
        try
        {
            var value = given.Value.Trim();
            return setting.Apply(settings, setting.IsPath ? FullPath(value, given.Folder) : value);
        }
        catch (InputException fault)
        {
            throw new InputException($"{given.Where}: {fault.Message}", fault);
        }
    }

    private static string FullPath(string path, string? folder) => path.Contains('\0')
        ? throw new InputException("a path cannot hold a NUL")
        : Path.GetFullPath(
            path.StartsWith("~/", StringComparison.Ordinal) ? Home + path[1..] : path, folder ?? Environment.CurrentDirectory);

    private static Setting Find(GivenSetting given)
    {
        var key = Letters(given.Key);
        var nearest = SettingTable.All.MinBy(setting => Edits(key, Letters(setting.Name)))!;
        return Edits(key, Letters(nearest.Name)) switch
        {
            0 => nearest,
            <= 2 => throw new InputException($"{given.Where}: there is no such setting; did you mean {nearest.Name}?"),
            _ => throw new InputException($"{given.Where}: there is no such setting; 'pilocator run --help' lists them"),
        };
    }

    /// <summary>So that bias-tee, bias_tee, BIAS_TEE and BiasTee are one key.</summary>
    private static string Letters(string key) => string.Concat(key.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>Levenshtein's distance.</summary>
    private static int Edits(string a, string b)
    {
        var row = Enumerable.Range(0, b.Length + 1).ToArray();
        foreach (var letter in a)
        {
            var diagonal = row[0]++;
            for (var j = 1; j <= b.Length; j++)
            {
                var replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(Math.Min(row[j], row[j - 1]) + 1, replaced);
            }
        }

        return row[^1];
    }
}
