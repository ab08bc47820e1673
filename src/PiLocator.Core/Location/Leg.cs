using PiLocator.Core.Geodesy;
using PiLocator.Core.Location.Search;
using PiLocator.Core.Tracks;

namespace PiLocator.Core.Location;

/// <summary>One vehicle's part of a hunt, made ready to solve: its track, and the pings that can say something.</summary>
internal sealed class Leg
{
    /// <summary>Twice the unknowns: three for the place, the pitch and the clock.</summary>
    public const int FewestPings = 10;

    /// <summary>Below this a vehicle stands or its hunter walks.</summary>
    public const double DrivingMps = 2.5;

    /// <summary>The track's smoother looks about this far to each side.</summary>
    public const double MarginS = 20;

    // A stop at a junction is part of the drive.
    private const double PauseS = 30;

    // A smaller change of course is a bend in the road, or a pilot's wandering.
    private const double TurnDeg = 30;

    private readonly double _hzPerMps;
    private ViterbiAssociation? _run;

    private Leg(Observations observations, Track track, LocateOptions options)
    {
        Observations = observations;
        Track = track;
        _hzPerMps = options.HzPerMps;
        var pings = observations.Pings;
        var covered = Enumerable.Range(0, pings.Count)
            .Where(i => double.IsFinite(pings[i].FrequencyHz) && track.Covers(track.SecondsAt(pings[i].Time))).ToArray();
        var timesS = Array.ConvertAll(covered, i => track.SecondsAt(pings[i].Time));
        var motions = Array.ConvertAll(timesS, track.Near);
        var kept = UnderWay(timesS, motions);

        Sources = Array.ConvertAll(kept, i => covered[i]);
        Motions = kept.Length == motions.Length ? motions : Array.ConvertAll(kept, i => motions[i]);
        Pitches = Pitches.Of(Array.ConvertAll(Sources, i => pings[i]), observations.Breaks, track.Start, options.CarrierHz);
    }

    public Observations Observations { get; }

    public Track Track { get; }

    public int Count => Pitches.Count;

    /// <summary>Each ping's index in the observations.</summary>
    public int[] Sources { get; }

    /// <summary>In the track's seconds.</summary>
    public Pitches Pitches { get; }

    /// <summary>The vehicle at each ping, if the pings' clock is right.</summary>
    public Motion[] Motions { get; }

    /// <summary>The steps and leaps found in the GPS's positions.</summary>
    public List<Warning> Faults { get; private init; } = [];

    /// <summary>Where the vehicle was last, leaving out a leap of the GPS; null with no fixes.</summary>
    public GpsFix? LastFix { get; private init; }

    /// <summary>The last that can say something, by the pings' own clock.</summary>
    public DateTime LastPing => Observations.Pings[Sources[^1]].Time;

    /// <summary>The likeliest run of pings that this vehicle's motion can have caused, wherever the beacon lies.</summary>
    public ViterbiAssociation Run =>
        _run ??= new(Pitches, Array.ConvertAll(Motions, motion => _hzPerMps * ViterbiAssociation.SlackMps2(motion)));

    /// <summary>Whether the course changed while pings were heard.</summary>
    public bool Turns
    {
        get
        {
            var meanDeg = Motions.Aggregate(default(Vec3), (sum, motion) => sum + motion.Velocity).AzimuthDeg;
            return Motions.Any(motion => motion.Velocity.HorizontalLength > Locator.MovingMps
                && Math.Abs(Angles.Wrap180(motion.Velocity.AzimuthDeg - meanDeg)) > TurnDeg);
        }
    }

    /// <summary>A leg for each vehicle, all in the frame of one place where a ping was heard.</summary>
    public static Leg[] Of(IReadOnlyList<Observations> vehicles, LocateOptions options)
    {
        var faults = vehicles.Select(_ => new List<Warning>()).ToArray();
        var fixes = vehicles
            .Select((vehicle, i) => FixFilter.Clean(AroundPings(vehicle), faults[i], vehicle.Fixes.Count)).ToArray();
        var middle = fixes.MaxBy(some => some.Count) is [_, ..] most ? most[most.Count / 2] : default;
        var altitudeM = middle.AltitudeM ?? fixes.SelectMany(some => some).Select(fix => fix.AltitudeM).Min() ?? 0;
        var frame = new LocalFrame(middle.Place with { AltitudeM = altitudeM });
        return [.. vehicles.Select((vehicle, i) => new Leg(vehicle, new(fixes[i], frame), options)
        {
            Faults = faults[i],
            LastFix = Last(vehicle, fixes[i]),
        })];
    }

    /// <summary>Every ping of the observations, with its place but with no judgement.</summary>
    public FittedPing[] Unfitted() => [.. Observations.Pings.Select(ping => Track.At(ping.Time) is { } motion
        ? new FittedPing(ping, false, Track.Frame.ToPlace(motion.Position), null, null) { Velocity = motion.Velocity }
        : new FittedPing(ping, false, null, null, null))];

    // Only fixes near a ping were cleaned.
    private static GpsFix? Last(Observations vehicle, ArraySegment<GpsFix> cleaned) => vehicle.Fixes is not [.., var last] ? null
        : cleaned.Count > 0 && (last.Time - vehicle.Pings[^1].Time).TotalSeconds <= MarginS ? cleaned[^1]
        : last;

    private static IEnumerable<GpsFix> AroundPings(Observations vehicle) =>
        Excerpt.FixesNear(vehicle.Fixes, vehicle.Pings).Select(index => vehicle.Fixes[index]);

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
