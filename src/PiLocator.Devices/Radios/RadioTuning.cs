using PiLocator.Core.Location;

namespace PiLocator.Devices.Radios;

/// <summary>How to set up a software-defined radio.</summary>
internal sealed record RadioTuning
{
    public double CarrierHz { get; init; } = Doppler.DefaultCarrierHz;

    /// <summary>How far either side of the carrier the beacon may be heard.</summary>
    public double SearchHz { get; init; } = 25_000;

    /// <summary>The tuner's gain; null for our default.</summary>
    public double? GainDb { get; init; }

    public int Ppm { get; init; }

    public bool BiasTee { get; init; }
}
