using PiLocator.Core;
using PiLocator.Formats.Text;
using PiLocator.Space.DeltaRange;
using PiLocator.Space.Time;
using static PiLocator.Core.Location.Doppler;

namespace PiLocator.Formats.Space;

/// <summary>A CCSDS tracking data message (503.0-B-2) in keyword notation, a segment for each baseline.</summary>
/// <remarks>Its DOR is in seconds, PATH_2 less PATH_1, tagged at the end of PATH_1: a delta-range with the sign turned.</remarks>
internal static class Tdm
{
    private const string Dor = "DOR", VlbiDelay = "VLBI_DELAY";
    private const int OthersToName = 5;

    public static IEnumerable<string> Lines(IEnumerable<Measurement> measurements, DateTime now)
    {
        string[] header = ["CCSDS_TDM_VERS = 2.0", $"CREATION_DATE = {now:yyyy-MM-dd'T'HH:mm:ss}", "ORIGINATOR = PILOCATOR"];
        return header.Concat(measurements.Select(each => each.Baseline).Distinct()
            .SelectMany(baseline => Segment(baseline, measurements.Where(each => each.Baseline == baseline))));
    }

    public static List<Logged> Read(Input input)
    {
        var others = new SortedSet<string>();
        var found = new Dictionary<string, Reservoir<(CcsdsBlock Block, Line Line)>> { [Dor] = new(), [VlbiDelay] = new() };
        var cutOffAt = new Dictionary<long, long>();
        foreach (var block in CcsdsBlock.Read(input, "TDM"))
        {
            var last = (Keyword: "DATA_STOP", Line: 0L);
            foreach (var line in block.Data)
            {
                last = (Keywords.Split(line.Text).Keyword, line.Number);
                if (found.TryGetValue(last.Keyword, out var reservoir))
                    reservoir.Add((block, line));
                else if (last.Keyword is not ("DATA_START" or "DATA_STOP") && others.Count < OthersToName)
                    others.Add(last.Keyword);
            }

            if (last.Keyword != "DATA_STOP")
                cutOffAt[block.Line] = last.Line;
        }

        // Beside a spacecraft's DOR, a VLBI_DELAY is that of the quasar that calibrates it.
        var wanted = found[Dor].Seen > 0 ? Dor : VlbiDelay;
        if (wanted == Dor && found[VlbiDelay].Seen > 0)
            others.Add(VlbiDelay);

        var logged = new List<Logged>();
        foreach (var segment in found[wanted].ToList(input).GroupBy(each => each.Block, each => each.Line))
        {
            var block = segment.Key;
            if (cutOffAt.TryGetValue(block.Line, out var end))
                throw input.Fault(end, "the segment does not end in DATA_STOP: the file is cut off");

            Func<string[], Logged>? parse = null;
            Keywords.At(input, block.Line, () => parse = ParserFor(block.Meta));
            others.UnionWith(UnappliedIn(block.Meta));
            foreach (var line in segment)
                Keywords.At(input, line.Number, () => logged.Add(parse!(Keywords.Words(Keywords.Split(line.Text).Value ?? ""))));
        }

        if (others.Count > 0)
            input.Warn(
                $"passed over {string.Join(", ", others.Take(OthersToName).Select(TextInput.Quote))}; only {wanted} is read");
        return logged;
    }

    private static IEnumerable<string> Segment(Baseline baseline, IEnumerable<Measurement> measurements) => measurements
        .Select(each => $"DOR = {CcsdsTime.Format(each.Time)} {-each.DeltaRangeM / SpeedOfLightMps:0.000000000000E+00}")
        .Prepend(Opening(baseline, measurements.First().Time, measurements.Last().Time))
        .Append("DATA_STOP");

    private static string Opening(Baseline baseline, Instant start, Instant stop) => string.Join(
        '\n',
        "",
        "META_START",
        "TIME_SYSTEM = UTC",
        $"START_TIME = {CcsdsTime.Format(start)}",
        $"STOP_TIME = {CcsdsTime.Format(stop)}",
        "PARTICIPANT_1 = SPACECRAFT",
        $"PARTICIPANT_2 = {baseline.Reference.Name}",
        $"PARTICIPANT_3 = {baseline.Other.Name}",
        "MODE = SINGLE_DIFF",
        "PATH_1 = 1,2",
        "PATH_2 = 1,3",
        "TIMETAG_REF = RECEIVE",
        "META_STOP",
        "",
        "DATA_START");

    private static Func<string[], Logged> ParserFor(Keywords meta)
    {
        if (meta["TIMETAG_REF"] is { } tag && !tag.Equals("RECEIVE", StringComparison.OrdinalIgnoreCase))
            throw new InputException($"TIMETAG_REF {TextInput.Quote(tag)} is not supported; times must be those of reception");
        if ((PathOf("PATH_1"), PathOf("PATH_2")) is not ([var source, var first], [var sameSource, var second])
            || source != sameSource)
            throw new InputException(
                "PATH_1 and PATH_2 must each be one way, from the same spacecraft to a station, such as 1,2 and 1,3");

        var scale = CcsdsTime.Scale(meta.Text("TIME_SYSTEM"));
        var reference = meta.Text($"PARTICIPANT_{Digit(first)}");
        var other = meta.Text($"PARTICIPANT_{Digit(second)}");
        var sender = meta.Text($"PARTICIPANT_{Digit(source)}");
        return words => words is [var time, var seconds]
            ? new(CcsdsTime.Parse(time, scale), reference, other,
                -SpeedOfLightMps * Keywords.ToNumber(seconds, MeasurementFile.MostM / SpeedOfLightMps), Source: sender)
            : throw new InputException("a measurement is KEYWORD = time value");

        string[] PathOf(string keyword) => meta.Text(keyword).Split(',', StringSplitOptions.TrimEntries);

        static char Digit(string index) => index is [>= '1' and <= '9' and var digit]
            ? digit
            : throw new InputException($"{TextInput.Quote(index)} is not the number of a participant");
    }

    /// <summary>A station's fixed delay goes into the fitted bias.</summary>
    private static IEnumerable<string> UnappliedIn(Keywords meta) =>
        Enumerable.Range(1, 5).Select(index => $"RECEIVE_DELAY_{index}").Where(keyword => meta[keyword] is not null);
}
