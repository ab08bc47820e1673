using PiLocator.Core;
using PiLocator.Formats.Settings;
using PiLocator.Formats.State;
using PiLocator.Station.Journals;

namespace PiLocator.Station.Settings;

/// <summary>
/// The settings as they stand: those that the station was started with, and what the page has changed, now or before a restart.
/// </summary>
/// <remarks>The page's word beats the settings file's until the file's is changed. A flag or a variable beats both.</remarks>
internal sealed class LiveSettings
{
    /// <summary>The simulated radio cannot be tuned.</summary>
    private static readonly string[] FixedInDemo = ["frequency", "beacon-list", "search", "gain", "ppm"];

    private readonly Lock _lock = new();
    private readonly SettingsForm<StationSettings> _form;
    private readonly Dictionary<string, string> _started;
    private readonly Dictionary<string, SavedSetting> _saved = [];
    private volatile StationSettings _current;

    public LiveSettings(StationSettings started)
    {
        _current = started;
        _form = new(SettingTable.OnPage, new(), started.IsDemo ? [.. started.Fixed, .. FixedInDemo] : started.Fixed);
        _started = _form.Values(started);
        if (!started.IsDemo)
            Restore();
    }

    /// <summary>Raised on the changer's thread, once <see cref="Current"/> is the new one.</summary>
    public event Action? Changed;

    /// <summary>Raised when a change was made, but not all of it as it was written.</summary>
    public event Action<Warning>? Warned;

    public StationSettings Current => _current;

    /// <summary>Why the page's settings were not read, or will not outlast a restart; null when all is well.</summary>
    public string? Trouble { get; private set; }

    public Dictionary<string, string> Values => _form.Values(_current);

    /// <summary>With the devices, which the page cannot change.</summary>
    public Dictionary<string, string> ForReport =>
        new(Values) { ["gps"] = _current.Gps, ["radio"] = _current.Radio, ["bias-tee"] = _current.Tuning.BiasTee ? "yes" : "no" };

    public FieldsDto Fields => _form.Fields(_current);

    /// <summary>Makes all the changes or none. A disk that cannot keep them does not stop them.</summary>
    /// <exception cref="InputException">One of them is wrong.</exception>
    public void Change(IReadOnlyDictionary<string, string> changes)
    {
        lock (_lock)
        {
            var before = Values;
            _current = _form.Change(_current, changes);
            foreach (var (name, value) in Values.Where(each => each.Value != before[each.Key]))
                _saved[name] = new(value, Replaces: _started[name]);
            if (SettingsForm.WarningOn(changes) is { } warning)
                Warned?.Invoke(warning);
            Changed?.Invoke();
            if (!_current.IsDemo)
                Save();
        }
    }

    /// <summary>One that is wrong does not cost the others.</summary>
    private void Restore() => TryReading(() =>
    {
        foreach (var (name, saved) in SavedSettings.Read(_current.Data))
            TryReading(() => Restore(name, saved));
    });

    private void TryReading(Action read)
    {
        try
        {
            read();
        }
        catch (Exception fault) when (fault is InputException || Disk.IsFault(fault))
        {
            Trouble = $"The settings from the page could not be read, so check them: {fault.Message}";
        }
    }

    /// <summary>One that is fixed for this run, or that only a later version knows, stays saved.</summary>
    private void Restore(string name, SavedSetting saved)
    {
        if (_current.Fixed.Contains(name) || !_started.TryGetValue(name, out var started))
        {
            _saved[name] = saved;
        }
        else if (started == saved.Replaces)
        {
            _current = _form.Change(_current, [new(name, saved.Value)]);
            _saved[name] = saved;
        }
    }

    private void Save()
    {
        try
        {
            SavedSettings.Write(_current.Data, _saved);
            Trouble = null;
        }
        catch (Exception fault) when (Disk.IsFault(fault))
        {
            Trouble = $"The new settings hold, but will not outlast a restart: {fault.Message}";
        }
    }
}
