using System.Text;
using PiLocator.Core.Hunts;
using PiLocator.Formats.Journal;

namespace PiLocator.Phone;

/// <summary>
/// The journals that the browser keeps. Only those handed over are at hand, since reading one cannot be waited for here.
/// </summary>
internal sealed class Journals
{
    /// <summary>The files that each hunt has, by its name.</summary>
    private readonly Dictionary<string, HashSet<string>> _files = [];

    private HuntHeader? _writing;

    /// <summary>The worker never runs an entry point, so the journal cannot find the program for itself.</summary>
    public static string? Version { get; } = JournalFormat.VersionOf(typeof(Journals).Assembly);

    /// <param name="files">Names and texts, by turns.</param>
    public static JournalReader Read(string hunt, string[] files) => new(hunt, name =>
        Array.IndexOf(files, name) is >= 0 and var index ? new MemoryStream(Encoding.UTF8.GetBytes(files[index + 1])) : null);

    /// <summary>A saved hunt that may go on.</summary>
    public SavedHunt Add(string hunt, string[] files)
    {
        _files[hunt] = [.. files.Where((_, i) => i % 2 == 0)];
        return new(hunt, HuntHeader.StartIn(hunt), () => Read(hunt, files));
    }

    public void Save(HuntEffect.Journal row)
    {
        var name = row.Hunt.Name;
        if (row.Hunt != _writing)
        {
            // A resumed hunt has its files already, but for those that a later format has added.
            _writing = row.Hunt;
            _files.TryAdd(name, []);
            foreach (var (newFile, heading) in JournalFormat.NewFiles(row.Hunt with { WrittenBy = Version }))
            {
                if (_files[name].Add(newFile))
                    Browser.Append(name, newFile, heading);
            }
        }

        var (file, text) = JournalFormat.Row(row.Hunt, row.Entry);
        Browser.Append(name, file, text);
    }
}
