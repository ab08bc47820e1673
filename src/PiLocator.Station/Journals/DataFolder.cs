using PiLocator.Core;
using PiLocator.Core.Hunts;
using PiLocator.Formats.Journal;

namespace PiLocator.Station.Journals;

/// <summary>What the data folder holds.</summary>
internal static class DataFolder
{
    /// <summary>Begins the name of a simulated hunt, which is never resumed.</summary>
    public const string DemoPrefix = "demo-";

    private static readonly int NeverTakenUpBytes = JournalFormat.HeadingOf(JournalFormat.TakenUpFile).Length + 1;

    public static bool HoldsRealHunts(string data) => Entries(data).Any(IsRealHunt);

    /// <summary>Every name that is taken, with a start for each real hunt.</summary>
    /// <param name="carrierHz">The station's, for a hunt that no longer tells its own.</param>
    public static List<SavedHunt> List(string data, double carrierHz) =>
        [.. Entries(data).Select(path => Describe(path, carrierHz))];

    private static SavedHunt Describe(string path, double carrierHz) =>
        new(Path.GetFileName(path), IsRealHunt(path) ? StartOf(path) : null, () => JournalReader.Open(path, carrierHz));

    private static IEnumerable<string> Entries(string data) =>
        Directory.Exists(data) ? Directory.EnumerateFileSystemEntries(data) : [];

    private static bool IsRealHunt(string path) =>
        !Path.GetFileName(path).StartsWith(DemoPrefix, StringComparison.Ordinal) && JournalReader.IsHunt(path);

    /// <summary>By its name, which no damage touches and which costs nothing, unless it was renamed or taken up.</summary>
    private static DateTime? StartOf(string folder)
    {
        var named = HuntHeader.StartIn(Path.GetFileName(folder));
        var takenUp = new FileInfo(Path.Combine(folder, JournalFormat.TakenUpFile));
        if (named is not null && !(takenUp.Exists && takenUp.Length > NeverTakenUpBytes))
            return named;

        try
        {
            var journal = JournalReader.Open(folder);
            return journal.TakenUp ?? journal.Header.Start;
        }
        catch (Exception fault) when (fault is InputException or IOException or UnauthorizedAccessException)
        {
            return named;
        }
    }
}
