using CsCheck;

namespace PiLocator.Formats.Tests;

internal static class Seeded
{
    /// <summary>Checks a property on the same draws in every run. CsCheck's own seed fixes only the first.</summary>
    public static void ForAll<T>(this Gen<T> values, Action<T> check, int draws = 100)
    {
        var random = new PCG(stream: 1, seed: 4332);
        for (var draw = 0; draw < draws; draw++)
            check(values.Generate(random, null, out _));
    }

    public static void ForAll<T1, T2>(this Gen<(T1, T2)> values, Action<T1, T2> check, int draws = 100) =>
        values.ForAll(pair => check(pair.Item1, pair.Item2), draws);

    public static void ForAll<T1, T2, T3>(this Gen<(T1, T2, T3)> values, Action<T1, T2, T3> check, int draws = 100) =>
        values.ForAll(triple => check(triple.Item1, triple.Item2, triple.Item3), draws);
}
