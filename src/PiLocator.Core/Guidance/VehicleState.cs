using PiLocator.Core.Geodesy;
using PiLocator.Core.Tracks;

namespace PiLocator.Core.Guidance;

/// <summary>Where the hunter has lately been and how they move now, in metres from the last fix.</summary>
internal sealed class VehicleState
{
    /// <summary>The time between the points of <see cref="Past"/>.</summary>
    public const double StepS = 2;

    // The past that advice looks at; a GPS's own noise at a standstill; a brisk walk; and a pause at a junction.
    private const double MemoryS = 60, StillMps = 0.5, WalkingMps = 2.5, PauseS = 10;

    private VehicleState(DateTime time, LocalFrame frame, List<Moment> past)
    {
        Time = time;
        Frame = frame;
        Past = past;
    }

    public DateTime Time { get; }

    public LocalFrame Frame { get; }

    /// <summary>Oldest first, ending at the present.</summary>
    public IReadOnlyList<Moment> Past { get; }

    public GeoPoint Place => Frame.Origin;

    public double SpeedMps => Past[^1].Velocity.HorizontalLength;

    public double CourseDeg => Past[^1].Velocity.AzimuthDeg;

    public double TurnDegPerS => Past is [.., var before, var now] && !IsStill
        ? Angles.Wrap180(CourseDeg - before.Velocity.AzimuthDeg) / (now.AtS - before.AtS)
        : 0;

    public bool IsStill => SpeedMps < StillMps;

    /// <summary>Walking or stopped, for longer than a car pauses at a junction.</summary>
    public bool IsOnFoot => Past.All(moment => moment.AtS < -PauseS || moment.Velocity.HorizontalLength < WalkingMps);

    /// <summary>A level turn at 30 degrees of bank, g·tan 30° / v, and no faster than a car takes a corner.</summary>
    public double FastestTurnDegPerS => Math.Min(double.RadiansToDegrees(5.66 / SpeedMps), 15);

    /// <summary>Slower than an airplane flies.</summary>
    public bool IsSlow => SpeedMps < 33;

    /// <summary>Null when standing still, with no course to turn from.</summary>
    public Turn? TurnTo(double wantedDeg) => IsStill ? null : Turn.Between(CourseDeg, wantedDeg);

    public static VehicleState Of(IReadOnlyList<GpsFix> track)
    {
        var frame = new LocalFrame(track[^1].Place);
        var fixes = new List<GpsFix> { track[^1] };
        for (var i = track.Count - 2; i >= 0 && SecondsAgo(track[i]) <= MemoryS; i--)
        {
            if (SecondsAgo(track[i]) >= SecondsAgo(fixes[^1]) + StepS)
                fixes.Add(track[i]);
        }

        fixes.Reverse();
        var past = fixes.Select((fix, i) => new Moment(-SecondsAgo(fix), frame.ToLocal(fix.Place), Velocity(fix, i)));
        return new(track[^1].Time, frame, [.. past]);

        double SecondsAgo(GpsFix fix) => (track[^1].Time - fix.Time).TotalSeconds;

        Vec3 Velocity(GpsFix fix, int i) => fix switch
        {
            { SpeedMps: { } speed, CourseDeg: { } course } => Vec3.Toward(course, speed),
            { SpeedMps: < StillMps } => default,
            _ when fixes.Count > 1 => Between(fixes[Math.Max(i - 1, 0)], fixes[Math.Max(i, 1)]),
            _ => default,
        };

        Vec3 Between(GpsFix from, GpsFix to) =>
            (frame.ToLocal(to.Place) - frame.ToLocal(from.Place)) / (to.Time - from.Time).TotalSeconds;
    }
}

/// <param name="AtS">Seconds from now: negative in the past.</param>
internal readonly record struct Moment(double AtS, Vec3 Position, Vec3 Velocity);
