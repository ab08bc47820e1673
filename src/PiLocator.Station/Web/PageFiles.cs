using System.Text;
using Microsoft.AspNetCore.StaticFiles;

namespace PiLocator.Station.Web;

/// <summary>The page, from this assembly's resources. No path of a request ever reaches the disk.</summary>
internal static class PageFiles
{
    public const string LeftOut =
        "The page was left out, because this PiLocator was built without npm. Install Node.js and npm, and build it again.";

    private const string Prefix = "page/";

    private static readonly FileExtensionContentTypeProvider MediaTypes = new();
    private static readonly Dictionary<string, byte[]> Files = typeof(PageFiles).Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
        .ToDictionary(name => name[Prefix.Length..], Read);

    /// <summary>Changes with any of its files; null where the page was left out.</summary>
    public static string? Version { get; } =
        Files.TryGetValue("version.txt", out var text) ? Encoding.ASCII.GetString(text) : null;

    public static IEnumerable<(string Path, Payload Payload)> All =>
        Files.Select(file => (PathOf(file.Key), new Payload(file.Value, MediaTypeOf(file.Key), Version ?? "")));

    private static string PathOf(string name) => name == "index.html" ? "/" : $"/{name}";

    private static string MediaTypeOf(string name) =>
        MediaTypes.TryGetContentType(name, out var type) ? $"{type}; charset=utf-8" : "text/plain";

    private static byte[] Read(string resource)
    {
        using var stream = typeof(PageFiles).Assembly.GetManifestResourceStream(resource)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
