namespace PiLocator.Devices;

/// <summary>A device that reports.</summary>
internal interface ISource<out TReport>
{
    /// <summary>As the user names it, such as <c>serial:/dev/ttyUSB0@4800</c>; for <c>auto</c>, what was found.</summary>
    string Name { get; }

    /// <summary>
    /// Connects, and reports until the device is lost or silent, which ends in a <see cref="DeviceException"/>.
    /// Call it again to reconnect.
    /// </summary>
    IAsyncEnumerable<TReport> ReadAsync(CancellationToken cancel);
}
