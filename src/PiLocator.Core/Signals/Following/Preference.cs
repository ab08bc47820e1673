namespace PiLocator.Core.Signals.Following;

/// <summary>Which of the transmitters that are heard the hunter most likely means, and when that can be said.</summary>
internal sealed class Preference(SearchInputs inputs)
{
    /// <summary>A pitch is given by ear or from an earlier run, and an aircraft's Doppler shift adds up to 100 Hz.</summary>
    private const double PitchToleranceHz = 300;

    /// <summary>Half the closest usual spacing of channels: 5 kHz for collars on 150 MHz, and wider on higher bands.</summary>
    private const double LeastOnChannelHz = 2500, OnChannelShare = 10e-6;

    /// <summary>Time for five beeps of the longest period, by which every strong rival has been heard; live, of most.</summary>
    private const double RivalsS = 25, LiveRivalsS = 15;

    /// <summary>A search brings a turn within this time, and with it the proof that a signal is no spur.</summary>
    private const double ProofS = 90;

    /// <summary>A recording waits nearly as long as pings are kept, in which a faint beeper may yet be found.</summary>
    private const double PatienceS = DetectOptions.LongestMemoryS - 40;

    private DetectOptions Options => inputs.Options;

    private double NowS => inputs.History.ToS;

    private double OnChannelHz => Math.Max(LeastOnChannelHz, OnChannelShare * Options.CarrierHz);

    private bool IsIq => inputs.History.Plan.Format.Kind == SignalKind.Iq;

    /// <summary>Whether a beacon is too far from a given pitch to be the one that is meant.</summary>
    public static bool IsOffPitch(double heardHz, double pitchHz) => Math.Abs(heardHz - pitchHz) > PitchToleranceHz;

    /// <summary>Null if there is none, or a better one may yet turn up.</summary>
    public Emission? Best(IEnumerable<Emission> transmitters, bool atEnd)
    {
        var ranked = transmitters.Where(IsAllowed).OrderBy(Rank).ToList();
        if (!atEnd && !ranked.Exists(HasWaited))
            return null;

        // With no track, nothing can be proven, so a keyed signal counts as it is.
        var best = ranked.Find(emission => emission.IsProven || inputs.GpsTrack.IsEmpty && MayGoUnproven(emission))
            ?? ranked.Find(MayGoUnproven);
        return atEnd || !ranked.TakeWhile(emission => emission != best).Any(MayYetBeProven) ? best : null;
    }

    /// <summary>Another that may as well be the one that is meant, since a dongle's error is not known.</summary>
    public Emission? Rival(Emission followed, IEnumerable<Emission> others)
    {
        if (!IsIq || Options.PitchHz is not null || others.MinBy(OffHz) is not { } nearest)
            return null;
        return OffHz(followed) > Math.Min(OnChannelHz, OffHz(nearest) / 2) ? nearest : null;
    }

    private bool IsAllowed(Emission emission) =>
        emission.Beeps.Count > 0 && (Options.PitchHz is not { } hz || emission.WasHeardNear(hz, PitchToleranceHz));

    /// <summary>In IQ the nearest the carrier. In audio a keyed one before a steady one, and then the strongest.</summary>
    private (bool, bool, double) Rank(Emission emission) => (
        !emission.IsProven && emission.Heard.IsLikeSpur,
        emission.IsSteady && !(IsIq && emission.IsProven),
        IsIq || Options.PitchHz is not null ? OffHz(emission) : -emission.Heard.SnrDb);

    private double OffHz(Emission emission) => Math.Abs(emission.Heard.FrequencyHz - (Options.PitchHz ?? 0));

    private double AgeS(Emission emission) => NowS - emission.Beeps[0].TimeS;

    /// <summary>A station waits for proof, which any turn brings. A recording may have no track, or a wrong clock.</summary>
    private bool MayGoUnproven(Emission emission) => Options.IsRecording
        && (inputs.GpsTrack.IsEmpty || emission.HasSwung)
        && (!emission.IsSteady || Options is not { Signal: null, PitchHz: null });

    private bool MayYetBeProven(Emission emission) =>
        !emission.IsSteady && emission.IsHeard(NowS) && AgeS(emission) < ProofS && !inputs.GpsTrack.IsEmpty;

    private bool HasWaited(Emission emission)
    {
        if (!Options.IsRecording)
        {
            var isPlain = !IsIq || OffHz(emission) < OnChannelHz;
            return emission.IsProven && (isPlain || AgeS(emission) > LiveRivalsS);
        }

        if (emission.Kind == Waveform.Pulses)
            return !IsIq || AgeS(emission) > RivalsS;
        var isAskedFor = Options.Signal is not null && (emission.IsProven || inputs.GpsTrack.IsEmpty);
        return (emission.IsProven || MayGoUnproven(emission)) && AgeS(emission) > (isAskedFor ? RivalsS : PatienceS);
    }
}
