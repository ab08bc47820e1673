using PiLocator.Core.Fitting;
using PiLocator.Core.Geodesy;
using PiLocator.Core.Tracks;

namespace PiLocator.Core.Location;

/// <summary>One vehicle's part of a hunt, made ready to solve: its track, and the pings that can say something.</summary>
internal sealed class Leg
{
    public const int FewestPings = 10;

    // Below this a vehicle stands or its hunter walks.
    private const double DrivingMps = 2.5, PauseS = 30;

    // No beep is measured better than this, however strong.
    private const double BestSigmaHz = 0.1;

    public Leg(Observations observations, Track track)
    {
        (Observations, Track) = (observations, track);
        var pings = observations.Pings;
        var covered = Enumerable.Range(0, pings.Count)
            .Where(i => double.IsFinite(pings[i].FrequencyHz) && track.Covers(track.SecondsAt(pings[i].Time))).ToArray();
        var timesS = Array.ConvertAll(covered, i => track.SecondsAt(pings[i].Time));
        var motions = Array.ConvertAll(timesS, track.Near);
        var kept = UnderWay(timesS, motions);

        Sources = Array.ConvertAll(kept, i => covered[i]);
        TimesS = Array.ConvertAll(kept, i => timesS[i]);
        Sightlines = new(Array.ConvertAll(kept, i => motions[i]));
        var heardHz = Array.ConvertAll(Sources, i => pings[i].FrequencyHz);
        MiddleHz = Statistics.Median(heardHz);
        Hz = Array.ConvertAll(heardHz, hz => hz - MiddleHz);
        Variances = RelativeVariances(Array.ConvertAll(Sources, i => pings[i]));
        Breaks = new bool[Count];
        foreach (var time in observations.Breaks)
        {
            var found = Array.BinarySearch(TimesS, track.SecondsAt(time));
            if ((found < 0 ? ~found : found) is > 0 and var next && next < Count)
                Breaks[next] = true;
        }
    }

    public Observations Observations { get; }

    public Track Track { get; }

    public int Count => TimesS.Length;

    /// <summary>Each ping's index in the observations.</summary>
    public int[] Sources { get; }

    /// <summary>By the pings' own clock, in the track's seconds.</summary>
    public double[] TimesS { get; }

    /// <summary>The frequencies heard, less <see cref="MiddleHz"/>.</summary>
    public double[] Hz { get; }

    public double MiddleHz { get; }

    /// <summary>Each ping's variance over the usual one's, by its strength.</summary>
    public double[] Variances { get; }

    /// <summary>Whether a ping is the first after a restart or a reconnection.</summary>
    public bool[] Breaks { get; }

    /// <summary>The vehicle at each ping, if the pings' clock is right.</summary>
    public Sightlines Sightlines { get; }

    /// <summary>A leg for each vehicle, all in the frame of one place where a ping was heard.</summary>
    public static Leg[] Of(IReadOnlyList<Observations> vehicles)
    {
        var fixes = vehicles.Select(AroundPings).ToArray();
        var all = fixes.SelectMany(some => some);
        var middle = fixes.MaxBy(some => some.Count) is [_, ..] most ? most[most.Count / 2] : default;
        var frame = new LocalFrame(middle.Place with { AltitudeM = middle.AltitudeM ?? all.Select(fix => fix.AltitudeM).Min() ?? 0 });
        return [.. vehicles.Select((vehicle, i) => new Leg(vehicle, new(fixes[i], frame)))];
    }

    /// <summary>Every ping of the observations, with its place but with no judgement.</summary>
    public FittedPing[] Unfitted() => [.. Observations.Pings.Select(ping => Track.At(ping.Time) is { } motion
        ? new FittedPing(ping, false, Track.Frame.ToPlace(motion.Position), null, null) { Velocity = motion.Velocity }
        : new FittedPing(ping, false, null, null, null))];

    // Smoothing is the dearest step for each fix, and only the fixes around a ping matter.
    private static List<GpsFix> AroundPings(Observations vehicle)
    {
        var (fixes, pings, margin) = (vehicle.Fixes, vehicle.Pings, TimeSpan.FromSeconds(PauseS));
        var (kept, next) = (new List<GpsFix>(), 0);
        for (var i = 0; i < fixes.Count; i++)
        {
            var fix = fixes[i];
            while (next < pings.Count && fix.Time - pings[next].Time > margin)
                next++;
            if (next < pings.Count && pings[next].Time - fix.Time <= margin)
                kept.Add(fix);
        }

        return kept;
    }

    // Hours of standing or walking say next to nothing, and their noise is of another kind: they must not move a fix.
    private static int[] UnderWay(double[] timesS, Motion[] motions)
    {
        var all = Enumerable.Range(0, timesS.Length).ToArray();
        var driving = new Timeline([.. all.Where(i => motions[i].Velocity.Length > DrivingMps).Select(i => timesS[i])]);
        return driving.TimesS.Length < 3 * FewestPings
            ? all
            : Array.FindAll(all, i => Math.Abs(driving.TimesS[driving.Nearest(timesS[i], driving.Before(timesS[i]))] - timesS[i]) <= PauseS);
    }

    // The Cramér-Rao bound, σ² = 6 / (E/N0) / (2π·length)². A weak beep's measured strength is itself mostly noise, so it is
    // averaged with its neighbours'.
    private static double[] RelativeVariances(Ping[] pings)
    {
        var usualDb = Statistics.Median([.. pings.Select(ping => ping.SnrDb).OfType<double>().Where(double.IsFinite)]);
        var lengthS = Statistics.Median([.. pings.Select(ping => ping.DurationS).OfType<double>()]) is > 0 and var known ? known : 0.1;
        var db = Array.ConvertAll(pings, ping => Math.Clamp(ping.SnrDb is { } snrDb && double.IsFinite(snrDb) ? snrDb : usualDb, -3, 60));
        var variances = new double[pings.Length];
        for (var i = 0; i < variances.Length; i++)
        {
            var (from, to, sum) = (Math.Max(i - 3, 0), Math.Min(i + 4, db.Length), 0.0);
            for (var j = from; j < to; j++)
                sum += db[j];
            variances[i] = Bound((db[i] + sum / (to - from)) / 2);
        }

        var usual = Statistics.Median(variances);
        return Array.ConvertAll(variances, variance => variance / usual);

        double Bound(double snrDb) => 6 * double.Exp10(-snrDb / 10) / Statistics.Square(Math.Tau * lengthS) + BestSigmaHz * BestSigmaHz;
    }
}
