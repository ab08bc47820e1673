using PiLocator.Core.Geodesy;
using PiLocator.Core.Location.Search;
using PiLocator.Core.Tracks;

namespace PiLocator.Core.Location;

/// <summary>What a method concludes, still in the frame of the legs.</summary>
/// <param name="Curves">For the best candidate, one for each leg that was solved.</param>
internal sealed record MethodResult(
    AnswerStatus Status, Reason? Reason, IReadOnlyList<LocalCandidate> Candidates, IReadOnlyList<LegCurve> Curves)
{
    /// <summary>The best candidate's fit, for the next solve to start from.</summary>
    public InitialGuess? Guess { get; init; }

    /// <summary>The log of the odds on a beacon against none, where a full search has weighed them.</summary>
    public double LogOdds { get; init; }

    /// <summary>The legs that were not pooled, and why.</summary>
    public IReadOnlyList<(Leg Leg, Reason Reason)> LeftOut { get; init; } = [];

    /// <summary>The legs whose own places lie far from most others'.</summary>
    public IReadOnlyList<Leg> Disagreeing { get; init; } = [];

    public static MethodResult None(Reason reason) => new(AnswerStatus.None, reason, [], []);
}

/// <summary>A candidate in the frame of the legs.</summary>
internal sealed record LocalCandidate(Vec3 Position, double Probability, Ellipse Ellipse95)
{
    public GroundVelocity? Velocity { get; init; }

    public Candidate ToCandidate(LocalFrame frame)
    {
        var place = frame.ToPlace(Position);
        return new(place, Probability, Ellipse95 with { AzimuthDeg = AzimuthThere(Ellipse95.AzimuthDeg) % 180 })
        {
            Velocity = Velocity is { } velocity ? velocity with { CourseDeg = AzimuthThere(velocity.CourseDeg) } : null,
        };

        // Far from the frame's origin, north is another direction.
        double AzimuthThere(double azimuthDeg) =>
            new LocalFrame(place).TurnToLocal(frame.TurnToEcef(Vec3.Toward(azimuthDeg))).AzimuthDeg;
    }
}

/// <summary>A fit's curve through one leg's pings. Frequencies count from the leg's middle, and shifts are as heard.</summary>
/// <param name="Motions">The vehicle at each ping's true time.</param>
internal sealed record LegCurve(
    Leg Leg, Motion[] Motions, bool[] Used, double[] FittedHz, double[] ShiftsHz, ReceiverFit Receiver)
{
    /// <summary>Every ping of the leg's observations, judged or not.</summary>
    public FittedPing[] Pings()
    {
        var pings = Leg.Unfitted();
        for (var i = 0; i < Leg.Count; i++)
        {
            ref var ping = ref pings[Leg.Sources[i]];
            var heardAt = Leg.Track.Frame.ToPlace(Motions[i].Position);
            ping = new(ping.Ping, Used[i], heardAt, Leg.Pitches.MiddleHz + FittedHz[i], (int)Receiver.Sideband * ShiftsHz[i])
            {
                Velocity = Motions[i].Velocity,
                Sideband = Receiver.Sideband,
            };
        }

        return pings;
    }
}
