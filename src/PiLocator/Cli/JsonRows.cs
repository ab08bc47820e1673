using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace PiLocator.Cli;

/// <summary>A JSON result with many rows. They are written as they come, since their text may not fit in a Pi's memory.</summary>
internal static class JsonRows
{
    private const int BufferBytes = 1 << 15;

    /// <param name="before">The members that stand before the rows.</param>
    public static void Print(string name, IEnumerable<JsonNode> rows, JsonObject? before = null)
    {
        using var output = Console.OpenStandardOutput();
        using var json =
            new Utf8JsonWriter(output, new() { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
        json.WriteStartObject();
        foreach (var (member, value) in before ?? [])
        {
            json.WritePropertyName(member);
            if (value is null)
                json.WriteNullValue();
            else
                value.WriteTo(json);
        }

        json.WriteStartArray(name);
        foreach (var row in rows)
        {
            row.WriteTo(json);
            if (json.BytesPending > BufferBytes)
                json.Flush();
        }

        json.WriteEndArray();
        json.WriteEndObject();
        json.Flush();
        output.Write("\n"u8);
    }
}
