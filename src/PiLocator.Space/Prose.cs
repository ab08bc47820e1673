namespace PiLocator.Space;

internal static class Prose
{
    /// <summary>Each remark with a capital and a full stop.</summary>
    public static string Sentences(params IEnumerable<string> remarks) =>
        string.Join(' ', remarks.Select(remark => $"{char.ToUpperInvariant(remark[0])}{remark[1..]}."));
}
