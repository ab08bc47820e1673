using PiLocator.Core;
using PiLocator.Core.Hunts;
using PiLocator.Formats.Answers;
using PiLocator.Formats.Journal;

namespace PiLocator.Formats.State;

/// <summary><c>GET /api/hunts</c>, the newest first.</summary>
internal sealed record PastHuntsDto(IEnumerable<PastHuntDto> Hunts);

/// <summary>What a hunt's header and events say of it. Its track and pings are not read.</summary>
/// <param name="Fix">The last that its journal noted, with the longer half-axis as its radius.</param>
/// <param name="BeaconsFixed">With a list, how many have had a fix. It then has no fix of its own.</param>
/// <param name="Damage">Why it cannot be read, or what part of it.</param>
internal sealed record PastHuntDto(
    string Name, long Bytes, string? Start, double? FrequencyHz, NearDto? Fix, int BeaconsFixed, PlaceDto? Found, string? Damage)
{
    public static PastHuntDto Of(string name, long bytes, Func<JournalReader> open)
    {
        try
        {
            var journal = open();
            var events = journal.Events.ToList();
            var fixes = events.FindAll(each => each.Kind == EventKind.Fix);
            var fix = fixes.FindLast(each => each.TransmitterId is null);
            return new(
                name,
                bytes,
                AnswerJson.Timestamp(journal.Header.Start),
                journal.Header.CarrierHz,
                fix?.Place is { } place ? NearDto.Of(new(place, fix.ErrorM)) : null,
                fixes.Select(each => each.TransmitterId).OfType<int>().Distinct().Count(),
                PastHunt.Found(events) is { } truth ? PlaceDto.Of(truth) : null,
                journal.Warnings.FirstOrDefault());
        }
        catch (Exception fault) when (fault is InputException or IOException or UnauthorizedAccessException)
        {
            return new(name, bytes, AnswerJson.Timestamp(HuntHeader.StartIn(name)), null, null, 0, null, fault.Message);
        }
    }
}
