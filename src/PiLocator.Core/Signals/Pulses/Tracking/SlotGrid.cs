using System.Numerics;
using PiLocator.Core.Signals.Band;

namespace PiLocator.Core.Signals.Pulses.Tracking;

/// <summary>The samples, bins and cells in which one train is followed, sized to its beeps.</summary>
/// <remarks>A bin is one of a window's transform. A cell is one or more bins, and a state of the frequency's path.</remarks>
internal sealed class SlotGrid
{
    /// <summary>In the history's bins. The least, some 600 Hz, holds the Doppler swing; the most, the shortest beep.</summary>
    private const int LeastBandBins = 256, MostBandBins = 2048;

    /// <summary>One sample is then under 3% of a beep, about the step in which its length is measured.</summary>
    private const int LeastBeepSamples = 36;

    /// <summary>Zero padding by about this factor loses some 0.2 dB of a tone that lies between two bins.</summary>
    private const int Padding = 4;

    /// <summary>A multiple of every width of vector, and enough for the path to have room either side.</summary>
    private const int LeastCells = 24;

    /// <summary>A path is known no better than this for each second between beeps, at 433 MHz.</summary>
    private const double CellHzPerS = 2.5;

    /// <summary>Over the beep's length. It is 2.6 times the Cramér–Rao bound at 4 dB, and within the main lobe.</summary>
    private const double GateCycles = 0.65;

    public SlotGrid(BandPlan plan, double lengthS, double periodS, double carrierHz)
    {
        var wantedBandBins = (int)BitOperations.RoundUpToPowerOf2((uint)(LeastBeepSamples / lengthS / plan.BinHz));
        BandBins = Math.Clamp(wantedBandBins, LeastBandBins, MostBandBins);
        RateHz = BandBins * plan.BinHz;
        FftSize = BandPlan.NearestPowerOfTwo(Padding * Math.Max(lengthS * RateHz, LeastBeepSamples));
        var wantedCellHz = CellHzPerS * periodS * FrequencyHmm.DopplerScale(carrierHz);
        CellBins = Math.Min(BandPlan.NearestPowerOfTwo(wantedCellHz / BinHz), Bins / LeastCells);
        GateHz = Math.Max(GateCycles / lengthS, CellHz);
    }

    /// <summary>The width of its <see cref="NarrowBand"/>.</summary>
    public int BandBins { get; }

    public double RateHz { get; }

    public int FftSize { get; }

    /// <summary>Those of the transform that lie in the flat part of the band.</summary>
    public int Bins => (int)(FftSize * NarrowBand.FlatShare);

    public double BinHz => RateHz / FftSize;

    public int CellBins { get; }

    public int Cells => Bins / CellBins;

    public double CellHz => CellBins * BinHz;

    /// <summary>A beep is sought this far either side of the path.</summary>
    public double GateHz { get; }

    /// <summary>The middle of the first cell of a band.</summary>
    public double FirstHz(double centerHz) => centerHz + (CellBins - 1 - Bins) / 2.0 * BinHz;
}
