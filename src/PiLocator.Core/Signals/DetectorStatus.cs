namespace PiLocator.Core.Signals;

/// <summary>What a detector hears now.</summary>
/// <param name="TimeS">Seconds of stream so far.</param>
/// <param name="Spectrum">Null until the first second has been heard.</param>
/// <param name="Beacons">Those heard lately, the followed one among them.</param>
/// <param name="Followed">The one whose beeps are given. It stays so while it is silent.</param>
internal sealed record DetectorStatus(double TimeS, Spectrum? Spectrum, IReadOnlyList<HeardBeacon> Beacons, HeardBeacon? Followed)
{
    /// <summary>Longer than a broad signal waits to be examined again.</summary>
    private const double RecentS = 45;

    /// <summary>Lines and spectra that have not followed the vehicle, so may be spurs. The likeliest beacon is first.</summary>
    public IReadOnlyList<HeardBeacon> Unproven { get; init; } = [];

    /// <summary>The radio frequency at which the followed one was last heard, with the dongle's error. Null in audio.</summary>
    public double? HeardHz { get; init; }

    /// <summary>Another beacon that may as well be the one that the hunter means; null if the choice is sure.</summary>
    public HeardBeacon? Rival { get; init; }

    /// <summary>While nothing is followed: the likeliest beacon that is heard now, if it is not like a spur.</summary>
    public HeardBeacon? PassedOver =>
        Followed is null ? Unproven.FirstOrDefault(signal => !signal.IsLikeSpur && TimeS - signal.LastHeardS < RecentS) : null;

    /// <summary>The noise density, in decibels from full scale in one hertz.</summary>
    public double? NoiseFloorDb => Spectrum?.NoiseFloorDb;
}

/// <summary>
/// The band that is searched. Levels are decibels from full scale in one hertz: each step's highest of the last second.
/// </summary>
/// <param name="FirstHz">The middle of the first step, as a pitch or an offset from the carrier.</param>
internal sealed record Spectrum(double FirstHz, double StepHz, IReadOnlyList<float> LevelsDb, double NoiseFloorDb);

/// <summary>A transmitter. One that sends no pulses has its frames for beeps, so its period and duration are the same.</summary>
/// <param name="Id">From 1, in the order found. It lasts through fades, call signs and retuning.</param>
/// <param name="FrequencyHz">Its latest pitch or, in IQ, offset from the carrier.</param>
/// <param name="SnrDb">E/N0 of its recent beeps.</param>
/// <param name="LastHeardS">On the stream's clock.</param>
/// <param name="DriftHzPerS">How fast its frequency has moved over the last minute or two, Doppler shift included.</param>
internal sealed record HeardBeacon(
    int Id, double FrequencyHz, double SnrDb, double PeriodS, double DurationS, double LastHeardS, double DriftHzPerS = 0)
{
    /// <summary>Pulses fill less of their period than this. A journal's figures are rounded.</summary>
    private const double FramedShare = 0.99;

    /// <summary>Such as "a steady carrier"; null for pulses.</summary>
    public string? Description { get; init; }

    /// <summary>The same in one word, for a panel.</summary>
    public string? Label { get; init; }

    /// <summary>False for a signal that gives no pings.</summary>
    public bool IsUsable { get; init; } = true;

    /// <summary>It has stayed at one frequency, and never stopped, as a spur does.</summary>
    public bool IsLikeSpur { get; init; }

    public bool IsPulsed => DurationS < FramedShare * PeriodS;
}
