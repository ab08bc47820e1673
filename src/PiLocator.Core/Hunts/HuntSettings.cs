using PiLocator.Core.Location;
using PiLocator.Core.Signals;
using PiLocator.Core.Signals.Collars;

namespace PiLocator.Core.Hunts;

/// <summary>What the hunter has said about a hunt. It can change as the hunt goes on, and the journal keeps it.</summary>
internal sealed record HuntSettings
{
    public LocateOptions Locate { get; init; } = new();

    public DetectOptions Detect { get; init; } = new();

    /// <summary>Magnetic variation, east positive; null leaves it to the GPS.</summary>
    public double? VariationDeg { get; init; }

    /// <summary>The longer half-axis at which a beacon of a list is done.</summary>
    public double GoodEnoughM { get; init; } = 25;

    /// <summary>With a list, its middle.</summary>
    public double CarrierHz => Detect.Beacons?.MiddleHz ?? Locate.CarrierHz;

    public bool IsDone(Answer? answer) =>
        answer is { Status: AnswerStatus.Fix, Candidates: [var fix] } && fix.Ellipse95.SemiMajorM <= GoodEnoughM;

    /// <summary>Whether a hunt that began on a carrier may be this one. A list that is edited keeps its hunt.</summary>
    public bool Suits(double carrierHz) => Detect.Beacons is null
        ? HuntHeader.IsSameCarrier(carrierHz, CarrierHz)
        : Math.Abs(carrierHz - CarrierHz) <= BeaconList.WidestSpanHz;

    public bool IsSameHunt(HuntSettings other) =>
        Detect.Beacons is null == other.Detect.Beacons is null && Suits(other.CarrierHz);

    public HuntSettings WithBeacons(BeaconList list) => this with { Detect = Detect with { Beacons = list } };

    public HuntSettings WithCarrier(double carrierHz) =>
        this with { Locate = Locate with { CarrierHz = carrierHz }, Detect = Detect with { CarrierHz = carrierHz } };
}
