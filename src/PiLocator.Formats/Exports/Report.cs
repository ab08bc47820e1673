using PiLocator.Core.Geodesy;
using PiLocator.Core.Hunts;
using PiLocator.Core.Location;
using PiLocator.Core.Tracks;

namespace PiLocator.Formats.Exports;

/// <summary>What a hunter takes along: the answer, and what it rests on.</summary>
/// <param name="Name">The hunt's or the log's. It is the user's text, and stays text in every format.</param>
/// <param name="Tracks">One for each vehicle, or the ground track of each pass of a satellite.</param>
internal sealed record Report(string Name, Solution Solution, IReadOnlyList<IReadOnlyList<GpsFix>> Tracks)
{
    public IReadOnlyList<Waypoint> Marks { get; init; } = [];

    /// <summary>The receiver was a satellite: there is no heat map, and heights are above the ellipsoid.</summary>
    public bool FromOrbit { get; init; }

    public Answer Answer => Solution.Answer;

    /// <summary>A running hunt, as it stands.</summary>
    public static Report Of(Snapshot snapshot, string name = "PiLocator") =>
        new(name, new(snapshot.Answer, snapshot.Findings?.Solution.Pings ?? []), [[.. snapshot.Track]])
        {
            Marks = Waypoint.Of(snapshot.Marks),
        };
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
