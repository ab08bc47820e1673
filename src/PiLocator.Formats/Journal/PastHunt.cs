using PiLocator.Core;
using PiLocator.Core.Hunts;

namespace PiLocator.Formats.Journal;

internal static class PastHunt
{
    /// <summary>As <see cref="Logs"/> reviews it, and with what could not be read of it among its warnings.</summary>
    public static Snapshot Review(JournalReader journal, HuntSettings? station = null)
    {
        var snapshot = Logs.Review(journal, station);
        var damage = journal.Warnings.Select(line => new Warning.Message($"Part of this hunt cannot be read: {line}"));
        return snapshot with { Warnings = [.. damage, .. snapshot.Warnings] };
    }
}
