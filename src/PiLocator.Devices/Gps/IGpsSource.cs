using PiLocator.Core.Tracks;

namespace PiLocator.Devices.Gps;

/// <summary>A GPS, however it is connected.</summary>
internal interface IGpsSource : ISource<GpsReport>
{
    /// <summary>Sends a line to the operator's ground station, from any thread. False if this link cannot, or not now.</summary>
    bool Announce(string text) => false;
}

/// <param name="Fix">Null when the receiver is talking but has no fix.</param>
/// <param name="Arrived">When its first message came, by <see cref="TimeProvider.GetTimestamp"/>.</param>
internal readonly record struct GpsReport(GpsFix? Fix, long Arrived);
