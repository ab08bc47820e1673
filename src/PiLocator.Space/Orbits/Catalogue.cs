using PiLocator.Core;
using PiLocator.Space.Time;

namespace PiLocator.Space.Orbits;

/// <summary>The element sets of one file: of one satellite or many, from one day or many.</summary>
internal sealed record Catalogue(string Source, IReadOnlyList<Elements> Sets)
{
    private const int MostListed = 5;

    /// <summary>
    /// The orbit by the set nearest a time. The satellite is a name or a number, and may be null if there is only one.
    /// </summary>
    public Orbit OrbitOf(string? satellite, Instant time)
    {
        // By name as well as number: before their launch, satellites often share a stand-in number.
        var known = Sets.GroupBy(set => set.Title).ToArray();
        var chosen = satellite is null ? known : [.. known.Where(sets => sets.Any(set => IsCalled(set, satellite.Trim())))];
        return chosen switch
        {
            [var sets] => sets.MinBy(set => set.AgeDays(time))!.ToOrbit(),
            [] => throw new InputException($"{Source} has no satellite '{satellite}'; it has {List(known)}"),
            _ => throw new InputException($"{Source} has {List(chosen)}; choose one by name or number with --satellite"),
        };
    }

    private static bool IsCalled(Elements set, string name) =>
        name.Equals(set.Name, StringComparison.OrdinalIgnoreCase)
            || name.TrimStart('0').Equals(set.Number, StringComparison.OrdinalIgnoreCase);

    private static string List(IGrouping<string, Elements>[] satellites) =>
        string.Join(", ", satellites.Take(MostListed).Select(sets => sets.Key))
        + (satellites.Length > MostListed ? $" and {satellites.Length - MostListed} more" : "");
}
