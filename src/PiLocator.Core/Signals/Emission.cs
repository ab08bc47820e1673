using System.Runtime.InteropServices;

namespace PiLocator.Core.Signals;

/// <summary>A signal as one kind's finder measures it. Of those from one transmitter, one explains the rest.</summary>
internal abstract class Emission
{
    /// <summary>Long enough to keep a beacon's number while a search leg takes the vehicle out of range and back.</summary>
    protected const double ForgottenAfterS = 600;

    /// <summary>Longer than the gaps of most keying.</summary>
    private const double SilentS = 15;

    public abstract Waveform Kind { get; }

    /// <summary>Zero until it counts as a beacon.</summary>
    public int Id { get; set; }

    public bool IsFollowed { get; set; }

    /// <summary>While another is followed: the time of the last beep that was handed out.</summary>
    public double GivenUntilS { get; set; } = double.MinValue;

    /// <summary>Added to the beeps that are handed out, so that they go on from those of the measure that it replaced.</summary>
    public double OffsetHz { get; set; }

    /// <summary>It is known not to be the receiver's own: it beeps, or its frequency has followed the vehicle's turns.</summary>
    public bool IsProven { get; set; }

    /// <summary>Its frequency has moved more than drift would, whether or not as the track says.</summary>
    public bool HasSwung { get; set; }

    /// <summary>When it was last heard, another explained it.</summary>
    public bool IsPart { get; set; }

    /// <summary>It never stops and carries nothing, so that it may be a spur.</summary>
    public virtual bool IsSteady => false;

    /// <summary>Those of the last minutes, in order.</summary>
    public List<Beep> Beeps { get; } = [];

    public abstract HeardBeacon Heard { get; }

    public abstract double LastHeardS { get; }

    public bool IsForgotten(double nowS) => !IsFollowed && nowS - LastHeardS >= ForgottenAfterS;

    /// <summary>Whether the other is a part of this one's transmitter, or a worse measure of it.</summary>
    public abstract bool Explains(Emission other);

    /// <summary>Whether its sidebands or tones cover a frequency, so that what begins there is taken for its own.</summary>
    public virtual bool Covers(double hz) => false;

    /// <summary>Whether the hunt may go on with this, in the place of one that it explains.</summary>
    public virtual bool CanTakeOver(Emission other) => true;

    public virtual bool IsHeard(double nowS) => nowS - LastHeardS < SilentS;

    public virtual bool WasHeardNear(double hz, double withinHz) =>
        Beeps.Exists(beep => Math.Abs(beep.FrequencyHz - hz) < withinHz);

    /// <summary>The beep that is nearest in time; null if there is none.</summary>
    public Beep? BeepNear(double timeS)
    {
        if (Beeps.Count == 0)
            return null;

        var low = 0;
        var high = Beeps.Count - 1;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (Beeps[middle].TimeS + Beeps[middle + 1].TimeS < 2 * timeS)
                low = middle + 1;
            else
                high = middle;
        }

        return Beeps[low];
    }

    /// <summary>The share of the latest beeps of which something holds.</summary>
    public double ShareOfLatest(int count, Func<Beep, bool> holds)
    {
        var holding = 0;
        foreach (var beep in Latest(count))
            holding += holds(beep) ? 1 : 0;
        return holding / (double)Math.Clamp(Beeps.Count, 1, count);
    }

    /// <summary>Valid until the next beep is added.</summary>
    public ReadOnlySpan<Beep> Latest(int count) => CollectionsMarshal.AsSpan(Beeps)[Math.Max(Beeps.Count - count, 0)..];

    protected void ForgetOldBeeps()
    {
        while (Beeps.Count > 0 && Beeps[0].TimeS < Beeps[^1].TimeS - DetectOptions.LongestMemoryS)
            Beeps.RemoveAt(0);
    }
}
