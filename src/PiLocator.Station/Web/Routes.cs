using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using PiLocator.Core;
using PiLocator.Formats.State;
using PiLocator.Station.Web.Maps;
using PiLocator.Station.Wiring;

namespace PiLocator.Station.Web;

/// <summary>The routes of the page and of the hunt in progress. Their paths are a promise: docs/page.md lists them.</summary>
internal sealed class Routes(StateFeed state, SnapshotBoard board, Inbox inbox, MapStore maps)
{
    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/api/state", SendStateAsync);
        routes.MapGet("/api/station", DescribeAsync);
        routes.MapPost("/api/commands", ObeyAsync);
        foreach (var (path, payload) in PageFiles.All)
            routes.MapGet(path, payload.SendAsync);
        if (PageFiles.Version is null)
            routes.MapGet("/", _ => throw new RefusalException(StatusCodes.Status404NotFound, PageFiles.LeftOut));
    }

    private Task SendStateAsync(HttpContext context)
    {
        context.Response.Headers["PiLocator-Page"] = PageFiles.Version;
        return state.Latest.SendAsync(context);
    }

    private Task DescribeAsync(HttpContext context)
    {
        var station = new StationDto(HuntRoutes.Formats, maps.Current?.Database?.Tiles, maps.Describe(), MapStore.MostBytes);
        return Payload.Of(station.ToJson()).SendAsync(context);
    }

    // No form can send JSON, and another site's script must first ask whether it may.
    private async Task ObeyAsync(HttpContext context)
    {
        if (!context.Request.HasJsonContentType())
            throw new RefusalException(StatusCodes.Status415UnsupportedMediaType, "A command is sent as application/json.");

        using var body = new StreamReader(context.Request.Body);
        var command = CommandJson.Parse(await body.ReadToEndAsync(context.RequestAborted));
        if (command.Obstacle(board.Latest) is { } obstacle)
            throw new RefusalException(StatusCodes.Status409Conflict, obstacle.ToText(Audience.Display));
        if (!inbox.Send(command))
            throw new RefusalException(StatusCodes.Status503ServiceUnavailable, "The station is busy. Try again.");
        context.Response.StatusCode = StatusCodes.Status202Accepted;
    }
}
