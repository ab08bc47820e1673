using Microsoft.Extensions.DependencyInjection;
using PiLocator.Devices.Panels;

namespace PiLocator.Station.Panels;

internal static class PanelSetup
{
    public static IServiceCollection AddPanel(this IServiceCollection services) => services
        .AddSingleton(Board.Detect())
        .AddSingleton<PanelState>()
        .AddHostedService<PanelService>()
        .AddHostedService<ButtonService>();
}
