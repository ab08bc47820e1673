using System.Text.Json;
using System.Xml;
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

        var catalogue = new CatalogueBuilder(input);
        var kind = input.Kind();
        var isText = kind == ContentKind.Text;
        var lines = head.Split(['\n', '\r'], StringSplitOptions.TrimEntries);
        if (kind == ContentKind.Xml)
            FromPairs(XmlPairs(input), catalogue);
        else if (kind == ContentKind.Json || (isText && head.StartsWith('[') && head[1..].TrimStart().StartsWith('{')))
            FromJson(input, catalogue);
        else if (isText && lines.Any(line => Keywords.Split(line) is ("EPOCH", not null)))
            FromPairs(TextPairs(input), catalogue);
        else if (isText && head.Contains("ECCENTRICITY", StringComparison.OrdinalIgnoreCase))
            FromTable(input, catalogue);
        else if (isText)
            TwoLineElements.Read(input, catalogue);

        return catalogue.Build() ?? throw (head == "" ? input.IsNot(What)
            : head.Contains("CCSDS_OEM_VERS", StringComparison.Ordinal)
                ? input.Fault($"not {What}, but an ephemeris; vlbi takes it in --ephemeris")
            : input.Fault($"no {What} in it"));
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
    private static void FromPairs(IEnumerable<(long Line, string Keyword, string Value)> pairs, CatalogueBuilder catalogue)
    {
        Keywords? message = null;
        var where = "";
        foreach (var (line, keyword, value) in pairs)
        {
            if (keyword != NextSet && !OrbitMessage.Known.Contains(keyword))
                continue;
            if (message is null || keyword == NextSet || message.Has(keyword))
            {
                if (message is not null)
                    Add(catalogue, where, message);
                message = new();
                where = $"line {line}";
            }

            message[keyword] = value;
        }

        if (message is not null)
            Add(catalogue, where, message);
    }

    private static void FromTable(Input input, CatalogueBuilder catalogue)
    {
        Column[] columns = [.. OrbitMessage.Known.Select(keyword => new Column(keyword))];
        var table = Table.Open(input, What, [.. columns.Where(column => column.Name is "EPOCH" or "ECCENTRICITY")]);
        foreach (var (index, message) in table.Each(ToMessage).Index())
            Add(catalogue, $"element set {index + 1}", message);

        Keywords ToMessage(Row row)
        {
            var message = new Keywords();
            foreach (var column in columns)
                message[column.Name] = row.Text(column);
            return message;
        }
    }

    private static void FromJson(Input input, CatalogueBuilder catalogue)
    {
        var text = input.ReadText().TrimStart('\uFEFF');
        try
        {
            using var json =
                JsonDocument.Parse(text, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            JsonElement[] objects = json.RootElement.ValueKind == JsonValueKind.Array ? [.. json.RootElement.EnumerateArray()]
                : [json.RootElement];
            foreach (var (index, fields) in objects.Index())
                FromObject(fields, $"element set {index + 1}", catalogue);
        }
        catch (JsonException fault)
        {
            throw input.Fault(fault.LineNumber + 1 ?? 1, "damaged JSON");
        }
    }

    /// <summary>An OMM's keywords, or the three lines as SatNOGS DB serves them.</summary>
    private static void FromObject(JsonElement fields, string where, CatalogueBuilder catalogue)
    {
        var message = new Keywords();
        try
        {
            foreach (var field in fields.EnumerateObject())
                message[field.Name] = field.Value.ToString();
        }
        catch (InvalidOperationException)
        {
            catalogue.Skip(where, new(), "not an object of keywords");
            return;
        }

        if (message["tle1"] is { } first)
            TwoLineElements.Add(catalogue, where, new(TwoLineElements.ToName(message["tle0"])), first, message["tle2"] ?? "");
        else
            Add(catalogue, where, message);
    }

    private static void Add(CatalogueBuilder catalogue, string where, Keywords message) =>
        catalogue.Add(where, OrbitMessage.IdOf(message), () => OrbitMessage.ToElements(message));
}
