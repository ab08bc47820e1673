using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;
using PiLocator.Formats.Settings;
using PiLocator.Formats.State;
using PiLocator.Station.Settings;

namespace PiLocator.Station.Web;

/// <summary>The routes that read and change the hunt's settings.</summary>
internal sealed class SettingRoutes(LiveSettings settings)
{
    /// <summary>Room for a list of some hundred beacons.</summary>
    private const int MostBodyBytes = 65_536;

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/api/settings", SendValuesAsync);
        routes.MapPatch("/api/settings", ChangeAsync);
        routes.MapGet("/api/settings/fields", context => Payload.Of(settings.Fields.ToJson()).SendAsync(context));
    }

    private Task SendValuesAsync(HttpContext context) => Payload.Of(SettingsForm.ToJson(settings.Values)).SendAsync(context);

    // No form can send a PATCH, and another site's script must first ask whether it may.
    private async Task ChangeAsync(HttpContext context)
    {
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = MostBodyBytes;
        using var body = new StreamReader(context.Request.Body);
        settings.Change(SettingsForm.Parse(await body.ReadToEndAsync(context.RequestAborted)));
        await SendValuesAsync(context);
    }
}
