using PiLocator.Core.Fitting;

namespace PiLocator.Core.Location;

/// <summary>From fixes and pings to a place with an honest ellipse, or to the reason why there is none.</summary>
internal static class Locator
{
    /// <summary>How far from the track a beacon is looked for.</summary>
    public const double FurthestM = 50_000;

    private const double MovingMps = 0.7;

    /// <param name="vehicles">Each has its own oscillator, sideband and clock.</param>
    /// <param name="previous">The last solution of the same hunt, to start from.</param>
    public static Solution Locate(IReadOnlyList<Observations> vehicles, LocateOptions options, Solution? previous = null)
    {
        var legs = Leg.Of(vehicles);
        var telling = Array.FindAll(legs, Tells);
        var verdict = telling.Length == 0 ? Verdict.None(WhySilent(legs)) : new PaperMethod(telling, options).Solve();
        return Present(verdict, legs, options);
    }

    private static bool Tells(Leg leg) =>
        leg.Sightlines.Motions.Count(motion => motion.Velocity.HorizontalLength > MovingMps) >= Leg.FewestPings;

    private static string WhySilent(Leg[] legs) =>
        legs.All(leg => leg.Observations.Pings.Count == 0) ? Reasons.NoPings
        : legs.All(leg => leg.Observations.Pings.Count < Leg.FewestPings) ? Reasons.TooFew
        : legs.All(leg => leg.Count == 0) ? Reasons.NoTrack
        : legs.All(leg => leg.Count < 2 * Leg.FewestPings) ? Reasons.TooFew
        : Reasons.Standing;

    private static Solution Present(Verdict verdict, Leg[] legs, LocateOptions options)
    {
        var curves = Array.ConvertAll(legs, leg => verdict.Curves.FirstOrDefault(curve => curve.Leg == leg));
        var pings = legs.SelectMany((leg, i) => curves[i]?.Pings() ?? leg.Unfitted()).ToArray();
        if (verdict.Status == AnswerStatus.None)
            return new(Answer.None(verdict.Reason!, options.CarrierHz), pings);

        var vehicle = legs.Select(leg => leg.Observations.Fixes).Where(fixes => fixes.Count > 0).MaxBy(fixes => fixes[^1].Time)![^1];
        var candidates = verdict.Spots.Select(spot => spot.ToCandidate(legs[0].Track.Frame).SeenFrom(vehicle.Place)).ToArray();
        var used = Array.FindAll(pings, ping => ping.Used);
        var rmsHz = Math.Sqrt(used.Average(ping => Statistics.Square(ping.Ping.FrequencyHz - ping.FittedHz.GetValueOrDefault())));
        var rejected = pings.Count(ping => ping is { Used: false, FittedHz: not null } or { HeardAt: null });
        return new(new(verdict.Status, verdict.Reason, used.Length, rejected, rmsHz, candidates, options.CarrierHz), pings)
        {
            Receivers = Array.ConvertAll(curves, curve => curve?.Receiver),
        };
    }
}
