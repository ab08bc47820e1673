using PiLocator.Core.Signals.Pulses.Tracking;

namespace PiLocator.Core.Signals.Pulses;

/// <summary>The pulse trains in the band, sorted into beacons.</summary>
internal sealed class TrackManager
{
    /// <summary>Bounds the work of each block.</summary>
    private const int MostLiveTrackers = 12;

    /// <summary>Silent ones keep their last slots, so on a busy band only so many are remembered.</summary>
    private const int MostBeacons = 3 * MostLiveTrackers;

    /// <summary>Trains with this share of beeps in common are one beacon's. One may have only every third beep.</summary>
    private const double SameBeaconShare = 0.25;

    /// <summary>A weaker train with this share of its beeps in step with a stronger is its sidelobe, image or harmonic.</summary>
    private const double SpuriousShare = 0.7;

    /// <summary>On a busy band, newcomers may never cease.</summary>
    private const int MostBeepsOfWaiting = 25;

    private readonly List<Beacon> _beacons = [];

    public TrackManager(DetectOptions options)
    {
        if (options.Resume is { IsPulsed: true } resumed)
            _beacons.Add(new(resumed));
    }

    public Beacon? Followed => _beacons.Find(beacon => beacon.IsFollowed);

    /// <summary>The tracker of every beacon, listed or not.</summary>
    public List<PulseTrainTracker> Trackers { get; } = [];

    public bool IsFull => Trackers.Count >= MostLiveTrackers && Trackers.Count(tracker => !tracker.HasEnded) >= MostLiveTrackers;

    private IEnumerable<Beacon> Listed => _beacons.Where(beacon => beacon.IsListed);

    public void List(List<Emission> emissions)
    {
        foreach (var beacon in _beacons)
        {
            if (beacon.IsListed)
                emissions.Add(beacon);
        }
    }

    public void Add(PulseTrainTracker tracker)
    {
        _beacons.Add(new(tracker, Trackers));
        Trackers.Add(tracker);
    }

    /// <summary>Lets every beacon catch up with the history.</summary>
    public void Advance(bool atEnd)
    {
        foreach (var beacon in _beacons)
            beacon.Advance(Trackers, atEnd);
    }

    /// <summary>Lists the newcomers that have beeped often enough, and forgets what has long been silent.</summary>
    /// <param name="atEnd">No more beeps will come, so a few must do.</param>
    public void Review(double nowS, bool atEnd)
    {
        // Each pass steps over a beacon or removes it.
        var index = 0;
        while (index < _beacons.Count)
        {
            var beacon = _beacons[index];
            var stays = beacon.IsListed ? !beacon.IsForgotten(nowS) : !beacon.Tracker!.HasEnded;
            if (IsDueForListing(beacon, atEnd))
            {
                Associate(beacon);
                stays = beacon.IsListed;
            }

            if (stays)
                index++;
            else
                _beacons.RemoveAt(index);
        }

        for (var excess = _beacons.Count - MostBeacons; excess > 0; excess--)
            _beacons.Remove(LongestSilent());

        Trackers.Clear();
        foreach (var beacon in _beacons)
        {
            if (beacon.Tracker is { } tracker)
                Trackers.Add(tracker);
        }
    }

    private static bool SharesBeeps(Beacon known, Beacon newcomer)
    {
        var withinHz = 2 * newcomer.Tracker!.Grid.GateHz;
        return Math.Max(known.ShareHeardWith(newcomer, withinHz), newcomer.ShareHeardWith(known, withinHz)) > SameBeaconShare;
    }

    private Beacon LongestSilent() => _beacons.Where(beacon => !beacon.IsFollowed).MinBy(beacon => beacon.LastHeardS)!;

    private bool IsDueForListing(Beacon beacon, bool atEnd) =>
        !beacon.IsListed && (atEnd ? beacon.Beeps.Count > 1 : beacon.HasEnoughBeeps && !AwaitsRival(beacon));

    /// <summary>Before any is followed, a newcomer waits a little for others that have yet to beep often enough.</summary>
    private bool AwaitsRival(Beacon newcomer) => Followed is null
        && newcomer.Beeps.Count < MostBeepsOfWaiting
        && _beacons.Exists(other => other is { IsListed: false, HasEnoughBeeps: false, Tracker.IsHeard: true });

    /// <summary>Merges a newcomer into the beacon that it continues, or else lists it, unless it is spurious.</summary>
    private void Associate(Beacon newcomer)
    {
        var same = Listed.FirstOrDefault(known => SharesBeeps(known, newcomer))
            ?? Listed.Where(known => known.DistanceTo(newcomer) < 1).MinBy(known => known.DistanceTo(newcomer));
        if (same is not null)
        {
            same.Merge(newcomer);
        }
        else if (!IsSpurious(newcomer))
        {
            newcomer.IsListed = true;
        }
    }

    private bool IsSpurious(Beacon newcomer)
    {
        var snr = newcomer.Tracker!.Snr;
        return _beacons.Exists(known => known.Tracker is { } tracker && tracker.Snr > snr
            && known.ShareHeardWith(newcomer, tracker.SpuriousReachHz(snr)) > SpuriousShare);
    }
}
