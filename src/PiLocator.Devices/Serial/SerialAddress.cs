using System.Globalization;
using PiLocator.Core;

namespace PiLocator.Devices.Serial;

/// <param name="Baud">Null when it is to be found.</param>
internal sealed record SerialAddress(string Path, int? Baud = null)
{
    /// <summary>PATH or PATH@BAUD.</summary>
    public static SerialAddress Parse(string text)
    {
        var at = text.LastIndexOf('@');
        if (at < 0 || text.IndexOf('/', at) >= 0)
            return new(text);

        return at > 0 && int.TryParse(text.AsSpan(at + 1), NumberStyles.None, CultureInfo.InvariantCulture, out var baud)
            && baud is >= 300 and <= 4_000_000
                ? new(text[..at], baud)
                : throw new InputException($"'{text}' is not PATH@BAUD, such as /dev/ttyUSB0@4800");
    }

    public override string ToString() => Baud is null ? Path : $"{Path}@{Baud}";
}
