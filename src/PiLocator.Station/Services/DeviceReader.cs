using Microsoft.Extensions.Hosting;
using PiLocator.Core;
using PiLocator.Devices;
using PiLocator.Station.Wiring;

namespace PiLocator.Station.Services;

/// <summary>Reads one device for as long as the station runs: waits for it, and after a loss pauses and connects again.</summary>
internal abstract class DeviceReader<TReport>(string name, ISource<TReport> source, Pulses pulses, TimeProvider clock)
    : BackgroundService
{
    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(1);

    protected abstract ValueTask TakeAsync(TReport report, CancellationToken stop);

    /// <param name="cause">One line for the hunter.</param>
    protected abstract ValueTask LoseAsync(string cause, CancellationToken stop);

    protected sealed override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var pulse = pulses.Start(name);
        while (true)
        {
            await LoseAsync(await ReadUntilLostAsync(pulse, stoppingToken), stoppingToken);
            await Task.Delay(RetryPause, clock, stoppingToken);
        }
    }

    private async Task<string> ReadUntilLostAsync(Pulse pulse, CancellationToken stop)
    {
        try
        {
            await foreach (var report in pulse.Over(source.ReadAsync(stop)))
                await TakeAsync(report, stop);
            return $"The {name} has stopped sending. Check its cable.";
        }
        catch (Exception fault) when (!stop.IsCancellationRequested)
        {
            // Even a fault of our own must not end a hunt, since connecting anew may well mend it.
            return fault is DeviceException or InputException or IOException
                ? fault.Message
                : $"Reading the {name} failed, please report it: {fault.Message}";
        }
    }
}
