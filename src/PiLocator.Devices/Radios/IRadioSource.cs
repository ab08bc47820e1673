using PiLocator.Core.Signals;

namespace PiLocator.Devices.Radios;

/// <summary>A radio: one that delivers samples, or a counter that measures the beeps itself.</summary>
/// <remarks>After a reconnection, samples start a new stream.</remarks>
internal interface IRadioSource : ISource<RadioReport>;

/// <param name="Arrived">By <see cref="TimeProvider.GetTimestamp"/>.</param>
internal abstract record RadioReport(long Arrived)
{
    public long Arrived { get; set; } = Arrived;
}

/// <summary>
/// Samples, the last of which has just arrived. The block and its memory are reused once the next report is asked for.
/// </summary>
/// <param name="AfterGap">The device knows that it lost samples before these.</param>
internal sealed record SampleBlock(long Arrived, SignalFormat Format, ReadOnlyMemory<float> Samples, bool AfterGap = false)
    : RadioReport(Arrived)
{
    public ReadOnlyMemory<float> Samples { get; set; } = Samples;

    public bool AfterGap { get; set; } = AfterGap;
}

/// <summary>A beep that a counter measured, and reported as it ended.</summary>
/// <param name="MiddleS">The beep's middle on the counter's own clock, where it has one.</param>
/// <param name="SentS">When the report was sent, on that clock.</param>
internal sealed record CountedBeep(
    long Arrived, double FrequencyHz, double? SnrDb = null, double? DurationS = null,
    double? MiddleS = null, double? SentS = null)
    : RadioReport(Arrived)
{
    /// <summary>The counter's clock has started again since the last beep.</summary>
    public bool AfterReset { get; init; }
}

/// <summary>The radio is there, with or without a beep.</summary>
/// <param name="Warning">What is wrong with it now, such as an overload; null when all is well.</param>
/// <param name="NoiseFloorDb">From a counter that measures it: decibels from full scale in one hertz.</param>
internal sealed record RadioHealth(long Arrived, string? Warning = null, double? NoiseFloorDb = null) : RadioReport(Arrived);
