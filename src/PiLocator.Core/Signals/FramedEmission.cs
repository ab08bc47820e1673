using PiLocator.Core.Location;
using PiLocator.Core.Signals.Band;

namespace PiLocator.Core.Signals;

/// <summary>A signal with no beeps of its own. It is cut into frames, and each frame in which it sends gives a ping.</summary>
internal abstract class FramedEmission(SearchInputs inputs) : Emission
{
    /// <summary>Some 0.7 s. In a longer frame, the sweep of a turn would itself change.</summary>
    public const int FrameBlocks = 2;

    /// <summary>Signals are compared over this many pings, and go together if this share does.</summary>
    protected const int ComparedPings = 60;

    protected const double MostShare = 0.6;

    /// <summary>An airplane's, in a steep turn or low over the beacon.</summary>
    private const double MostAccelerationMps2 = 10;

    /// <summary>A cheap dongle's, as it warms.</summary>
    private const double MostDriftHzPerS = 4;

    /// <summary>An airplane's whole Doppler swing, and some drift. What is further off is taken for another signal.</summary>
    private const double FurthestHz = 300;

    /// <summary>Pings in the strength that is shown.</summary>
    private const int ShownPings = 10;

    public override HeardBeacon Heard => new(Id, FrequencyHz, SnrDb, FrameS, FrameS, LastHeardS)
    {
        Description = Name.Description,
        Label = Name.Label,
        IsUsable = Beeps.Count > 0,
    };

    public abstract double FrequencyHz { get; }

    public double SnrDb { get; private set; }

    protected abstract (string Label, string Description) Name { get; }

    protected SearchInputs Inputs => inputs;

    protected BandPlan Plan => inputs.History.Plan;

    protected double FrameS => FrameBlocks * Plan.BlockS;

    protected ErrorScale Errors { get; set; } = new();

    /// <summary>How far the frequency can move in some time.</summary>
    protected double ReachHz(double seconds) => Math.Min(
        FurthestHz, seconds * (MostDriftHzPerS + MostAccelerationMps2 * inputs.Options.CarrierHz / Doppler.SpeedOfLightMps));

    /// <summary>Whether a weaker line sends when this does, and keeps its distance.</summary>
    protected bool HasSideband(FramedEmission other)
    {
        if (other.IsFollowed || !IsFollowed && other.SnrDb >= SnrDb || BeepNear(other.Beeps[^1].TimeS) is not { } latest)
            return false;
        var apartHz = other.Beeps[^1].FrequencyHz - latest.FrequencyHz;
        var together = other.ShareOfLatest(ComparedPings, IsTogether);
        return together > MostShare / 2 && other.ShareOfLatest(ComparedPings, IsAsFarApart) > MostShare * together;

        bool IsTogether(Beep theirs) => Math.Abs(BeepNear(theirs.TimeS)!.Value.TimeS - theirs.TimeS) < FrameS / 4;

        bool IsAsFarApart(Beep theirs) => IsTogether(theirs)
            && Math.Abs(theirs.FrequencyHz - BeepNear(theirs.TimeS)!.Value.FrequencyHz - apartHz) < Plan.BinHz;
    }

    /// <param name="beep">With the sigma that noise alone gives it.</param>
    protected void Add(Beep beep)
    {
        Errors.Add(beep);
        Beeps.Add(Errors.Scaled(beep));
        SnrDb += (beep.SnrDb - SnrDb) / Math.Min(Beeps.Count, ShownPings);
        ForgetOldBeeps();
    }
}
