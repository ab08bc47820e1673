namespace PiLocator.Core.Hunts;

/// <summary>What the hunter should know about the signal. The words hold no figures, so that each is said only once.</summary>
internal static class SignalWarnings
{
    public const string Drifting =
        "The pitch drifts fast, which widens the ellipse. Let the radio warm up, or use one with a TCXO.";
    public const string OnlyOthers = "This hunt's beacon is silent, but another is heard. Choose that one to hunt it instead.";
    public const string MayHaveMoved = "This is still the earlier hunt. If the beacon has moved, begin a new one.";

    /// <summary>The detector's figure has the Doppler shift in it, which an airplane moves by 150 Hz in half a minute.</summary>
    private const double FittedDriftHzPerS = 1, HeardDriftHzPerS = 6;

    /// <summary>With fewer, a fit may take the Doppler shift for drift.</summary>
    private const int PingsToTellDrift = 40;

    public static IEnumerable<string> Of(Snapshot snapshot)
    {
        if (snapshot.WasLongSilent)
            yield return MayHaveMoved;

        if (snapshot.Detector is { Followed: { } followed } detector && !detector.Hears(followed))
        {
            if (detector.TimeS > HeardBeacons.SilentS && detector.Beacons.Any(detector.Hears))
                yield return OnlyOthers;
        }
        else if (Math.Abs(snapshot.Detector?.Followed?.DriftHzPerS ?? 0) > HeardDriftHzPerS
            || snapshot.Answer.PingsUsed >= PingsToTellDrift
                && snapshot.Findings?.Solution.Receivers is [{ DriftHzPerS: > FittedDriftHzPerS or < -FittedDriftHzPerS }])
        {
            yield return Drifting;
        }
    }
}
