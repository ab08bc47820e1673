using System.Text;
using PiLocator.Core.Hunts;
using PiLocator.Formats.Journal;

namespace PiLocator.Phone;

/// <summary>
/// The journals that the browser keeps. Only the latest is at hand, since reading one cannot be waited for here.
/// </summary>
/// <param name="latestFiles">Names and texts, by turns.</param>
internal sealed class Journals(string? latest, string[] latestFiles)
{
    /// <summary>The worker never runs an entry point, so the journal cannot find the program for itself.</summary>
    public static string? Version { get; } = JournalFormat.VersionOf(typeof(Journals).Assembly);

    private readonly HashSet<string> _begun = [];

    public IReadOnlyList<SavedHunt> Saved =>
        latest is null ? [] : [new(latest, HuntHeader.StartIn(latest), () => Read(latest, latestFiles))];

    public static JournalReader Read(string hunt, string[] files) => new(hunt, name =>
        Array.IndexOf(files, name) is >= 0 and var index ? new MemoryStream(Encoding.UTF8.GetBytes(files[index + 1])) : null);

    public void Save(HuntEffect.Journal row)
    {
        var name = row.Hunt.Name;
        if (_begun.Add(name))
        {
            // A resumed hunt has its files already, but for those that a later format has added.
            foreach (var (newFile, heading) in JournalFormat.NewFiles(row.Hunt with { WrittenBy = Version }))
            {
                if (name != latest || !latestFiles.Contains(newFile))
                    Browser.Append(name, newFile, heading);
            }
        }

        var (file, text) = JournalFormat.Row(row.Hunt, row.Entry);
        Browser.Append(name, file, text);
    }
}
