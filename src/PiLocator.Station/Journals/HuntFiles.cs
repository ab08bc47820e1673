using System.Text;
using PiLocator.Core.Hunts;
using PiLocator.Formats.Journal;

namespace PiLocator.Station.Journals;

/// <summary>One hunt's folder, and its rows that are not on the disk yet.</summary>
internal sealed class HuntFiles(string data, HuntHeader hunt) : IDisposable
{
    private readonly Dictionary<string, GrowingFile> _files = JournalFormat.NewFiles(hunt)
        .Where(file => file.File != JournalFormat.HeaderFile)
        .ToDictionary(file => file.File, file => new GrowingFile(Path.Combine(data, hunt.Name, file.File), file.Text));

    private string _settings = "";
    private bool _isOpen;

    public HuntHeader Hunt => hunt;

    public long HeldBytes => _files.Values.Sum(file => file.HeldBytes);

    /// <summary>Why its rows cannot be saved for now; null while they can.</summary>
    public string? Trouble { get; set; }

    public void Add(HuntEntry entry)
    {
        var (file, text) = JournalFormat.Row(hunt, entry);
        _files[file].Add(text);
        if (entry is SettingsEntry)
            _settings = text;
    }

    /// <summary>Makes the folder, or mends it, and writes the rows. After a fault, dispose it and call again.</summary>
    /// <param name="sync">Waits until all is on the disk.</param>
    public void Save(bool sync)
    {
        if (!_isOpen)
            MendHeader();
        _isOpen = true;
        foreach (var file in _files.Values)
            file.Write();
        if (!sync)
            return;

        foreach (var file in _files.Values)
            file.Sync();

        // Other rows that are lost leave a gap. Without these, the whole hunt would be solved otherwise.
        _files[JournalFormat.SettingsFile].FirstRows = _settings;
    }

    /// <summary>Closes the files. The held rows stay.</summary>
    public void Dispose()
    {
        _isOpen = false;
        foreach (var file in _files.Values)
            file.Dispose();
    }

    private void MendHeader()
    {
        var path = Path.Combine(data, hunt.Name, JournalFormat.HeaderFile);
        if (!File.Exists(path) || JournalReader.ReadHeader(() => File.OpenRead(path)) is null)
            Durable.Write(path, Encoding.UTF8.GetBytes(JournalFormat.NewFiles(hunt)[0].Text));
    }
}
