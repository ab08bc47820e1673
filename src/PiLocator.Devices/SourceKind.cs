using PiLocator.Core;

namespace PiLocator.Devices;

/// <summary>One way to name a source, as KIND or KIND:ADDRESS.</summary>
/// <param name="Form">For messages, such as <c>serial:PATH[@BAUD]</c>; it starts with the kind.</param>
/// <param name="Create">Takes the address, which is null when there is none.</param>
internal sealed record SourceKind<T>(string Form, Func<string?, T> Create)
{
    private string Kind => Form.Split(':', '[')[0];

    public static T Choose(string text, string role, params SourceKind<T>[] kinds)
    {
        var parts = text.Trim().Split(':', 2);
        var address = parts is [_, { Length: > 0 } given] ? given : null;
        var kind = kinds.FirstOrDefault(
            kind => kind.Kind.Equals(parts[0], StringComparison.OrdinalIgnoreCase) && kind.Fits(address))
            ?? throw new InputException($"'{text}' is not a {role}; use {string.Join(", ", kinds.Select(kind => kind.Form))}");
        return kind.Create(address);
    }

    private bool Fits(string? address) => address is null ? Form.ElementAtOrDefault(Kind.Length) != ':' : Form != Kind;
}
