using PiLocator.Core.Hunts;
using PiLocator.Devices.Gps;
using PiLocator.Station.Wiring;

namespace PiLocator.Station.Services;

/// <summary>Brings the GPS's fixes to the hunt and to the detector, and keeps the station's GPS time.</summary>
internal sealed class GpsReader(Rig rig, Inbox inbox, Pipes pipes, Pulses pulses, TimeProvider clock)
    : DeviceReader<GpsReport>("GPS", rig.Gps, pulses, clock)
{
    private static readonly DeviceStatus
        NoFix = new(DeviceState.Troubled, "No GPS fix", "The GPS has no fix. Give it a clear view of the sky."),
        Stale = new(
            DeviceState.Troubled, "GPS stale", "The GPS claims a fix, but its place or time is frozen or impossible. Replug it.");

    private readonly GpsMonitor _monitor = new();
    private DeviceStatus? _status;

    protected override async ValueTask TakeAsync(GpsReport report, CancellationToken stop)
    {
        if (report.Fix is not { } claimed)
        {
            await TellAsync(NoFix, stop);
        }
        else if (_monitor.Pass(claimed, rig.Seconds(report.Arrived)) is { } fix)
        {
            rig.GpsTime = _monitor.Time;
            var news = new News.Fix(fix, _monitor.Time!.ToStationS(fix.Time));
            pipes.Track.Writer.TryWrite(news);
            await inbox.Writer.WriteAsync(news, stop);
            await TellAsync(new(DeviceState.Working, "GPS ok", rig.Gps.Name), stop);
        }
        else if (_monitor.IsStale)
        {
            await TellAsync(Stale, stop);
        }
    }

    protected override ValueTask LoseAsync(string cause, CancellationToken stop) =>
        TellAsync(new(DeviceState.Missing, "No GPS", cause), stop);

    private ValueTask TellAsync(DeviceStatus status, CancellationToken stop) =>
        status == _status ? default : inbox.Writer.WriteAsync(new News.GpsState(_status = status), stop);
}
