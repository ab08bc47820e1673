using PiLocator.Core;
using PiLocator.Formats.Text;
using PiLocator.Space.Orbits;

namespace PiLocator.Formats.Space;

/// <summary>Gathers a file's element sets. One that is damaged costs only itself.</summary>
internal sealed class CatalogueBuilder(Input input)
{
    private readonly List<Elements> _sets = [];
    private readonly List<DamagedSet> _damaged = [];

    /// <param name="where">Such as "line 3".</param>
    public void Add(string where, SatelliteId id, Func<Elements> read)
    {
        CheckCount();
        if (Damage.ProblemIn(() => _sets.Add(read() with { Id = id })) is { } problem)
            Skip(where, id, problem);
    }

    public void Skip(string where, SatelliteId id, string problem)
    {
        CheckCount();
        _damaged.Add(new(id, $"{where}: {problem}"));
    }

    /// <summary>Null if the file has no set, sound or damaged.</summary>
    public Catalogue? Build()
    {
        if (_damaged is [var first, ..])
        {
            if (_sets.Count == 0)
                throw new InputException($"{input.Name}, {first.Problem}");
            input.Warn(_damaged.Count == 1
                ? $"skipped a set of {first.Id.Title} ({first.Problem})"
                : $"skipped {_damaged.Count} sets, the first of {first.Id.Title} ({first.Problem})");
        }

        return _sets.Count == 0 ? null : new(input.Name, _sets, _damaged);
    }

    private void CheckCount()
    {
        if (_sets.Count + _damaged.Count >= Limits.ElementSets)
            throw input.Fault($"more than the limit of {Limits.ElementSets} element sets; cut out those of the satellite");
    }
}
