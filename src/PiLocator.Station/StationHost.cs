using System.Runtime;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Logging;
using PiLocator.Devices.Native;
using PiLocator.Station.Journals;
using PiLocator.Station.Panels;
using PiLocator.Station.Services;
using PiLocator.Station.Settings;
using PiLocator.Station.Web;
using PiLocator.Station.Wiring;

namespace PiLocator.Station;

/// <summary>Puts a station together, and runs it.</summary>
internal static class StationHost
{
    /// <summary>A stuck device must not keep the station from ending within five seconds.</summary>
    private static readonly TimeSpan LongestStop = TimeSpan.FromSeconds(3);

    /// <param name="more">Adds displays that only the caller knows of, or replaces a part.</param>
    public static IHost Build(LiveSettings live, Rig rig, Action<IServiceCollection>? more = null)
    {
        var settings = live.Current;
        Libc.KeepAllocatorSmall();

        // In batch mode, which comes with a collector that is not concurrent, generation 1 grows by tens of megabytes unswept.
        GCSettings.LatencyMode = GCLatencyMode.Interactive;
        var builder = Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        if (settings.LogsDiagnostics)
        {
            builder.Logging.SetMinimumLevel(LogLevel.Debug)
                .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
                .AddSimpleConsole(console => console.SingleLine = true);
        }

        var services = builder.Services.Configure<HostOptions>(options => options.ShutdownTimeout = LongestStop);
        services.AddSingleton(live).AddSingleton(settings).AddSingleton(rig).AddSingleton(TimeProvider.System);
        services.AddSingleton<Inbox>().AddSingleton<Pipes>().AddSingleton<SnapshotBoard>();
        services.AddSingleton<Notices>().AddSingleton<PageLink>().AddSingleton<Pulses>();

        // They stop from the bottom up, so the journal has the last word.
        services.AddHostedService<JournalWriter>();
        services.AddHostedService<Recorder>();
        services.AddHostedService<HuntKeeper>();
        services.AddHostedService<Solver>();
        services.AddHostedService<PingFilterService>();
        services.AddHostedService<PingReader>();
        services.AddHostedService<GpsReader>();
        services.AddHostedService<Announcer>();
        services.AddSingleton<ISystemdNotifier, SystemdNotifier>().AddHostedService<Watchdog>();
        services.AddHostedService<WebServer>();
        services.AddPanel();

        more?.Invoke(services);
        return builder.Build();
    }

    /// <summary>
    /// Until a signal, the quit key or the token. A service that fails ends the station, and its fault is thrown here.
    /// </summary>
    public static async Task RunAsync(IHost host, CancellationToken stop = default)
    {
        using var claim = Disk.Claim(host.Services.GetRequiredService<StationSettings>().Data);
        var services = host.Services.GetServices<IHostedService>().OfType<BackgroundService>().ToArray();
        await host.StartAsync(CancellationToken.None);
        await host.WaitForShutdownAsync(stop);
        if (services.Select(service => service.ExecuteTask).FirstOrDefault(task => task is { IsFaulted: true }) is { } failed)
            await failed;
    }
}
