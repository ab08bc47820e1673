namespace PiLocator.Core.Signals.Pulses.Tracking;

/// <summary>A moment at which a beep was due, and what was heard then. Slots are used again once they are old.</summary>
internal sealed class Slot(int cells)
{
    /// <summary>
    /// For each cell of frequency, how much likelier the samples are with the beacon there than with noise alone.
    /// </summary>
    public float[] Ratios { get; } = new float[cells];

    /// <summary>For each cell, the noise's power in one sample.</summary>
    public float[] Noise { get; } = new float[cells];

    /// <summary>The middle of the first cell.</summary>
    public double FirstHz { get; set; }

    /// <summary>With this beep's own timing taken in.</summary>
    public Cadence Cadence { get; set; }

    public double TimeS => Cadence.TimeS;

    /// <summary>
    /// The log likelihood ratio of a beep where the earlier ones said it would be, in nats. Zero if samples were lost.
    /// </summary>
    public double PathEvidence { get; set; }

    /// <summary>The same or, once a curve from the GPS track has taken the path's place, that of a beep on the curve.</summary>
    public double Evidence { get; set; }

    /// <summary>The beep's power over the noise, at the path.</summary>
    public double Power { get; set; }

    /// <summary>The mean power at the same frequency before and after it, where a beacon is silent.</summary>
    public double GapPower { get; set; }

    /// <summary>Some of its samples never came.</summary>
    public bool IsLost { get; set; }

    /// <summary>It is part of something longer, such as a call sign.</summary>
    public bool IsCluttered { get; set; }

    public bool IsSpoiled => IsLost || IsCluttered;

    /// <summary>The odds that the beacon can be heard at all, from this slot and those before it.</summary>
    public double Odds { get; set; }

    /// <summary>At first by those odds; once it is smoothed, by the later slots too.</summary>
    public bool IsHeard { get; set; }

    /// <summary>The path's frequency here.</summary>
    public double FrequencyHz { get; set; }

    public double SweepHzPerS { get; set; }

    /// <summary>The probability that the true frequency is within the gate around the path's.</summary>
    public double Confidence { get; set; }

    public float NoiseAtPath(SlotGrid grid) =>
        Noise[Math.Clamp((int)Math.Round((FrequencyHz - FirstHz) / grid.CellHz), 0, grid.Cells - 1)];

    /// <summary>Makes it say nothing, either for a beep or against.</summary>
    public void MarkLost()
    {
        Array.Fill(Ratios, 1);
        PathEvidence = 0;
        Power = 0;
        GapPower = 0;
        IsCluttered = false;
        IsLost = true;
    }
}
