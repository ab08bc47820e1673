using PiLocator.Core;
using PiLocator.Core.Geodesy;
using PiLocator.Core.Hunts;

namespace PiLocator.Formats.Journal;

/// <summary>What is asked of a hunt that is over.</summary>
internal static class PastHunt
{
    /// <summary>Where its beacon was found, unless that was taken back.</summary>
    public static GeoPoint? Found(IEnumerable<HuntEvent> events) =>
        events.LastOrDefault(each => each.Kind is EventKind.Found or EventKind.Unfound)?.Place;

    /// <summary>As <see cref="Logs"/> reviews it, and with what could not be read of it among its warnings.</summary>
    public static Snapshot Review(JournalReader journal, HuntSettings? station = null)
    {
        var snapshot = Logs.Review(journal, station);
        var damage = journal.Warnings.Select(line => new Warning.Message($"Part of this hunt cannot be read: {line}"));
        return snapshot with { Warnings = [.. damage, .. snapshot.Warnings] };
    }
}
