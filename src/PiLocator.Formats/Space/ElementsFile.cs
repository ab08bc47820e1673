using System.Text.Json;
using System.Xml;
using PiLocator.Core;
using PiLocator.Formats.Tables;
using PiLocator.Formats.Text;
using PiLocator.Space.Orbits;

namespace PiLocator.Formats.Space;

/// <summary>Orbital elements in any of their notations, told apart by what the file holds.</summary>
internal static class ElementsFile
{
    private const string What = "orbital elements (TLE, OMM or Keplerian)", NextSet = "CCSDS_OMM_VERS";

    public static Catalogue Read(Input input)
    {
        var head = input.HeadText().TrimStart();
        if (head.Contains("CCSDS_OPM_VERS", StringComparison.Ordinal))
            throw input.Fault("an OPM holds osculating elements, which are not supported; give mean elements");

        var lines = head.Split(['\n', '\r'], StringSplitOptions.TrimEntries);
        var sets = input.Kind() switch
        {
            ContentKind.Xml => FromPairs(input, XmlPairs(input)),
            ContentKind.Json => FromJson(input),
            not ContentKind.Text => [],
            _ when head.StartsWith('[') && head[1..].TrimStart().StartsWith('{') => FromJson(input),
            _ when lines.Any(line => Keywords.Split(line) is ("EPOCH", not null)) => FromPairs(input, TextPairs(input)),
            _ when head.Contains("ECCENTRICITY", StringComparison.OrdinalIgnoreCase) => FromTable(input),
            _ => TwoLineElements.Read(input),
        };
        return sets.Count > 0 ? new(input.Name, sets)
            : head == "" ? throw input.IsNot(What)
            : head.Contains("CCSDS_OEM_VERS", StringComparison.Ordinal)
                ? throw input.Fault($"not {What}, but an ephemeris; vlbi takes it in --ephemeris")
            : throw input.Fault($"no {What} in it");
    }

    private static IEnumerable<(long Line, string Keyword, string Value)> TextPairs(Input input) =>
        from line in Keywords.Lines(input)
        let pair = Keywords.Split(line.Text)
        where pair.Value is not null
        select (line.Number, pair.Keyword, pair.Value);

    private static IEnumerable<(long Line, string Keyword, string Value)> XmlPairs(Input input)
    {
        var name = "";
        foreach (var node in input.XmlNodes())
        {
            if (node.NodeType == XmlNodeType.Element)
                name = node.BareName();
            if (node.NodeType == XmlNodeType.Element && name == "segment")
                yield return (node.LineNumber, NextSet, "");
            else if (node.NodeType == XmlNodeType.Text)
                yield return (node.LineNumber, name, node.Value);
        }
    }

    /// <summary>A new message, or a keyword that comes again, starts the next set.</summary>
    private static List<Elements> FromPairs(Input input, IEnumerable<(long Line, string Keyword, string Value)> pairs)
    {
        var messages = new List<(long Line, Keywords Keywords)>();
        foreach (var (line, keyword, value) in pairs)
        {
            if (keyword != NextSet && !OrbitMessage.Known.Contains(keyword))
                continue;
            if (messages.Count == 0 || keyword == NextSet || messages[^1].Keywords.Has(keyword))
                messages.Add((line, new()));
            messages[^1].Keywords[keyword] = value;
        }

        var sets = new List<Elements>();
        foreach (var (line, message) in messages)
            Keywords.At(input, line, () => sets.Add(OrbitMessage.ToElements(message)));
        return sets;
    }

    private static List<Elements> FromTable(Input input)
    {
        Column[] columns = [.. OrbitMessage.Known.Select(keyword => new Column(keyword))];
        return Table.Open(input, What, [.. columns.Where(column => column.Name is "EPOCH" or "ECCENTRICITY")]).Read(row =>
        {
            var message = new Keywords();
            foreach (var column in columns)
                message[column.Name] = row.Text(column);
            return OrbitMessage.ToElements(message);
        });
    }

    private static List<Elements> FromJson(Input input)
    {
        var text = input.ReadText().TrimStart('\uFEFF');
        try
        {
            using var json =
                JsonDocument.Parse(text, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            JsonElement[] objects = json.RootElement.ValueKind == JsonValueKind.Array ? [.. json.RootElement.EnumerateArray()]
                : [json.RootElement];
            return [.. objects.Select(FromObject)];
        }
        catch (JsonException fault)
        {
            throw input.Fault(fault.LineNumber + 1 ?? 1, "damaged JSON");
        }

        Elements FromObject(JsonElement fields, int index)
        {
            try
            {
                var message = new Keywords();
                foreach (var field in fields.EnumerateObject())
                    message[field.Name] = field.Value.ToString();
                return OrbitMessage.ToElements(message);
            }
            catch (Exception fault) when (fault is InputException or InvalidOperationException)
            {
                throw input.Fault(
                    $"element set {index + 1}: {(fault is InputException ? fault.Message : "not an object of keywords")}");
            }
        }
    }
}
