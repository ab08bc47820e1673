namespace PiLocator.Core.Location;

internal static class Sampling
{
    /// <summary>At most so many of the items, evenly spread and in their order.</summary>
    public static T[] Evenly<T>(IReadOnlyList<T> items, int most)
    {
        var chosen = new T[Math.Min(items.Count, most)];
        for (var i = 0; i < chosen.Length; i++)
            chosen[i] = items[(int)((i + 0.5) * items.Count / chosen.Length)];
        return chosen;
    }
}
