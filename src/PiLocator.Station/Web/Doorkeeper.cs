using System.Net;
using Microsoft.AspNetCore.Http;
using PiLocator.Core;

namespace PiLocator.Station.Web;

/// <summary>Decides who gets in, ahead of every route, and turns a route's refusal into one line.</summary>
/// <param name="key">Null on a loopback address, where none is asked.</param>
/// <param name="alias">A name of the station's beside its own.</param>
internal sealed class Doorkeeper(StationKey? key, string? alias)
{
    private const string Bearer = "Bearer ";
    private const string KeyNeeded = "This station needs its key. Scan the QR code on its display or in its terminal.";

    /// <summary>Nothing is loaded from elsewhere, and no other site may frame the page's buttons.</summary>
    private const string Policy =
        "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

    private const string KeyForm = $"""
        <!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
        <title>PiLocator</title><h1>PiLocator</h1><p>{KeyNeeded}
        <form><p><label>Or type the key from its link:
        <input name="key" autocapitalize="none" autocomplete="off" required></label>
        <button>Open</button></form></html>
        """;

    private static readonly TimeSpan CookieLife = TimeSpan.FromDays(400);

    private readonly HashSet<string?> _names =
        new(["localhost", Environment.MachineName, $"{Environment.MachineName}.local", alias], StringComparer.OrdinalIgnoreCase);

    public async Task HandleAsync(HttpContext context, RequestDelegate next)
    {
        var headers = context.Response.Headers;
        headers.ContentSecurityPolicy = Policy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "private, no-cache";
        headers["Referrer-Policy"] = "same-origin";
        try
        {
            CheckHost(HostOf(context.Request));
            CheckOrigin(context.Request);
            await (key is null ? next(context) : CheckKeyAsync(context, key, next));
        }
        catch (Exception error) when (StatusOf(error) is { } status && !context.Response.HasStarted)
        {
            headers.ContentDisposition = default;
            await Results.Text($"{error.Message}\n", statusCode: status).ExecuteAsync(context);
        }
    }

    private static int? StatusOf(Exception error) => error switch
    {
        RefusalException refusal => refusal.Status,
        BadHttpRequestException bad => bad.StatusCode,
        InputException => StatusCodes.Status400BadRequest,
        IOException or UnauthorizedAccessException => StatusCodes.Status500InternalServerError,
        _ => null,
    };

    /// <summary>Empty for a name that only pretends to be Punycode.</summary>
    private static string HostOf(HttpRequest request)
    {
        try
        {
            return request.Host.Host;
        }
        catch (ArgumentException)
        {
            return "";
        }
    }

    /// <summary>A browser names the site that made it ask. Another site may link to the page, and do nothing else.</summary>
    private static void CheckOrigin(HttpRequest request)
    {
        var origin = request.Headers.Origin.ToString();
        var isOwn = origin is "" || origin == $"http://{request.Host}" || origin == $"https://{request.Host}";
        if (!isOwn || request.Path != "/" && request.Headers["Sec-Fetch-Site"].ToString() is "cross-site" or "same-site")
            throw new RefusalException(StatusCodes.Status403Forbidden, "Another site may not use this station.");
    }

    private static Task CheckKeyAsync(HttpContext context, StationKey key, RequestDelegate next)
    {
        // Cookies know no ports, and two stations on one computer have two keys.
        var request = context.Request;
        var cookie = $"pilocator-{context.Connection.LocalPort}";
        if (request.Path == "/" && key.Matches(request.Query["key"]))
        {
            context.Response.Cookies.Append(
                cookie, key.Text, new() { HttpOnly = true, SameSite = SameSiteMode.Lax, MaxAge = CookieLife });
            return Results.Redirect("./").ExecuteAsync(context);
        }

        var authorization = request.Headers.Authorization.ToString();
        var bearer = authorization.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase) ? authorization[Bearer.Length..] : null;
        if (key.Matches(request.Cookies[cookie]) || key.Matches(bearer))
            return next(context);

        context.Response.Headers.WWWAuthenticate = Bearer.Trim();
        return request.Path == "/"
            ? Results.Text(KeyForm, "text/html", statusCode: StatusCodes.Status401Unauthorized).ExecuteAsync(context)
            : throw new RefusalException(StatusCodes.Status401Unauthorized, KeyNeeded);
    }

    /// <summary>
    /// A stranger's name can be pointed at the station, which would make his site its origin. An address cannot.
    /// </summary>
    private void CheckHost(string host)
    {
        if (!IPAddress.TryParse(host, out _) && !_names.Contains(host.TrimEnd('.')))
            throw new RefusalException(
                StatusCodes.Status403Forbidden, "This station does not go by that name. Use its address, or set page-name.");
    }
}
