using PiLocator.Core.Geodesy;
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
}

/// <summary>A place that the hunter marked.</summary>
internal sealed record Waypoint(string Name, GeoPoint Place, DateTime? Time = null);
