namespace PiLocator.Core.Signals.Spectra;

/// <summary>A loud signal that is none of the kinds, such as LoRa. It gives no pings, but the hunter is told of it.</summary>
internal sealed class BroadSignal(Extent extent, double snrDb, double heardS) : Emission
{
    public override Waveform Kind => Waveform.Spectrum;

    public override HeardBeacon Heard { get; } = new(0, extent.CenterHz, snrDb, PeriodS: 1, DurationS: 1, heardS)
    {
        Description = "a broad signal",
        Label = "Broad",
        IsUsable = false,
    };

    public override double LastHeardS => heardS;

    public override bool Explains(Emission other) => false;
}
