using PiLocator.Core.Detection;

namespace PiLocator.Devices.Radios;

/// <summary>A radio: one that delivers samples, or a counter that measures the beeps itself.</summary>
internal interface IRadioSource
{
    /// <summary>As the user names it, such as <c>rtltcp:127.0.0.1:1234</c>; for <c>auto</c>, what was found.</summary>
    string Name { get; }

    /// <summary>
    /// Connects, and reports until the device is lost or silent, which ends in a <see cref="DeviceException"/>.
    /// Call it again to reconnect; samples then start a new stream.
    /// </summary>
    IAsyncEnumerable<RadioReport> ReadAsync(CancellationToken cancel);
}

/// <param name="Arrived">By <see cref="TimeProvider.GetTimestamp"/>.</param>
internal abstract record RadioReport(long Arrived);

/// <summary>Samples, the last of which has just arrived. The memory is reused once the next report is asked for.</summary>
/// <param name="AfterGap">The device knows that it lost samples before these.</param>
internal sealed record SampleBlock(long Arrived, SignalFormat Format, ReadOnlyMemory<float> Samples, bool AfterGap = false)
    : RadioReport(Arrived);

/// <summary>A beep that a counter measured, and reported as it ended.</summary>
/// <param name="MiddleS">The beep's middle on the counter's own clock, where it has one.</param>
/// <param name="SentS">When the report was sent, on that clock.</param>
internal sealed record CountedBeep(
    long Arrived, double FrequencyHz, double? SnrDb = null, double? DurationS = null, double? MiddleS = null, double? SentS = null)
    : RadioReport(Arrived);

/// <summary>The radio is there, with or without a beep.</summary>
/// <param name="Warning">What is wrong with it now, such as an overload; null when all is well.</param>
internal sealed record RadioHealth(long Arrived, string? Warning = null) : RadioReport(Arrived);
