using System.Security.Cryptography;
using System.Text;
using PiLocator.Station.Journals;

namespace PiLocator.Station.Web;

/// <summary>The secret that lets a phone in. It is made at the first start, and kept in the data folder.</summary>
internal sealed class StationKey
{
    public const string FileName = "page.key";

    /// <summary>
    /// With no two that look alike. Sixteen are 80 bits, and leave the link short enough for a QR code on 64 pixels.
    /// </summary>
    private const string Letters = "0123456789abcdefghjkmnpqrstvwxyz";

    private const int Length = 16;

    private StationKey(string text, string? warning = null)
    {
        Text = text;
        Warning = warning;
    }

    public string Text { get; }

    /// <summary>Why it will not outlast this run.</summary>
    public string? Warning { get; }

    public static StationKey LoadOrMake(string folder)
    {
        var path = Path.Combine(folder, FileName);
        var fresh = RandomNumberGenerator.GetString(Letters, Length);
        try
        {
            if (File.Exists(path) && File.ReadAllText(path).Trim() is { Length: >= Length } kept
                && kept.All(char.IsAsciiLetterOrDigit))
                return new(kept);

            Durable.Write(path, Encoding.ASCII.GetBytes($"{fresh}\n"), isSecret: true);
            return new(fresh);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return new(fresh, $"The page's key cannot be kept, so scan it anew after each start: {error.Message}");
        }
    }

    /// <summary>In either case, since a phone's keyboard likes capitals.</summary>
    public bool Matches(string? offered) =>
        offered is not null && CryptographicOperations.FixedTimeEquals(Lowered(offered.Trim()), Lowered(Text));

    private static byte[] Lowered(string key) => Encoding.UTF8.GetBytes(key.ToLowerInvariant());
}
