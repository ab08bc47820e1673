using PiLocator.Core.Geodesy;
using PiLocator.Core.Tracks;

namespace PiLocator.Core.Location;

/// <summary>One vehicle's part of a hunt, made ready to solve: its track, and the pings that can say something.</summary>
internal sealed class Leg
{
    public const int FewestPings = 10;

    /// <summary>Below this a vehicle stands or its hunter walks.</summary>
    public const double DrivingMps = 2.5;

    private const double PauseS = 30, MarginS = 20;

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
        Sightlines = new(Array.ConvertAll(kept, i => motions[i]));
        Pitches = Pitches.Of(Array.ConvertAll(Sources, i => pings[i]), observations.Breaks, track.Start);
    }

    public Observations Observations { get; }

    public Track Track { get; }

    public int Count => TimesS.Length;

    /// <summary>Each ping's index in the observations.</summary>
    public int[] Sources { get; }

    /// <summary>In the track's seconds.</summary>
    public Pitches Pitches { get; }

    public double[] TimesS => Pitches.TimesS;

    public double[] Hz => Pitches.Hz;

    /// <summary>The vehicle at each ping, if the pings' clock is right.</summary>
    public Sightlines Sightlines { get; }

    /// <summary>A leg for each vehicle, all in the frame of one place where a ping was heard.</summary>
    public static Leg[] Of(IReadOnlyList<Observations> vehicles)
    {
        var fixes = vehicles.Select(vehicle => FixFilter.Clean(AroundPings(vehicle), vehicle.Fixes.Count)).ToArray();
        var all = fixes.SelectMany(some => some);
        var middle = fixes.MaxBy(some => some.Count) is [_, ..] most ? most[most.Count / 2] : default;
        var frame =
            new LocalFrame(middle.Place with { AltitudeM = middle.AltitudeM ?? all.Select(fix => fix.AltitudeM).Min() ?? 0 });
        return [.. vehicles.Select((vehicle, i) => new Leg(vehicle, new(fixes[i], frame)))];
    }

    /// <summary>Every ping of the observations, with its place but with no judgement.</summary>
    public FittedPing[] Unfitted() => [.. Observations.Pings.Select(ping => Track.At(ping.Time) is { } motion
        ? new FittedPing(ping, false, Track.Frame.ToPlace(motion.Position), null, null) { Velocity = motion.Velocity }
        : new FittedPing(ping, false, null, null, null))];

    // Smoothing is the dearest step for each fix, and only the fixes around a ping matter.
    private static IEnumerable<GpsFix> AroundPings(Observations vehicle)
    {
        var (fixes, pings, margin) = (vehicle.Fixes, vehicle.Pings, TimeSpan.FromSeconds(MarginS));
        var next = 0;
        for (var i = 0; i < fixes.Count; i++)
        {
            var fix = fixes[i];
            while (next < pings.Count && fix.Time - pings[next].Time > margin)
                next++;
            if (next < pings.Count && pings[next].Time - fix.Time <= margin)
                yield return fix;
        }
    }

    // Hours of standing or walking say next to nothing, and their noise is of another kind: they must not move a fix.
    private static int[] UnderWay(double[] timesS, Motion[] motions)
    {
        var all = Enumerable.Range(0, timesS.Length).ToArray();
        var driving = new Timeline([.. all.Where(i => motions[i].Velocity.Length > DrivingMps).Select(i => timesS[i])]);
        return driving.TimesS.Length < 3 * FewestPings
            ? all
            : Array.FindAll(all, i => SinceDrivingS(timesS[i]) <= PauseS);

        double SinceDrivingS(double timeS) => Math.Abs(driving.TimesS[driving.Nearest(timeS, driving.Before(timeS))] - timeS);
    }
}
