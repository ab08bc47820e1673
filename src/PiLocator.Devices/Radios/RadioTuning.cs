using PiLocator.Core.Location;
using PiLocator.Core.Signals;
using PiLocator.Core.Signals.Collars;

namespace PiLocator.Devices.Radios;

/// <summary>How to set up a software-defined radio.</summary>
internal sealed record RadioTuning
{
    /// <summary>Fixed, and high: automatic gain would pump with every beep.</summary>
    public const double DefaultGainDb = 40;

    // The dongle's own spike and its low-frequency noise lie this far outside the band that is searched.
    private const double ClearanceHz = 15_000;

    // Of the sample rate, on each side of the centre; beyond it the dongle's filter droops and lets aliases in.
    private const double UsableShare = 0.4;

    // Rates that divide exactly from the 28.8 MHz crystal, within the RTL2832's ranges of 225-300 and 900-3200 kS/s.
    private static readonly int[] RatesHz = [240_000, 960_000, 1_200_000];

    // A list may use more of the band, and faster rates: a collar at the very edge is 3 dB or so down, but it is heard.
    private const double ListShare = 0.45, ListMarginHz = 8000;
    private static readonly int[] ListRatesHz = [.. RatesHz, 1_920_000, 2_400_000];

    /// <summary>With a list, the band is tuned to that, and not to the carrier.</summary>
    public BeaconList? Beacons { get; init; }

    public double CarrierHz { get; init; } = Doppler.DefaultCarrierHz;

    /// <summary>How far either side of the carrier the beacon may be heard.</summary>
    public double SearchHz { get; init; } = DetectOptions.DefaultSearchHz;

    /// <summary>The tuner's gain; null for our default.</summary>
    public double? GainDb { get; init; }

    public int Ppm { get; init; }

    public bool BiasTee { get; init; }

    /// <summary>
    /// Tuned below the whole search band, at the lowest rate that holds it: that spares the USB and the processor.
    /// </summary>
    public SignalFormat Format => Beacons is { } list ? Covering(list) : new(
        SignalKind.Iq,
        RatesHz.FirstOrDefault(rate => UsableShare * rate >= 2 * SearchHz + ClearanceHz, RatesHz[^1]),
        Math.Round(CarrierHz - SearchHz - ClearanceHz));

    /// <summary>The gain in librtlsdr's unit.</summary>
    public int GainTenthsDb => (int)Math.Round(10 * (GainDb ?? DefaultGainDb));

    /// <summary>The lowest rate that holds them all, with the dongle's spike as far from any as there is room for.</summary>
    private static SignalFormat Covering(BeaconList list)
    {
        const int stepHz = 500;
        var halfHz = list.Covered[^1].FrequencyHz - list.MiddleHz + ListMarginHz;
        var rateHz = ListRatesHz.FirstOrDefault(rate => ListShare * rate >= halfHz, ListRatesHz[^1]);
        var steps = (int)Math.Max(ListShare * rateHz - halfHz, ListMarginHz / 2) / stepHz;
        var centerHz = Enumerable.Range(-steps, 2 * steps + 1)
            .OrderBy(Math.Abs)
            .Select(step => list.MiddleHz + step * stepHz)
            .MaxBy(hz => Math.Min(2 * ClearanceHz, list.Covered.Min(beacon => Math.Abs(beacon.FrequencyHz - hz))));
        return new(SignalKind.Iq, rateHz, centerHz);
    }
}
