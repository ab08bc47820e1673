using PiLocator.Core.Signals.Band;
using PiLocator.Core.Signals.Following;

namespace PiLocator.Core.Signals.Pulses.Tracking;

/// <summary>All that a tracker may read: the samples, what the hunter knows, and the vehicle's track.</summary>
internal sealed record TrackerInputs(BandHistory History, DetectOptions Options, RecentTrack GpsTrack);
