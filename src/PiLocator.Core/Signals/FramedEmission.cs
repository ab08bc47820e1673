using PiLocator.Core.Location;
using PiLocator.Core.Signals.Band;

namespace PiLocator.Core.Signals;

/// <summary>A signal with no beeps of its own. It is cut into frames, and each frame in which it sends gives a ping.</summary>
internal abstract class FramedEmission(SearchInputs inputs) : Emission
{
    /// <summary>Some 0.7 s. In a longer frame, the sweep of a turn would itself change.</summary>
    public const int FrameBlocks = 2;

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

    public double SnrDb => Beeps.Count == 0 ? 0 : Beeps.TakeLast(ShownPings).Average(beep => beep.SnrDb);

    protected abstract (string Label, string Description) Name { get; }

    protected SearchInputs Inputs => inputs;

    protected BandPlan Plan => inputs.History.Plan;

    protected double FrameS => FrameBlocks * Plan.BlockS;

    protected ErrorScale Errors { get; set; } = new();

    /// <summary>How far the frequency can move in some time.</summary>
    protected double ReachHz(double seconds) => Math.Min(
        FurthestHz, seconds * (MostDriftHzPerS + MostAccelerationMps2 * inputs.Options.CarrierHz / Doppler.SpeedOfLightMps));

    /// <param name="beep">With the sigma that noise alone gives it.</param>
    protected void Add(Beep beep)
    {
        Errors.Add(beep);
        Beeps.Add(Errors.Scaled(beep));
        ForgetOldBeeps();
    }
}
