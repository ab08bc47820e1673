using PiLocator.Core;
using PiLocator.Core.Geodesy;
using PiLocator.Core.Hunts;
using PiLocator.Core.Hunts.Beacons;
using PiLocator.Core.Location;
using PiLocator.Core.Tracks;
using PiLocator.Formats.Answers;
using PiLocator.Formats.Beacons;

namespace PiLocator.Formats.Exports;

/// <summary>What a hunter takes along: the answer, and what it rests on.</summary>
/// <param name="Name">The hunt's or the log's. It is the user's text, and stays text in every format.</param>
/// <param name="Tracks">One for each vehicle, or the ground track of each pass of a satellite.</param>
internal sealed record Report(string Name, Solution Solution, IReadOnlyList<IReadOnlyList<GpsFix>> Tracks)
{
    public IReadOnlyList<Waypoint> Marks { get; init; } = [];

    /// <summary>The receiver was a satellite: there is no heat map, and heights are above the ellipsoid.</summary>
    public bool FromOrbit { get; init; }

    /// <summary>Of a hunt with a list. It then stands in the answer's place.</summary>
    public BeaconTable? Beacons { get; init; }

    /// <summary>Of the answer in words, and of the maps' scales.</summary>
    public Units Units { get; init; }

    /// <summary>Holds the pings of a long hunt that the solver did not need.</summary>
    public IJournal? Journal { get; init; }

    public Answer Answer => Solution.Answer;

    /// <summary>What is in doubt of the GPS, a clock or a list's names. Whoever gets the file has seen no display.</summary>
    public IEnumerable<string> Warnings =>
        Solution.Warnings.Append(ListWarnings.OfShift(Beacons)).OfType<Warning>().Select(each => each.ToText(Audience.Display));

    /// <summary>The reason and the warnings as one paragraph; null if there are none.</summary>
    public string? Remarks
    {
        get
        {
            var reason = Beacons?.Remarks(Audience.Display).First() ?? Answer.Reason?.ToText(Audience.Display);
            var sentences = Warnings.Prepend(reason).OfType<string>().ToArray();
            return sentences.Length == 0 ? null : string.Join(' ', sentences);
        }
    }

    /// <summary>The answer in words, and a line for each warning.</summary>
    public string ToText() =>
        string.Join('\n', Warnings.Select(warning => $"Warning: {warning}").Prepend(Answer.ToText(Audience.Display, Units)));

    /// <summary>A running hunt, as it stands.</summary>
    public static Report Of(Snapshot snapshot, string name = "PiLocator")
    {
        var solution = snapshot.Findings?.Solution ?? new(snapshot.Answer, []);
        return new(name, solution with { Answer = snapshot.Answer }, [[.. snapshot.Track]])
        {
            Marks = Waypoint.Of(snapshot.Marks),
            Beacons = snapshot.Beacons,
        };
    }
}

/// <summary>A place that the hunter marked.</summary>
internal sealed record Waypoint(string Name, GeoPoint Place, DateTime? Time = null)
{
    /// <summary>The marks by number and, where there are several, their average.</summary>
    public static Waypoint[] Of(IReadOnlyList<Mark> marks) =>
    [
        .. marks.Select((mark, index) => new Waypoint($"Mark {index + 1}", mark.Place, mark.Time)),
        .. marks.Count > 1 ? [new Waypoint("Average of marks", Mark.Average(marks)!.Value)] : Array.Empty<Waypoint>(),
    ];
}
