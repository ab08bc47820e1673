using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;

namespace PiLocator.Station.Web;

/// <summary>A response that many may ask for: it is compressed once, and not sent again to one who has it.</summary>
/// <param name="edition">Tells it from the last; by default, a hash of its bytes.</param>
internal sealed class Payload(byte[] bytes, string mediaType, string? edition = null)
{
    private readonly string _tag = $"W/\"{edition ?? Convert.ToHexStringLower(SHA256.HashData(bytes), 0, 8)}\"";
    private readonly Lazy<byte[]> _gzipped = new(() => Gzip(bytes));

    public static Payload Of(JsonNode json, string? edition = null) =>
        new(Encoding.UTF8.GetBytes(json.ToJsonString()), "application/json; charset=utf-8", edition);

    public async Task SendAsync(HttpContext context)
    {
        var (request, response) = (context.Request, context.Response);
        (response.Headers.ETag, response.Headers.Vary) = (_tag, "Accept-Encoding");
        if (request.Headers.IfNoneMatch == _tag)
        {
            response.StatusCode = StatusCodes.Status304NotModified;
            return;
        }

        var gzip = request.GetTypedHeaders().AcceptEncoding.Any(coding => coding.Value == "gzip" && coding.Quality != 0);
        var body = gzip ? _gzipped.Value : bytes;
        (response.ContentType, response.ContentLength, response.Headers.ContentEncoding) = (mediaType, body.Length, gzip ? "gzip" : null);
        await response.Body.WriteAsync(body, context.RequestAborted);
    }

    private static byte[] Gzip(byte[] plain)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(plain);
        return packed.ToArray();
    }
}
