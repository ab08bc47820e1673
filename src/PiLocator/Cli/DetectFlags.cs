using System.CommandLine;
using PiLocator.Core;
using PiLocator.Core.Hunts;
using PiLocator.Core.Location;
using PiLocator.Core.Signals;
using PiLocator.Formats.Settings;

namespace PiLocator.Cli;

/// <summary>The flags that say how to listen, and what to tell the hunter of what was heard.</summary>
internal static class DetectFlags
{
    /// <summary>A dongle may have dozens of spurs.</summary>
    private const int MostUnproven = 4;

    public static IReadOnlyList<Option> All { get; } = HuntFlags.For(SettingUse.Detecting);

    public static DetectOptions Read(ParseResult call, double carrierHz) =>
        HuntFlags.Read(call, new HuntSettings().WithCarrier(carrierHz)).Detect;

    /// <summary>Names the beacons that were heard but not followed, so that none is chosen silently.</summary>
    public static void WarnOfOthers(DetectorStatus status)
    {
        if (SignalWarnings.OfChoice(status) is { } unsure)
            Output.Warn(unsure.ToText(Audience.CommandLine));
        foreach (var other in status.Beacons.Where(beacon => beacon.Id != status.Followed?.Id))
            Output.Warn($"another beacon was heard: {Describe(other)}; --pitch {other.FrequencyHz:F0} follows it instead");
        if (status.Followed is not null)
            return;

        foreach (var signal in status.Unproven.Take(MostUnproven))
        {
            var doubt = signal.IsLikeSpur ? ", like a spur" : "";
            Output.Tell(signal.IsUsable
                ? $"heard {Describe(signal)}{doubt}; pings --pitch {signal.FrequencyHz:F0} lists its pings"
                : $"heard {signal.Description} at {signal.FrequencyHz:F0} Hz, whose frequency cannot be measured");
        }
    }

    public static string Describe(HeardBeacon beacon) =>
        $"{beacon.Description ?? $"{beacon.DurationS * 1000:F0} ms every {beacon.PeriodS:F2} s"} "
        + $"at {beacon.FrequencyHz:F0} Hz, {beacon.SnrDb:F0} dB";
}
