using PiLocator.Core.Tracks;

namespace PiLocator.Devices.Gps;

/// <summary>A GPS, however it is connected.</summary>
internal interface IGpsSource
{
    /// <summary>As the user names it, such as <c>serial:/dev/ttyUSB0@4800</c>; for <c>auto</c>, what was found.</summary>
    string Name { get; }

    /// <summary>
    /// Connects, and reports until the device is lost or silent, which ends in a <see cref="DeviceException"/>.
    /// Call it again to reconnect.
    /// </summary>
    IAsyncEnumerable<GpsReport> ReadAsync(CancellationToken cancel);
}

/// <param name="Fix">Null when the receiver is talking but has no fix.</param>
/// <param name="Arrived">When its first message came, by <see cref="TimeProvider.GetTimestamp"/>.</param>
internal readonly record struct GpsReport(GpsFix? Fix, long Arrived);
