using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using PiLocator.Core;
using PiLocator.Devices;
using PiLocator.Station.Wiring;

namespace PiLocator.Station.Services;

/// <summary>Reads one device for as long as the station runs: waits for it, and after a loss pauses and connects again.</summary>
internal abstract class DeviceReader<TReport>(
    string name, ISource<TReport> source, Pulses pulses, TimeProvider clock, ILogger log)
    : BackgroundService
{
    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(1);

    protected ILogger Logger => log;

    protected abstract ValueTask TakeAsync(TReport report, CancellationToken stop);

    /// <param name="cause">One line for the hunter.</param>
    protected abstract ValueTask LoseAsync(string cause, CancellationToken stop);

    protected sealed override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var pulse = pulses.Start(name);
        string? lastCause = null;
        while (true)
        {
            var cause = await ReadUntilLostAsync(pulse, stoppingToken);
            if (cause != lastCause)
                log.DeviceLost(name, cause);
            lastCause = cause;
            await LoseAsync(cause, stoppingToken);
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
        catch (Exception fault)
        {
            // A device that fails just as the station stops is no fault of the station's.
            stop.ThrowIfCancellationRequested();
            if (fault is DeviceException or InputException or IOException)
                return fault.Message;

            // Even a fault of our own must not end a hunt, since connecting anew may well mend it.
            log.Failed($"{name}'s reader", fault);
            return $"Reading the {name} failed, please report it: {fault.Message}";
        }
    }
}
