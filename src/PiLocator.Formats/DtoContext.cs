using System.Text.Json;
using System.Text.Json.Serialization;
using PiLocator.Core.Guidance;
using PiLocator.Core.Hunts;
using PiLocator.Core.Location;
using PiLocator.Formats.Beacons;
using PiLocator.Formats.Plans;
using PiLocator.Formats.State;

namespace PiLocator.Formats;

/// <summary>
/// Writes the data transfer objects (DTOs) as JSON, without reflection, which the trimmed phone app lacks.
/// Their fields' names, in snake case, are a promise to other programs, and the page's state.ts is generated from them.
/// </summary>
[JsonSourceGenerationOptions(
    GenerationMode = JsonSourceGenerationMode.Metadata,
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    Converters =
    [
        typeof(FiniteNumber), typeof(EnumName<AnswerStatus>), typeof(EnumName<ReasonKind>), typeof(EnumName<DeviceState>),
        typeof(EnumName<Side>), typeof(EnumName<FieldKind>),
    ])]
[JsonSerializable(typeof(StateDto))]
[JsonSerializable(typeof(BeaconTableDto))]
[JsonSerializable(typeof(StationDto))]
[JsonSerializable(typeof(PastHuntsDto))]
[JsonSerializable(typeof(FieldsDto))]
[JsonSerializable(typeof(PlanOfferDto))]
internal sealed partial class DtoContext : JsonSerializerContext
{
    /// <summary>JSON cannot say infinity or NaN, and one such number must not cost the hunter the whole page.</summary>
    private sealed class FiniteNumber : WriteOnly<double>
    {
        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
        {
            if (double.IsFinite(value))
                writer.WriteNumberValue(value);
            else
                writer.WriteNullValue();
        }
    }

    private sealed class EnumName<T> : WriteOnly<T> where T : struct, Enum
    {
        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            writer.WriteStringValue(JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString()));
    }

    private abstract class WriteOnly<T> : JsonConverter<T>
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException("A DTO is only written.");
    }
}
