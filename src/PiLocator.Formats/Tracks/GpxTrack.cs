using System.Xml;
using PiLocator.Core;
using PiLocator.Core.Tracks;
using PiLocator.Formats.Tables;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Tracks;

/// <summary>The track points of GPX 1.0 and 1.1. In 1.1, each app puts speed and course in an extension of its own.</summary>
internal static class GpxTrack
{
    private static readonly Dictionary<string, string> Meanings = new(StringComparer.OrdinalIgnoreCase)
    {
        ["time"] = "time",
        ["ele"] = "ele",
        ["fix"] = "fix",
        ["speed"] = "speed",
        ["course"] = "course",
        ["bearing"] = "course",
        ["heading"] = "heading",
        ["hdop"] = "hdop",
        ["accuracy"] = "accuracy",
        ["accuracy_horizontal"] = "accuracy",
        ["acc_horiz"] = "accuracy",
        ["hacc"] = "accuracy",
        ["horizontalAccuracy"] = "accuracy",
    };

    /// <summary>These apps write Android's accuracy, in metres, as <c>hdop</c> (osmandapp/OsmAnd#3445).</summary>
    private static readonly string[] MetresAsHdop = ["OsmAnd", "Locus"];

    public static FixList Read(Input input)
    {
        var fixes = new FixList();
        var damage = new Damage(input, "point");
        int points = 0, drawn = 0;
        var isHeading = false;
        foreach (var (line, values) in Points(input))
        {
            points++;
            isHeading |= values.ContainsKey("heading") && !values.ContainsKey("course");
            if (!values.ContainsKey("time"))
                drawn++;
            else if (Damage.ProblemIn(() => fixes.AddRange(Fix(values) is { } fix ? [fix] : [])) is { } problem)
                damage.Skip(line, problem);
            else
                damage.Keep();
        }

        if (points == drawn)
            throw input.Fault($"the GPX file has {(points == 0 ? "no track" : "no times")}; export the track that was recorded");
        if (drawn > 0)
            input.Warn($"{drawn} of {points} points have no time, and are left out");
        damage.Report();
        var motion = new MotionCheck(fixes);
        return motion.Apply(input, motion.SpeedFactor(stated: 1), isHeading);
    }

    private static IEnumerable<(long Line, Dictionary<string, string> Values)> Points(Input input)
    {
        Dictionary<string, string>? values = null;
        var line = 0L;
        var element = "";
        var hdopIsMetres = false;
        foreach (var xml in input.XmlNodes())
        {
            var opens = xml.NodeType == XmlNodeType.Element;
            if (opens)
                element = xml.BareName();
            if (opens && element == "gpx" && xml.GetAttribute("creator") is { } creator)
                hdopIsMetres = MetresAsHdop.Any(app => creator.Contains(app, StringComparison.OrdinalIgnoreCase));
            if (opens && element == "trkpt")
            {
                values = new() { ["lat"] = xml.GetAttribute("lat") ?? "", ["lon"] = xml.GetAttribute("lon") ?? "" };
                line = xml.LineNumber;
            }

            if (values is null)
                continue;

            // A value that an entity has a part in is not known, whatever the rest of it says.
            if (xml.NodeType == XmlNodeType.EntityReference && Meanings.TryGetValue(element, out var spoiled))
                values[spoiled] = $"&{xml.Name};";
            else if (xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA && Meanings.TryGetValue(element, out var meaning))
                values.TryAdd(meaning == "hdop" && hdopIsMetres ? "accuracy" : meaning, xml.Value.Trim());
            else if ((xml.NodeType == XmlNodeType.EndElement || xml.IsEmptyElement) && xml.BareName() == "trkpt")
            {
                yield return (line, values);
                values = null;
            }
        }
    }

    private static GpsFix? Fix(Dictionary<string, string> values)
    {
        if (values.GetValueOrDefault("fix") == "none")
            return null;

        // Phones write -1 for a course that they do not know.
        var courseDeg = Number(values, "course", 360) ?? Number(values, "heading", 360);
        var fix = Fixes.Create(
            TimeText.Parse(values["time"]),
            Number(values, "lat", 90) ?? throw new InputException("the point has no latitude"),
            Number(values, "lon", 360) ?? throw new InputException("the point has no longitude"),
            Number(values, "ele", Fixes.HighestM),
            Number(values, "speed", Fixes.FastestMps),
            courseDeg == -1 ? null : courseDeg);

        // An accuracy that cannot be read does not spoil the point.
        var accuracyM = Accuracy.FromRadius68(Plain(values.GetValueOrDefault("accuracy", "")))
            ?? Accuracy.FromHdop(Plain(values.GetValueOrDefault("hdop", "")));
        return fix is { } known ? known with { AccuracyM = accuracyM } : null;
    }

    // An app in a decimal-comma locale may forget that this is XML.
    private static double? Plain(string text) => NumberText.Plain(text.Replace(',', '.'));

    private static double? Number(Dictionary<string, string> values, string name, double most) =>
        values.GetValueOrDefault(name, "") is var text && text is "" or "NaN" ? null
        : Plain(text) is { } value && Math.Abs(value) <= most ? value
        : throw new InputException($"{name} {TextInput.Quote(text)} is not a number within ±{most}");
}
