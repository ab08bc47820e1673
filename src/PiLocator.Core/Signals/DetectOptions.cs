using PiLocator.Core.Location;
using PiLocator.Core.Signals.Collars;

namespace PiLocator.Core.Signals;

internal enum DetectorKind
{
    Matched,
    ZeroCrossing,
}

/// <summary>What the hunter knows about the beacon. Whatever is null is found from the samples.</summary>
internal sealed record DetectOptions
{
    /// <summary>From below a wildlife tag's 20 ms to well above the 100 ms of Eason and Patton's beacon.</summary>
    public const double ShortestBeepS = 0.01, LongestBeepS = 0.5;

    /// <summary>200 to 12 beeps a minute.</summary>
    public const double ShortestPeriodS = 0.3, LongestPeriodS = 5;

    /// <summary>A detector stays in a hurry through a missed beep or two.</summary>
    public const double HurriedSilenceS = 10;

    /// <summary>What the history's 40 MB hold of the default search.</summary>
    public const double LongestMemoryS = 280;

    /// <summary>58 ppm at 433 MHz, for the errors of the dongle's crystal and the beacon's together.</summary>
    public const double DefaultSearchHz = 25_000;

    /// <summary>At this width the history is down to some 40 s.</summary>
    public const double WidestSearchHz = 200_000;

    /// <summary>As a share: a period that the hunter gives is a nominal one.</summary>
    private const double KnownPeriodTolerance = 0.05;

    /// <summary>As a share: a beacon that is built for the shortest or the longest period may run a little beyond it.</summary>
    private const double PeriodRangeMargin = 0.03;

    public DetectorKind Detector { get; init; }

    public Waveform? Signal { get; init; }

    public double CarrierHz { get; init; } = Doppler.DefaultCarrierHz;

    /// <summary>With a list, all of its beacons are followed, and its middle takes the carrier's place.</summary>
    public BeaconList? Beacons { get; init; }

    /// <summary>How far either side of the carrier to search in IQ; with a list, how far the receiver may be off.</summary>
    public double SearchHz { get; init; } = DefaultSearchHz;

    /// <summary>About where the beacon is first heard: its pitch or, in IQ, its offset from the carrier.</summary>
    public double? PitchHz { get; init; }

    public double? BeepS { get; init; }

    public double? PeriodS { get; init; }

    /// <summary>A warning if the length and the period cannot both be right.</summary>
    public string? Contradiction => BeepS > PeriodS
        ? $"A beep-length of {BeepS} s does not fit in a beep-period of {PeriodS} s, so both are measured instead."
        : null;

    /// <summary>The periods to search. Even a known one is only known roughly.</summary>
    public (double LeastS, double MostS) Periods => PeriodS is { } knownS
        ? ((1 - KnownPeriodTolerance) * knownS, (1 + KnownPeriodTolerance) * knownS)
        : ((1 - PeriodRangeMargin) * ShortestPeriodS, (1 + PeriodRangeMargin) * LongestPeriodS);

    /// <summary>The beacon that was followed before the radio was reconnected. No other is taken unless it is chosen.</summary>
    /// <remarks>Its time is negative: the longer ago it was heard, the further it may have drifted.</remarks>
    public HeardBeacon? Resume { get; init; }

    /// <summary>
    /// How far back a faint beacon's beeps are added up. A second of ±25 kHz takes 170 kB; audio, a twelfth of that.
    /// </summary>
    public double MemoryS { get; init; } = LongestMemoryS;

    /// <summary>To save processor time: while pulses are followed, only other strong pulses are sought, now and then.</summary>
    public bool Hurry { get; init; }

    /// <summary>Nobody is waiting, so the choice is made late. For want of a proven signal, an unproven one is taken.</summary>
    public bool IsRecording { get; init; }

    /// <summary>A beep's length or period, or the counter of its crossings, asks for pulses too.</summary>
    public bool Allows(Waveform kind) => Signal is { } asked
        ? kind == asked
        : kind == Waveform.Pulses || this is { BeepS: null, PeriodS: null, Detector: DetectorKind.Matched };

    /// <summary>Without the <see cref="Contradiction"/>, which would make pings of the gaps between the beeps.</summary>
    public DetectOptions Reconciled() => Contradiction is null ? this : this with { BeepS = null, PeriodS = null };
}
