using System.Text.Json;
using System.Text.Json.Nodes;
using PiLocator.Core;
using PiLocator.Core.Hunts.Beacons;
using PiLocator.Formats.Answers;
using static PiLocator.Formats.Answers.AnswerJson;

namespace PiLocator.Formats.Beacons;

/// <summary>The beacons of a list, as <c>locate</c> and the station give them. docs/collars.md describes the fields.</summary>
/// <param name="Chosen">The id of the one that guidance leads to.</param>
internal sealed record BeaconTableDto(
    IEnumerable<BeaconRowDto> Beacons, double? ReceiverErrorHz, int Listed, int Done, int? Chosen, bool ChosenByHunter)
{
    public static BeaconTableDto Of(BeaconTable table, Audience audience) => new(
        table.Rows.Select(row => BeaconRowDto.Of(row, audience)),
        Rounded(table.ReceiverErrorHz, 0),
        table.Listed,
        table.Done,
        table.Chosen?.Heard?.Id,
        table.IsChosenByHunter);

    /// <summary>For after the event, so without what only steers a live hunt.</summary>
    public static JsonObject ToJson(BeaconTable table, Audience audience)
    {
        var json = JsonSerializer.SerializeToNode(Of(table, audience), DtoContext.Default.BeaconTableDto)!.AsObject();
        json.Remove("chosen");
        json.Remove("chosen_by_hunter");
        return json;
    }
}

internal sealed record BeaconRowDto(
    string? Name,
    double FrequencyHz,
    int? Id,
    string Label,
    bool NameUnsure,
    double? HeardHz,
    string? LastHeard,
    int PingsReceived,
    double? SnrDb,
    double? PulsesPerMinute,
    bool RateChanged,
    bool RateNotAsListed,
    bool Done,
    string Note,
    AnswerDto Answer)
{
    public static BeaconRowDto Of(BeaconRow row, Audience audience) => new(
        row.Listed?.Name,
        row.FrequencyHz,
        row.Heard?.Id,
        row.Label,
        row.NameIsUnsure,
        Rounded(row.Heard?.FrequencyHz, 0),
        Timestamp(row.Heard?.Time),
        row.Heard?.Pings ?? 0,
        Rounded(row.Heard?.SnrDb, 1),
        Rounded(row.Heard?.PulsesPerMinute, 1),
        row.RateHasChanged,
        row.RateIsNotAsListed,
        row.IsDone,
        row.Note(),
        AnswerDto.Of(row.Answer, audience));
}
