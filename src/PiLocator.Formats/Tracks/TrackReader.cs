using PiLocator.Core.Tracks;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Tracks;

/// <summary>Reads a GPS log of any format, told by its content.</summary>
internal static class TrackReader
{
    public const string What = "a GPS log";

    /// <summary>The valid fixes, at least one, in order of time and one for each moment. What the log does not say stays null.</summary>
    /// <exception cref="Core.InputException">The file is no GPS log, or holds no fix.</exception>
    public static IReadOnlyList<GpsFix> Read(Input input)
    {
        var read = ReaderOf(input.Kind()) ?? throw input.IsNot(What);
        input.LimitTo(Limits.LogBytes);
        var logged = InOrder(read(input));
        var fixes = FixFilter.Clean(logged);
        if (fixes.Count < logged.Count)
            input.Warn($"dropped {logged.Count - fixes.Count} of {logged.Count} fixes, which no vehicle can have made");
        return fixes.Count > 0 ? fixes : throw input.Fault("the log holds no valid fix; did the GPS see the sky?");
    }

    public static void CheckCount(Input input, int fixes)
    {
        if (fixes > Limits.Records)
            throw input.Fault($"more than the limit of {Limits.Records} fixes; cut out the part with the hunt");
    }

    private static Func<Input, List<GpsFix>>? ReaderOf(ContentKind kind) => kind switch
    {
        ContentKind.Nmea => NmeaLog.Read,
        ContentKind.Gpx => GpxTrack.Read,
        ContentKind.Igc => IgcLog.Read,
        ContentKind.Tlog => TelemetryLog.Read,
        ContentKind.Text => TrackTable.Read,
        _ => null,
    };

    /// <summary>Of fixes that bear the same time the first counts, and the others only fill its gaps.</summary>
    private static List<GpsFix> InOrder(List<GpsFix> fixes)
    {
        var isSorted = Enumerable.Range(0, Math.Max(0, fixes.Count - 1)).All(index => fixes[index].Time <= fixes[index + 1].Time);
        var distinct = new List<GpsFix>(fixes.Count);
        foreach (var fix in isSorted ? fixes : Sorted(fixes))
        {
            if (distinct is not [.., var last] || last.Time != fix.Time)
                distinct.Add(fix);
            else if (last.SpeedMps is null)
                distinct[^1] = last with { AltitudeM = last.AltitudeM ?? fix.AltitudeM, SpeedMps = fix.SpeedMps, CourseDeg = fix.CourseDeg };
            else
                distinct[^1] = last with { AltitudeM = last.AltitudeM ?? fix.AltitudeM };
        }

        return distinct;
    }

    private static List<GpsFix> Sorted(List<GpsFix> fixes) => [.. fixes.OrderBy(fix => fix.Time)];
}
