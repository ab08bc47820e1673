namespace PiLocator.Core;

/// <summary>Something that the hunter should know beside the answer. Whoever shows it chooses the words.</summary>
internal abstract record Warning
{
    /// <summary>The pitch drifts fast enough to widen the ellipse.</summary>
    internal sealed record Drifting : Warning;

    /// <summary>The hunt's beacon is silent while another is heard.</summary>
    internal sealed record OnlyOthers : Warning;

    /// <summary>Another beacon may as well be the one that is meant. Both are radio frequencies, as heard.</summary>
    internal sealed record UnsureChoice(double FollowedHz, double OtherHz) : Warning;

    /// <summary>The hunt goes on after so long a silence that its beacon may have been picked up.</summary>
    internal sealed record MayHaveMoved : Warning;

    /// <summary>The GPS's positions were displaced for a while, and came back.</summary>
    internal sealed record GpsStep(DateTime Time, double DurationS, double DistanceM) : Warning;

    /// <summary>The GPS's positions were displaced, and did not come back.</summary>
    internal sealed record GpsLeap(DateTime Time, double DistanceM) : Warning;

    /// <summary>The GPS's positions jumped again and again, typically by this much, and never back to where they were.</summary>
    internal sealed record GpsUnsteady(DateTime Time, double DistanceM) : Warning;

    /// <summary>The GPS's date has jumped, and the hunt goes on by its own clock.</summary>
    internal sealed record WrongGpsDate(DateOnly Stated) : Warning;

    /// <param name="Rate">The seconds that the pings' clock gains on the GPS's in each second.</param>
    internal sealed record ClockRate(double Rate) : Warning;

    /// <param name="Number">Of the vehicle among those pooled, from 1.</param>
    internal sealed record VehicleLeftOut(int Number, Location.Reason Reason) : Warning;

    /// <inheritdoc cref="VehicleLeftOut"/>
    internal sealed record VehicleDisagrees(int Number) : Warning;

    /// <summary>A file fits the track only with these seconds added to its times.</summary>
    internal sealed record TimesShifted(string File, double OffsetS) : Warning;

    /// <summary>The logs were too long to solve whole, and only the pings of their most telling minutes count.</summary>
    internal sealed record LongLog(int Kept, int Pings) : Warning;

    /// <summary>These of a list lie outside what the receiver takes in.</summary>
    internal sealed record BeaconsOutOfBand(string Names) : Warning;

    /// <summary>The receiver's error is not known well enough to tell some of a list's beacons from their neighbours.</summary>
    internal sealed record NamesUnsure : Warning;

    /// <summary>What is heard also fits a receiver this far off, with each beacon under its neighbour's name.</summary>
    internal sealed record NamesMayBeShifted(double ReceiverErrorHz) : Warning;

    /// <summary>A table was taken as the list, but not every row of it as it stood.</summary>
    internal sealed record ListRowsAmiss(string Remarks) : Warning;

    /// <summary>A list is set, and the radio gives no IQ.</summary>
    internal sealed record ListNeedsDongle : Warning;

    /// <summary>A recording has I and Q swapped.</summary>
    internal sealed record BandMirrored : Warning;

    internal sealed record SamplesDropped : Warning;

    /// <summary>A command came before there was a hunt.</summary>
    internal sealed record NoHuntYet : Warning;

    internal sealed record MarkNeedsGps : Warning;

    /// <summary>A find was given with no place, while the GPS has none either.</summary>
    internal sealed record FindNeedsPlace : Warning;

    /// <summary>Another beacon was asked for, and none is heard.</summary>
    internal sealed record NoOtherBeacon : Warning;

    internal sealed record BeaconNotHeard(int Id) : Warning;

    /// <summary>The last hunt is shown as it was saved, until GPS time says whether it goes on.</summary>
    internal sealed record SavedHuntShown(DateTime End) : Warning;

    internal sealed record ReplayingSavedHunt : Warning;

    internal sealed record NotTakenUp(string Cause) : Warning;

    /// <summary>So much time has passed since the hunt's last fix or ping that a new one has begun.</summary>
    internal sealed record HuntTimedOut : Warning;

    /// <summary>Another beacon was asked for, of a counter.</summary>
    internal sealed record CounterHearsOneBeacon : Warning;

    /// <summary>A recording was asked for, of a counter.</summary>
    internal sealed record CounterHasNoSamples : Warning;

    internal sealed record ListNotRecorded : Warning;

    internal sealed record RecordingNeedsGps : Warning;

    internal sealed record DiskNearlyFull : Warning;

    /// <summary>Rows of the journal were lost while they waited for the disk.</summary>
    internal sealed record DiskTooSlow : Warning;

    internal sealed record NotSaved(string Cause) : Warning;

    internal sealed record RecordingStopped(string Cause) : Warning;

    /// <summary>The hunt was taken up without some of its journal.</summary>
    internal sealed record JournalDamaged(string Cause) : Warning;

    /// <summary>The last hunt could not be taken up, so a new one began.</summary>
    internal sealed record JournalUnreadable(string Cause) : Warning;

    internal sealed record PageNotServed(string Address, string Cause) : Warning;

    internal sealed record MapUnreadable(string? Path, string Cause) : Warning;

    internal sealed record ChasemapperUnreached(string Host, string Cause) : Warning;

    /// <summary>A fault of our own has cost one input.</summary>
    internal sealed record InternalFault(string Cause) : Warning;

    /// <summary>What a device, a file's reader or the system said, in its own words.</summary>
    internal sealed record Message(string Text) : Warning;
}
