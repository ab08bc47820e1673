using System.Text.Json;
using PiLocator.Core.Hunts;

namespace PiLocator.Formats.State;

internal enum Showing
{
    Live,
    Demo,

    /// <summary>A hunt that is over has no devices.</summary>
    Past,
}

/// <summary>What the station and the phone's worker send to the page, as JSON in UTF-8.</summary>
internal static class StateJson
{
    public static byte[] ToJson(this Snapshot snapshot, Showing showing) =>
        JsonSerializer.SerializeToUtf8Bytes(StateDto.Of(snapshot, showing), DtoContext.Default.StateDto);

    public static byte[] ToJson(this StationDto station) =>
        JsonSerializer.SerializeToUtf8Bytes(station, DtoContext.Default.StationDto);

    public static byte[] ToJson(this FieldsDto fields) =>
        JsonSerializer.SerializeToUtf8Bytes(fields, DtoContext.Default.FieldsDto);

    public static byte[] ToJson(this PastHuntsDto hunts) =>
        JsonSerializer.SerializeToUtf8Bytes(hunts, DtoContext.Default.PastHuntsDto);
}
