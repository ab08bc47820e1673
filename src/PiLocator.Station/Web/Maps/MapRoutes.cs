using System.Globalization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;
using Microsoft.Net.Http.Headers;

namespace PiLocator.Station.Web.Maps;

/// <summary>The routes of the map under the track.</summary>
internal sealed class MapRoutes(MapStore maps)
{
    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/tiles/{z:int}/{x:int}/{y:int}", SendTileAsync);
        routes.MapGet("/api/map", SendFileAsync);
        routes.MapPut("/api/map", LoadAsync);
        routes.MapDelete("/api/map", RemoveAsync);
    }

    private Task SendTileAsync(HttpContext context)
    {
        int Number(string name) => Convert.ToInt32(context.GetRouteValue(name), CultureInfo.InvariantCulture);

        if (maps.Current?.Database?.Read(Number("z"), Number("x"), Number("y")) is not { } tile
            || MbTiles.KindOf(tile) is not var (mediaType, encoding))
            return Results.NotFound().ExecuteAsync(context);

        context.Response.Headers.CacheControl = "private, max-age=3600";
        context.Response.Headers.ContentEncoding = encoding;
        return Results.Bytes(tile, mediaType).ExecuteAsync(context);
    }

    private Task SendFileAsync(HttpContext context)
    {
        var map = maps.Current ?? throw new RefusalException(StatusCodes.Status404NotFound, "The station has no map.");
        var edition = new EntityTagHeaderValue($"\"{map.Written.Ticks:x}\"");
        return Results.Stream(File.OpenRead(map.Path), entityTag: edition, enableRangeProcessing: true).ExecuteAsync(context);
    }

    private async Task LoadAsync(HttpContext context)
    {
        var bytes = context.Request.ContentLength
            ?? throw new RefusalException(StatusCodes.Status411LengthRequired, "A map is sent with its length.");
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = MapStore.MostBytes;
        await maps.LoadAsync(context.Request.Body, bytes, context.RequestAborted);
        context.Response.StatusCode = StatusCodes.Status204NoContent;
    }

    private Task RemoveAsync(HttpContext context)
    {
        maps.Remove();
        return Results.NoContent().ExecuteAsync(context);
    }
}
