using Microsoft.Extensions.Hosting;
using PiLocator.Core.Hunts;
using PiLocator.Station.Settings;
using PiLocator.Station.Wiring;

namespace PiLocator.Station.Services;

/// <summary>Takes all that the ping reader sends through the <see cref="PingFilter"/>, and on to the engine.</summary>
internal sealed class PingFilterService(LiveSettings live, Pipes pipes, Inbox inbox, Pulses pulses) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var pulse = pulses.Start("ping filter");
        var filter = new PingFilter(live.Current.CarrierHz);
        await foreach (var input in pulse.Over(pipes.Beeps.Reader.ReadAllAsync(stoppingToken)))
        {
            filter.Tune(live.Current.CarrierHz);
            await inbox.Writer.WriteAsync(filter.Pass(input), stoppingToken);
        }
    }
}
