using PiLocator.Core.Detection.Aid;
using PiLocator.Core.Detection.Band;

namespace PiLocator.Core.Detection.Follow;

/// <summary>All that a train may read: the samples, what the hunter knows, and the vehicle's track.</summary>
internal sealed record Surroundings(BandHistory History, DetectOptions Options, RecentTrack Track);
