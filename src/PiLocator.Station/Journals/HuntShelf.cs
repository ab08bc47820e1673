using PiLocator.Core;
using PiLocator.Core.Hunts;
using PiLocator.Formats.Journal;
using PiLocator.Station.Settings;
using PiLocator.Station.Wiring;

namespace PiLocator.Station.Journals;

/// <summary>Begins hunts, and takes up the last one again, going by GPS time alone: a Pi's own date may be anything.</summary>
internal sealed class HuntShelf(StationSettings settings, Pipes pipes, Notices notices)
{
    private const string DemoPrefix = "demo-";

    private readonly HashSet<string> _begun = [];

    /// <summary>Whether a data folder holds a hunt that was not simulated.</summary>
    public static bool HoldsRealHunts(string data) => RealHunts(data).Any();

    public Hunt Begin(DateTime now)
    {
        var header = new HuntHeader(now, settings.CarrierHz);
        var stem = (settings.IsDemo ? DemoPrefix : "") + header.Name;
        var name = Enumerable.Range(1, int.MaxValue - 1)
            .Select(number => number == 1 ? stem : $"{stem}-{number}")
            .First(name => !Path.Exists(Path.Combine(settings.Data, name)) && _begun.Add(name));
        return Journalled(header with { Name = name });
    }

    /// <summary>The latest hunt, if it is for this carrier and was last heard within the hour; else null.</summary>
    public Hunt? Resume(DateTime now)
    {
        try
        {
            if (settings.IsDemo || Latest(now) is not { } folder)
                return null;

            var journal = JournalReader.Open(folder);
            var hunt = journal.Resume(now, settings.CarrierHz, Journalled);
            if (hunt is not null && journal.Warnings.FirstOrDefault() is { } damage)
                notices.Mention("resume", $"The hunt goes on without part of its journal: {damage}");
            return hunt;
        }
        catch (Exception fault) when (fault is InputException or IOException or UnauthorizedAccessException)
        {
            notices.Mention("resume", $"The last hunt cannot be read, so this is a new one: {fault.Message}");
            return null;
        }
    }

    private static IEnumerable<string> RealHunts(string data) => Directory.Exists(data)
        ? Directory.EnumerateDirectories(data).Where(folder =>
            !Path.GetFileName(folder).StartsWith(DemoPrefix, StringComparison.Ordinal)
                && File.Exists(Path.Combine(folder, JournalFormat.HeaderFile)))
        : [];

    /// <summary>One that cannot be read still counts, or the hunt before it, which the hunter has ended, would go on.</summary>
    private static DateTime? StartOf(string folder)
    {
        try
        {
            return JournalReader.Open(folder).Header.Start;
        }
        catch (Exception fault) when (fault is InputException or IOException or UnauthorizedAccessException)
        {
            return HuntHeader.StartIn(Path.GetFileName(folder));
        }
    }

    private string? Latest(DateTime now) => RealHunts(settings.Data)
        .Select(folder => (Start: StartOf(folder), Folder: folder))
        .Where(hunt => hunt.Start <= now)
        .Order()
        .LastOrDefault().Folder;

    private Hunt Journalled(HuntHeader header) => new(header, settings.Locate, settings.VariationDeg, entry =>
    {
        if (!pipes.Entries.Writer.TryWrite((header, entry)))
            notices.Mention("journal lag", "The disk does not keep up, so the journal has gaps. The hunt goes on.");
    });
}
