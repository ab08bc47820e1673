using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using PiLocator.Core;
using PiLocator.Formats.State;
using PiLocator.Station.Settings;
using PiLocator.Station.Web.Maps;
using PiLocator.Station.Wiring;

namespace PiLocator.Station.Web;

/// <summary>Serves the page. An address that cannot be had is a warning, and is tried again: the hunt goes on without.</summary>
internal sealed class WebServer(
    LiveSettings live, SnapshotBoard board, Inbox inbox, Notices notices, PageLink link, TimeProvider clock)
    : BackgroundService
{
    /// <summary>A browser opens up to six, so this is room for forty pages.</summary>
    public const int MostConnections = 256;

    public const int MostBodyBytes = 1024, MostHeaderBytes = 16_384;

    private static readonly TimeSpan LookAgain = TimeSpan.FromSeconds(3), Patience = TimeSpan.FromSeconds(15);

    private StationSettings Settings => live.Current;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var key = IPAddress.IsLoopback(Settings.Listen.Address) ? null : StationKey.LoadOrMake(Settings.Data);
        notices.Warn("page key", key?.Warning);
        if (PageFiles.Version is null)
            notices.Mention(new Warning.Message(PageFiles.LeftOut));

        var maps = new MapStore(Settings.Data, Settings.Tiles, notices);
        var state = new StateFeed(board, Settings.IsDemo ? Showing.Demo : Showing.Live, clock);
        var routes = new Routes(state, board, inbox, maps);
        using var huntRoutes = new HuntRoutes(new(Settings.Data, Settings.Hunt), board, live, inbox);
        var address = Settings.Listen;

        // The first state is slow to write, so it is written before a replay competes for the processor.
        _ = state.Latest;
        while (true)
        {
            await using var server = Build(address);
            server.Use(new Doorkeeper(key, Settings.PageName).HandleAsync).UseRouting();
            routes.Map(server);
            new MapRoutes(maps).Map(server);
            huntRoutes.Map(server);
            new SettingRoutes(live).Map(server);
            try
            {
                await ServeAsync(server, key, stoppingToken);
            }
            catch (IOException busy) when (busy.InnerException is AddressInUseException && Settings.IsDemo && address.Port != 0)
            {
                address = new(address.Address, 0);
            }
            catch (Exception fault) when (fault is IOException or SocketException)
            {
                var cause = fault.GetBaseException().Message;
                notices.Warn("page", new Warning.PageNotServed($"{address}", cause));
                await Task.Delay(LookAgain, clock, stoppingToken);
            }
        }
    }

    private static WebApplication Build(IPEndPoint address)
    {
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, NoSignals>();
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Listen(address, listener => listener.Protocols = HttpProtocols.Http1);
            var limits = kestrel.Limits;
            limits.MaxConcurrentConnections = MostConnections;
            limits.MaxRequestBodySize = MostBodyBytes;
            limits.MaxRequestHeadersTotalSize = MostHeaderBytes;
            limits.MaxRequestBufferSize = 2 * MostHeaderBytes;
            limits.KeepAliveTimeout = Patience;
            limits.RequestHeadersTimeout = Patience;
        });
        return builder.Build();
    }

    private async Task ServeAsync(WebApplication server, StationKey? key, CancellationToken stop)
    {
        await server.StartAsync(stop);
        notices.Clear("page");
        var port = new Uri(server.Urls.First()).Port;
        try
        {
            // The hotspot may come up after the station.
            for (; ; await Task.Delay(LookAgain, clock, stop))
            {
                var address = $"http://{new IPEndPoint(OwnAddress.For(Settings.Listen.Address), port)}/";
                link.Set(address, key is null ? null : $"{address}?key={key.Text}");
            }
        }
        finally
        {
            // At once: a stalled page must not hold up the station's end.
            await server.StopAsync(stop);
        }
    }

    /// <summary>Signals are for the station's own host.</summary>
    private sealed class NoSignals : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
