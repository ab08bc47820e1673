using PiLocator.Core.Estimation;
using PiLocator.Core.Location.Model;
using PiLocator.Core.Tracks;

namespace PiLocator.Core.Location.Search;

/// <summary>
/// Slides the changes of pitch along a track, and finds the offsets in time at which some place explains most of them.
/// </summary>
internal sealed class TimeOffsetSearch
{
    // Offsets are tried in steps that a full fit can bridge, and a change of pitch is taken over Span of them.
    private const double StepS = 2;
    private const int Span = 3, MostPairs = 120;

    // Each window has its own cells, so that they are as fine on a long track as on a short one.
    private const double ShortestWindowS = 300;

    // The offsets kept are this far apart, and explain this share of what the best one does.
    private const double ApartS = 8, WorthyShare = 0.7;
    private const int MostOffsets = 5;

    // The pings' times are unknown, so their slack is the briskest tenth of so many moments of the track.
    private const int SlackMoments = 200;

    // Memory bounds a search to a day of pings at a day of starts. Of more pings than that, an hour to each side of one will do.
    private const double PieceS = 86_400, NearbyS = 3600;

    private readonly Track _track;
    private readonly LocateOptions _options;

    // Each change of pitch over Span steps, and the step at which it starts, counted from the first ping.
    private readonly double[] _changesHz;
    private readonly int[] _steps;

    private TimeOffsetSearch(Track track, Pitches pitches, LocateOptions options)
    {
        _track = track;
        _options = options;
        var slacksMps2 = Array.ConvertAll(Motions(0, SlackMoments, track.LengthS / SlackMoments), ViterbiAssociation.SlackMps2);
        var slackHzPerS = Statistics.Quantile(slacksMps2, 0.9) * options.HzPerMps;
        var timesS = pitches.TimesS;
        var hz = pitches.Hz;
        var run = new ViterbiAssociation(pitches, Array.ConvertAll(hz, _ => slackHzPerS));
        var pairs = Sampling.Evenly(PitchChanges.Pairs(pitches, run), MostPairs);
        _steps = Array.ConvertAll(
            pairs, pair => Math.Max((int)Math.Round(((timesS[pair.Early] + timesS[pair.Late]) / StepS - Span) / 2), 0));
        _changesHz = Array.ConvertAll(pairs, pair => (hz[pair.Late] - hz[pair.Early]) / (timesS[pair.Late] - timesS[pair.Early]));
        var driftHz = _changesHz.Sum() / Math.Max(pairs.Length, 1);
        _changesHz = Array.ConvertAll(_changesHz, changeHz => changeHz - driftHz);
    }

    /// <summary>
    /// The likeliest seconds to add to the pings' times, best first. There are none without pings that follow on.
    /// </summary>
    /// <param name="reachS">How far either way to look.</param>
    public static List<double> Offsets(Observations logged, LocateOptions options, double reachS)
    {
        var pings = PingsToMatch(logged);
        if (pings.Length < Leg.FewestPings)
            return [];

        var pitches = Pitches.Of(pings, logged.Breaks, pings[0].Time, options.CarrierHz);
        var lengthS = (pings[^1].Time - pings[0].Time).TotalSeconds;
        var peaks = new List<Peak>();
        foreach (var (fixes, leastS, mostS) in Pieces(logged.Fixes, pings[0].Time, lengthS, reachS))
        {
            if (fixes.Count < Leg.FewestPings)
                continue;

            var track = new Track(fixes);
            var search = new TimeOffsetSearch(track, pitches, options);
            if (search._steps.Length < Leg.FewestPings)
                continue;

            var statedS = track.SecondsAt(pings[0].Time);
            var fromS = Math.Max(statedS + leastS, -lengthS);
            var toS = Math.Min(statedS + mostS, track.LengthS);
            var starts = search.Starts(fromS, toS, Math.Max(lengthS, ShortestWindowS));
            peaks.AddRange(Best(starts).Select(peak => peak with { Seconds = peak.Seconds - statedS }));
        }

        return Best(peaks).ConvertAll(peak => peak.Seconds);
    }

    private static Ping[] PingsToMatch(Observations logged)
    {
        var pings = logged.Pings.Where(ping => double.IsFinite(ping.FrequencyHz)).ToArray();
        if (pings.Length == 0 || (pings[^1].Time - pings[0].Time).TotalSeconds <= PieceS)
            return pings;

        var fastest = Thinning.MinutesOf(logged).MaxBy(minute => minute.Pings * minute.SpeedMps)?.Start ?? pings[0].Time;
        return Array.FindAll(pings, ping => Math.Abs((ping.Time - fastest).TotalSeconds) <= NearbyS);
    }

    /// <summary>The fixes within reach, and the offsets to try: all at once or, of too many, thinned and day by day.</summary>
    private static IEnumerable<(List<GpsFix> Fixes, double LeastS, double MostS)> Pieces(
        IReadOnlyList<GpsFix> fixes, DateTime start, double lengthS, double reachS)
    {
        double SinceStartS(GpsFix fix) => (fix.Time - start).TotalSeconds;
        var inReach = fixes.Where(fix => SinceStartS(fix) >= -reachS && SinceStartS(fix) - lengthS <= reachS);
        if (inReach.Count() <= Excerpt.MostRecords / 2)
        {
            yield return (inReach.ToList(), -reachS, reachS);
            yield break;
        }

        var piece = new List<GpsFix>();
        var leastS = Math.Max(-reachS, SinceStartS(inReach.First()) - lengthS);
        foreach (var fix in inReach)
        {
            for (; SinceStartS(fix) > leastS + PieceS + lengthS; leastS += PieceS)
            {
                yield return (piece, leastS, Math.Min(leastS + PieceS, reachS));
                piece = piece.FindAll(earlier => SinceStartS(earlier) >= leastS + PieceS);
            }

            if (piece is not [.., var last] || (fix.Time - last.Time).TotalSeconds >= 0.95 * StepS)
                piece.Add(fix);
        }

        yield return (piece, leastS, reachS);
    }

    private static List<Peak> Best(List<Peak> all)
    {
        all.Sort((a, b) => b.Score.CompareTo(a.Score));
        var peaks = new List<Peak>();
        for (var i = 0; i < all.Count && all[i].Score > WorthyShare * all[0].Score && peaks.Count < MostOffsets; i++)
        {
            if (peaks.TrueForAll(peak => Math.Abs(peak.Seconds - all[i].Seconds) >= ApartS))
                peaks.Add(all[i]);
        }

        return peaks;
    }

    private List<Peak> Starts(double fromS, double toS, double windowS)
    {
        var starts = new List<Peak>();
        for (; fromS < toS; fromS += windowS)
        {
            var scores = Scores(fromS, (int)(Math.Min(windowS, toS - fromS) / StepS) + 1);
            for (var i = 0; i < scores.Length; i++)
                starts.Add(new(fromS + i * StepS, scores[i]));
        }

        return starts;
    }

    /// <summary>
    /// For each start, the most of the changes' sum of squares that any cell explains, at any sideband and carrier.
    /// </summary>
    private double[] Scores(double fromS, int count)
    {
        if (!_track.CoversAny(fromS, fromS + (count + _steps[^1] + Span) * StepS))
            return [];

        var motions = Motions(fromS, count + _steps.Max() + Span, StepS);
        var moving = Array.FindAll(motions, motion => motion.Velocity.HorizontalLength > Locator.MovingMps);
        if (moving.Length < Leg.FewestPings)
            return [];

        var sightlines = new Sightlines(motions);
        double[] shifts = new double[motions.Length], changes = new double[motions.Length], squares = new double[motions.Length];
        double[] best = new double[count], matches = new double[count], powers = new double[count];
        foreach (var cell in new PlacePrior(moving, [_track], _options).Cells)
        {
            sightlines.Shifts(new(cell.Middle, HzPerMps: 1), shifts);
            Changes(shifts, changes, squares);
            Array.Clear(matches);
            Array.Fill(powers, 1);
            for (var pair = 0; pair < _steps.Length; pair++)
            {
                Vectors.AddScaled(matches, changes.AsSpan(_steps[pair], count), _changesHz[pair]);
                Vectors.AddScaled(powers, squares.AsSpan(_steps[pair], count), 1);
            }

            KeepBest(best, matches, powers);
        }

        return best;
    }

    // Where the GPS had no fix the shift is exactly zero, and predicts nothing.
    private static void Changes(double[] shifts, double[] changes, double[] squares)
    {
        for (var i = 0; i + Span < shifts.Length; i++)
        {
            changes[i] = shifts[i] == 0 || shifts[i + Span] == 0 ? 0 : shifts[i + Span] - shifts[i];
            squares[i] = changes[i] * changes[i];
        }
    }

    private static void KeepBest(double[] best, double[] matches, double[] powers)
    {
        for (var i = 0; i < best.Length; i++)
        {
            if (matches[i] * matches[i] > best[i] * powers[i])
                best[i] = matches[i] * matches[i] / powers[i];
        }
    }

    private Motion[] Motions(double fromS, int count, double stepS)
    {
        var motions = new Motion[count];
        for (var i = 0; i < count; i++)
            motions[i] = _track.Covers(fromS + i * stepS) ? _track.Near(fromS + i * stepS) : default;
        return motions;
    }

    private readonly record struct Peak(double Seconds, double Score);
}
