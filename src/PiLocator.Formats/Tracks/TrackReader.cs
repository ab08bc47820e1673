using PiLocator.Core;
using PiLocator.Core.Tracks;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Tracks;

/// <summary>Reads a GPS log of any format, told by its content.</summary>
internal static class TrackReader
{
    private const int FaultsToName = 5;

    /// <summary>The valid fixes, at least one, in order and one for each moment. What the log does not say stays null.</summary>
    /// <exception cref="InputException">The file is no GPS log, or holds no fix.</exception>
    public static IReadOnlyList<GpsFix> Read(Input input) => ReadWithFaults(input).Fixes;

    /// <summary>The same, with the GPS's faults that were named. A solve cannot find those whose fixes are gone.</summary>
    public static (IReadOnlyList<GpsFix> Fixes, IReadOnlyList<Warning> Faults) ReadWithFaults(Input input)
    {
        var read = ReaderOf(input.Kind()) ?? throw input.IsNot(Content.GpsLog);
        input.LimitTo(Limits.LogBytes);
        var fixes = read(input);
        fixes.SortByTime();
        fixes.CheckSeconds(fix => fix.Time, input);
        MergeSimultaneous(fixes);
        var logged = fixes.Count;
        var faults = new List<Warning>();
        FixFilter.Screen(fixes, faults);

        // Only a leap leaves the answer in doubt, so no number of steps may hide one.
        var named = faults.OrderBy(fault => fault is not Warning.GpsLeap).Take(FaultsToName).ToArray();
        foreach (var fault in named)
            input.Warn(fault.ToText(Audience.CommandLine));
        if (faults.Count > FaultsToName)
            input.Warn($"the GPS's position jumped {faults.Count - FaultsToName} more times");
        if (fixes.Count < logged)
            input.Warn($"dropped {logged - fixes.Count} of {logged} fixes, which no vehicle can have made");
        return fixes.Count > 0 ? (fixes, named) : throw input.Fault("the log holds no valid fix; did the GPS see the sky?");
    }

    public static void CheckCount(Input input, int fixes)
    {
        if (fixes > Limits.Records)
            throw input.Fault($"more than the limit of {Limits.Records} fixes; cut out the part with the hunt");
    }

    private static Func<Input, FixList>? ReaderOf(ContentKind kind) => kind switch
    {
        ContentKind.Nmea => NmeaLog.Read,
        ContentKind.Gpx => GpxTrack.Read,
        ContentKind.Igc => IgcLog.Read,
        ContentKind.Tlog => TelemetryLog.Read,
        ContentKind.Gpsd => GpsdLog.Read,
        ContentKind.Text => TrackTable.Read,
        _ => null,
    };

    /// <summary>Of fixes that bear the same time the first counts, and the others only fill its gaps.</summary>
    private static void MergeSimultaneous(FixList fixes)
    {
        var kept = 0;
        foreach (var fix in fixes)
        {
            if (kept == 0 || fixes[kept - 1] is var last && last.Time != fix.Time)
            {
                fixes[kept++] = fix;
                continue;
            }

            var moving = last.SpeedMps is null && fix.SpeedMps is not null ? fix : last;
            fixes[kept - 1] = last with
            {
                AltitudeM = last.AltitudeM ?? fix.AltitudeM,
                SpeedMps = moving.SpeedMps,
                CourseDeg = moving.CourseDeg,
                AccuracyM = last.AccuracyM ?? fix.AccuracyM,
            };
        }

        fixes.Truncate(kept);
    }
}
