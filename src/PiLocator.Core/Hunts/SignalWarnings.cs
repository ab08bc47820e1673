using PiLocator.Core.Location;
using PiLocator.Core.Signals;

namespace PiLocator.Core.Hunts;

/// <summary>What the hunter should know about the signal.</summary>
internal static class SignalWarnings
{
    /// <summary>The detector's figure has the Doppler shift in it, which an airplane moves by 150 Hz in half a minute.</summary>
    private const double FittedDriftHzPerS = 1, HeardDriftHzPerS = 6;

    /// <summary>With fewer, a fit may take the Doppler shift for drift.</summary>
    private const int PingsToTellDrift = 40;

    /// <summary>An answer that blames silence, put right if a signal is heard.</summary>
    public static Answer Given(this Answer answer, DetectorStatus? heard) =>
        answer.Reason == Reasons.NoPings && heard?.PassedOver is { } signal
            ? answer with { Reason = Reasons.Of(signal) }
            : answer;

    /// <summary>Null if no other beacon could as well be the one that is meant.</summary>
    public static Warning? OfChoice(DetectorStatus? status) => status is { HeardHz: { } hz, Followed: { } one, Rival: { } other }
        ? new Warning.UnsureChoice(hz, hz - one.FrequencyHz + other.FrequencyHz)
        : null;

    public static IEnumerable<Warning> Of(Snapshot snapshot)
    {
        if (OfChoice(snapshot.Detector) is { } unsure)
            yield return unsure;

        if (snapshot.Detector is { Followed: { } followed } detector && !detector.Hears(followed))
        {
            if (detector.TimeS > HeardBeacons.SilentS && detector.Beacons.Any(detector.Hears))
                yield return new Warning.OnlyOthers();
        }
        else if (Math.Abs(snapshot.Detector?.Followed?.DriftHzPerS ?? 0) > HeardDriftHzPerS
            || snapshot.Answer.PingsUsed >= PingsToTellDrift
                && snapshot.Findings?.Solution.Receivers is [{ DriftHzPerS: > FittedDriftHzPerS or < -FittedDriftHzPerS }])
        {
            yield return new Warning.Drifting();
        }
    }
}
