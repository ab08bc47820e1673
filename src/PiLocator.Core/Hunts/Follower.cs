using PiLocator.Core.Signals;
using PiLocator.Core.Signals.Following;

namespace PiLocator.Core.Hunts;

/// <summary>Stays on one beacon from one stream of samples to the next, and changes to another only when told to.</summary>
internal sealed class Follower(DetectOptions options)
{
    // The beacon that the next stream is to follow, and when it was last heard, on the station's clock.
    private HeardBeacon? _expected;
    private double _heardS, _nowS;

    private DetectOptions _options = options;

    /// <summary>Null between streams.</summary>
    public Listener? Listener { get; private set; }

    /// <summary>Counts the streams that have ended. From one to the next, the pitch and the clock may step.</summary>
    public int Stream { get; private set; }

    /// <summary>The listener for a stream, which begins here if it is new.</summary>
    public Listener ListenTo(SignalFormat format, double nowS)
    {
        if (Listener is not null && Listener.Format != format)
            End([]);

        // The longer it has been unheard, the further it may have drifted.
        _nowS = nowS;
        return Listener ??= new(format, _options with
        {
            Resume = _expected is null ? null : _expected with { LastHeardS = _heardS - nowS },
        });
    }

    /// <summary>Ends the stream, and gives the beeps that were held back.</summary>
    public void End(List<TimedBeep> beeps)
    {
        Stream++;
        if (Listener is not { } ended)
            return;

        Listener = null;
        ended.Flush(beeps);
        if (ended.Detector.Status is { Followed: { LastHeardS: > 0 } followed } status)
        {
            _expected = followed;
            _heardS = _nowS - (status.TimeS - followed.LastHeardS);
        }
    }

    /// <summary>Other options end the stream, and the next is heard with them. On another carrier, any beacon will do.</summary>
    /// <returns>As <see cref="Obey"/> replies: a new pitch may name another beacon than the one that was followed.</returns>
    public HuntInput? Retune(DetectOptions changed, List<TimedBeep> beeps)
    {
        if (changed == _options)
            return null;

        var before = _options;
        _options = changed;
        List<TimedBeep> heldBack = [];
        End(heldBack);

        var isSameCarrier = HuntHeader.IsSameCarrier(changed.CarrierHz, before.CarrierHz);
        var namesAnother = changed is { Beacons: null, PitchHz: { } pitchHz } && pitchHz != before.PitchHz
            && _expected is { } followed && Preference.IsOffPitch(followed.FrequencyHz, pitchHz);
        if (isSameCarrier && !namesAnother)
        {
            beeps.AddRange(heldBack);
            return null;
        }

        _expected = null;
        return isSameCarrier ? new HuntInput.BeaconChanged() : null;
    }

    /// <returns>The reply for the engine, which is to go ahead of any later beep; null if there is none.</returns>
    public HuntInput? Obey(RadioOrder order)
    {
        switch (order)
        {
            case RadioOrder.Expect expect:
                Expect(expect.Beacon, expect.HeardS);
                return new HuntInput.Expecting();
            case RadioOrder.Follow follow:
                return Follow(follow.BeaconId) ? new HuntInput.BeaconChanged() : null;
            default:
                Release();
                return null;
        }
    }

    /// <summary>Waits for the beacon of a resumed hunt, unless that is the one being followed.</summary>
    private void Expect(HeardBeacon beacon, double heardS)
    {
        _expected = beacon;
        _heardS = heardS;
        if (Listener?.Detector.Status is not { Followed: { } followed } status
            || !followed.HasCadenceOf(beacon)
            || status.Beacons.MinBy(heard => Math.Abs(heard.FrequencyHz - beacon.FrequencyHz))?.Id != followed.Id)
            Listener = null;
    }

    /// <summary>Lets go of a beacon that is silent, so that the strongest is taken.</summary>
    private void Release()
    {
        _expected = null;
        if (Listener?.Detector.Status is { Followed: { } followed } status && !status.Hears(followed))
            Listener = null;
    }

    /// <returns>Whether another beacon is followed now.</returns>
    private bool Follow(int? beaconId)
    {
        if (Listener?.Detector.Status.Other(beaconId) is not { } other)
            return false;
        return Listener.Choose(other.Id);
    }
}
