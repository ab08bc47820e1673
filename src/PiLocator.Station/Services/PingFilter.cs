using Microsoft.Extensions.Hosting;
using PiLocator.Core.Location;
using PiLocator.Station.Settings;
using PiLocator.Station.Wiring;

namespace PiLocator.Station.Services;

/// <summary>
/// Gives each beep its GPS time, and flags those that no vehicle could cause. All else passes through, in order.
/// </summary>
internal sealed class PingFilter(Rig rig, StationSettings settings, Pipes pipes, Inbox inbox, Pulses pulses) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var pulse = pulses.Start("ping filter");
        var gate = new PingGate(settings.CarrierHz);
        await foreach (var news in pulse.Over(pipes.Beeps.Reader.ReadAllAsync(stoppingToken)))
        {
            if (news is News.BeaconChanged)
                gate = new(settings.CarrierHz);

            // Before the GPS's first fix a beep can only be shown: it has neither a time nor a place.
            if (news is News.Beep { Value: var beep, Stream: var stream } && rig.GpsTime is { } time)
            {
                var ping = new Ping(time.ToUtc(beep.StationS), beep.FrequencyHz, beep.SnrDb, beep.DurationS);
                await inbox.Writer.WriteAsync(new News.Filtered(ping, !gate.Admits(ping), stream), stoppingToken);
            }

            await inbox.Writer.WriteAsync(news, stoppingToken);
        }
    }
}
