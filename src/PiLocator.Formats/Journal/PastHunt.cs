using PiLocator.Core.Geodesy;
using PiLocator.Core.Hunts;

namespace PiLocator.Formats.Journal;

/// <summary>What is asked of a hunt that is over.</summary>
internal static class PastHunt
{
    /// <summary>Where its beacon was found, unless that was taken back. Null with a list, which has no one beacon.</summary>
    public static GeoPoint? Found(IEnumerable<HuntEvent> events) =>
        events.LastOrDefault(each => each is { Kind: EventKind.Found or EventKind.Unfound, TransmitterId: null })?.Place;
}
