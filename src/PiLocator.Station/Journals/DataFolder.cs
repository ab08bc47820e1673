using PiLocator.Core;
using PiLocator.Core.Hunts;
using PiLocator.Formats.Journal;

namespace PiLocator.Station.Journals;

/// <summary>What the data folder holds.</summary>
internal static class DataFolder
{
    /// <summary>Begins the name of a simulated hunt, which is never resumed.</summary>
    public const string DemoPrefix = "demo-";

    public static bool HoldsRealHunts(string data) => Entries(data).Any(IsRealHunt);

    /// <summary>Every name that is taken, with a start for each real hunt.</summary>
    /// <param name="carrierHz">The station's, for a hunt that no longer tells its own.</param>
    public static List<SavedHunt> List(string data, double carrierHz) =>
    [
        .. Entries(data).Select(path => new SavedHunt(
            Path.GetFileName(path), IsRealHunt(path) ? StartOf(path) : null, () => JournalReader.Open(path, carrierHz))
        {
            Bytes = BytesOf(path),
        }),
    ];

    private static long BytesOf(string path)
    {
        FileInfo[] rows = [new(Path.Combine(path, JournalFormat.FixesFile)), new(Path.Combine(path, JournalFormat.PingsFile))];
        return rows.Where(file => file.Exists).Sum(file => file.Length);
    }

    private static IEnumerable<string> Entries(string data) =>
        Directory.Exists(data) ? Directory.EnumerateFileSystemEntries(data) : [];

    private static bool IsRealHunt(string path) =>
        !Path.GetFileName(path).StartsWith(DemoPrefix, StringComparison.Ordinal) && JournalReader.IsHunt(path);

    /// <summary>By its name, which no damage touches and which costs nothing, unless it has been renamed.</summary>
    private static DateTime? StartOf(string folder)
    {
        try
        {
            return HuntHeader.StartIn(Path.GetFileName(folder)) ?? JournalReader.Open(folder).Header.Start;
        }
        catch (Exception fault) when (fault is InputException or IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
