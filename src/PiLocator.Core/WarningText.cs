using PiLocator.Core.Location;

namespace PiLocator.Core;

/// <summary>A warning in words: what is the matter, then what to do.</summary>
internal static class WarningText
{
    public static string ToText(this Warning warning, Audience audience) => warning switch
    {
        Warning.Drifting => "The pitch drifts fast, which widens the ellipse. Let the radio warm up, or use one with a TCXO.",
        Warning.OnlyOthers => "This hunt's beacon is silent, but another is heard. Choose that one to hunt it instead.",
        Warning.UnsureChoice choice =>
            $"This may be the wrong beacon: it is heard at {choice.FollowedHz / 1e6:F3} MHz, and another at "
            + $"{choice.OtherHz / 1e6:F3} MHz. Check the frequency, or choose one.",
        Warning.MayHaveMoved => "This is still the earlier hunt. If the beacon has moved, begin a new one.",
        Warning.GpsStep step =>
            $"The GPS's position was {LengthText.Of(step.DistanceM)} out for {step.DurationS:F0} s "
            + $"from {step.Time:HH:mm:ss} UTC. The answer allows for that.",
        Warning.GpsLeap leap =>
            $"The GPS's position leapt {LengthText.Of(leap.DistanceM)} at {leap.Time:HH:mm:ss} UTC, and stayed. "
            + "The longer part of the track is believed: if that is the wrong one, the answer is as far out.",
        Warning.GpsUnsteady jumps =>
            $"The GPS's position jumped again and again from {jumps.Time:HH:mm:ss} UTC, "
            + $"by about {LengthText.Of(jumps.DistanceM)}. The answer allows for that.",
        Warning.WrongGpsDate date => $"The GPS's date has jumped to {date.Stated:yyyy-MM-dd}. The hunt goes on by its own clock.",
        Warning.ClockRate clock =>
            $"The beeps' clock runs {Math.Abs(clock.Rate) * 100:0.0#}% {(clock.Rate < 0 ? "slow" : "fast")}. "
            + "The answer allows for that.",
        Warning.VehicleLeftOut vehicle => $"Hunt {vehicle.Number} is left out. {vehicle.Reason.ToText(audience)}",
        Warning.VehicleDisagrees vehicle =>
            $"Hunt {vehicle.Number} by itself puts the beacon elsewhere. Locate each hunt alone, and compare.",
        Warning.TimesShifted shift =>
            $"{shift.File} fits the track only when moved by {shift.OffsetS:+0.0;-0.0} s, and was moved there.",
        Warning.LongLog log => $"The log is very long, so only {log.Kept} of its {log.Pings} pings count: the most telling.",
        Warning.BeaconsOutOfBand beacons => $"These lie outside the band, and are not listened for: {beacons.Names}.",
        Warning.NamesUnsure => "A name with ? may be its neighbour's, for the receiver's error is not known well enough. "
            + (audience == Audience.CommandLine ? "If you know its bound, give that as --search." : "Hear more of them."),
        Warning.NamesMayBeShifted shift =>
            $"If the dongle may be {Math.Abs(shift.ReceiverErrorHz) / 1000:F0} kHz off, each may have its neighbour's name: "
            + "what was heard fits that too.",
        Warning.ListRowsAmiss list => $"Check the list: {list.Remarks}.",
        Warning.ListNeedsDongle => "Only a dongle can hear a list of beacons. This radio follows one, with no name.",
        Warning.BandMirrored =>
            "The recording has I and Q swapped, which mirrors its band. That is allowed for, but a beacon may be missed.",
        Warning.SamplesDropped => "The radio dropped samples. If it goes on, check its power supply and its USB cable.",
        Warning.NoHuntYet => "There is no hunt until the GPS has a fix.",
        Warning.MarkNeedsGps => "No mark was made: it needs a GPS fix.",
        Warning.FindNeedsPlace => "The GPS has no fix, so type the place or press it on the map.",
        Warning.NoOtherBeacon => "No other beacon is heard.",
        Warning.BeaconNotHeard beacon => $"Beacon {beacon.Id} is not heard now.",
        Warning.SavedHuntShown saved =>
            $"This is the last hunt, as saved at {saved.End:yyyy-MM-dd HH:mm} UTC. The GPS's time will tell if it goes on.",
        Warning.ReplayingSavedHunt => "The last hunt is long, and is still being read. Keep going: what is heard is kept.",
        Warning.NotTakenUp fault => $"That hunt cannot go on: {fault.Cause}.",
        Warning.HuntTimedOut => "By the GPS over an hour has passed, so this is a new hunt. The last one is kept.",
        Warning.CounterHearsOneBeacon => "Only a dongle or a sound card can tell beacons apart.",
        Warning.CounterHasNoSamples => "Nothing is recorded: the Arduino sends no samples.",
        Warning.ListNotRecorded => "Nothing is recorded: the band of a list is too wide to keep.",
        Warning.RecordingNeedsGps => "Nothing is recorded until the GPS has a fix.",
        Warning.DiskNearlyFull => "The disk is nearly full. Delete old hunts.",
        Warning.DiskTooSlow => "The disk does not keep up, so the journal has gaps. The hunt goes on.",
        Warning.NotSaved fault => $"The hunt goes on, but is not being saved: {fault.Cause}.",
        Warning.RecordingStopped fault => $"The hunt goes on, but its recording has stopped: {fault.Cause}.",
        Warning.JournalDamaged fault => $"The hunt goes on without part of its journal: {fault.Cause}",
        Warning.JournalUnreadable fault => $"The last hunt cannot be read, so this is a new one: {fault.Cause}",
        Warning.PageNotServed fault => $"The page cannot be served on {fault.Address}: {fault.Cause}. "
            + (audience == Audience.CommandLine ? "Choose another with --listen." : "Set another address to listen on."),
        Warning.MapUnreadable fault => $"The map has no tiles: {fault.Path}: {fault.Cause}",
        Warning.ChasemapperUnreached fault => $"The fix does not reach chasemapper at {fault.Host}: {fault.Cause}",
        Warning.InternalFault fault => $"The hunt goes on after a fault, please report it: {fault.Cause}",
        Warning.Message message => message.Text,
        _ => throw new ArgumentOutOfRangeException(nameof(warning)),
    };
}
