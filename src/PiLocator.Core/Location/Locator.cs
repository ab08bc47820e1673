using PiLocator.Core.Estimation;
using PiLocator.Core.Geodesy;
using PiLocator.Core.Location.Paper;

namespace PiLocator.Core.Location;

/// <summary>From fixes and pings to a place with an honest ellipse, or to the reason why there is none.</summary>
internal static class Locator
{
    /// <summary>How far from the track a beacon is looked for.</summary>
    public const double FurthestM = 50_000;

    /// <summary>Any slower, and the shift is lost in the GPS's noise.</summary>
    public const double MovingMps = 0.7;

    // A fix is followed until its pings have grown by a twentieth, at one a second, or for half a minute at most.
    private const double SearchEverySPerPing = 0.05, SearchEveryS = 30;

    // A crystal is within 100 ppm, so a clock that is off by five times that is losing or gaining samples.
    private const double SlippingRate = 5e-4;

    /// <param name="vehicles">Each has its own oscillator, sideband and clock.</param>
    /// <param name="previous">The last solution of the same hunt, to start from.</param>
    public static Solution Locate(IReadOnlyList<Observations> vehicles, LocateOptions options, Solution? previous = null)
    {
        var last = previous?.Answer.Candidates is [var best, ..] ? best.Place : (GeoPoint?)null;
        if (options.Thin)
        {
            Observations[] thinned = [.. vehicles.Select(vehicle => Thinning.Thin(vehicle, last))];
            return Solve(Excerpt.Of(thinned, () => last), options, previous);
        }

        var solution = Solve(WithinRoom(vehicles, options), options, previous);
        return Excerpt.Noted(solution, vehicles.Sum(vehicle => vehicle.Pings.Count));
    }

    /// <summary>The vehicles, cut to an <see cref="Excerpt"/> if they are too long to solve whole.</summary>
    public static IReadOnlyList<Observations> WithinRoom(IReadOnlyList<Observations> vehicles, LocateOptions options) =>
        Excerpt.Of(vehicles, () =>
            Locate(vehicles, options with { Thin = true }).Answer.Candidates is [var best, ..] ? best.Place : null);

    private static Solution Solve(IReadOnlyList<Observations> vehicles, LocateOptions options, Solution? previous)
    {
        var legs = Leg.Of(vehicles, options);
        var telling = Array.FindAll(legs, Tells);
        if (telling.Length == 0)
            return ToSolution(MethodResult.None(WhySilent(legs)), legs, options);
        if (options.Method == LocateMethod.Paper)
            return ToSolution(new PaperMethod(telling, options).Solve(), legs, options);

        var newest = telling.Max(leg => leg.Observations.Pings[^1].Time);
        if (previous is not null && Follow(legs, options, previous, newest) is { Status: AnswerStatus.Fix } followed)
        {
            var solution = ToSolution(followed, legs, options);
            return solution with { LogOdds = previous.LogOdds, SearchedUntil = previous.SearchedUntil };
        }

        var found = telling.Length > 1 ? Pooling.Search(telling, options) : new RobustMethod(telling, options).Search();
        return ToSolution(found, legs, options) with { SearchedUntil = newest };
    }

    // A fix is followed until enough new pings have come to make another place worth looking for, or until it leaps.
    private static MethodResult? Follow(Leg[] legs, LocateOptions options, Solution previous, DateTime newest)
    {
        var newsS = (newest - previous.SearchedUntil).TotalSeconds;
        if (previous is not { Answer: { Status: AnswerStatus.Fix, Candidates: [var fix] }, Guess: { } guess }
            || newsS < 0 || newsS > Math.Min(SearchEverySPerPing * previous.Answer.PingsUsed, SearchEveryS)
            || !previous.Receivers.Select(receiver => receiver is not null).SequenceEqual(legs.Select(Tells)))
            return null;

        var place = legs[0].Track.Frame.ToLocal(fix.Place);
        var result = new RobustMethod(Array.FindAll(legs, Tells), options).Follow(place, guess);
        return result.Candidates is [var found] && fix.Ellipse95.Radii(found.Position - place) < 1 ? result : null;
    }

    private static bool Tells(Leg leg) =>
        leg.Motions.Count(motion => motion.Velocity.HorizontalLength > MovingMps) >= Leg.FewestPings;

    private static Reason WhySilent(Leg[] legs) =>
        legs.All(leg => leg.Observations.Pings.Count == 0) ? Reasons.NoPings
        : legs.All(leg => leg.Observations.Pings.Count < Leg.FewestPings) ? Reasons.TooFew
        : legs.All(leg => leg.Count == 0) ? Reasons.NoTrack
        : legs.All(leg => leg.Count < 2 * Leg.FewestPings) ? Reasons.TooFew
        : Reasons.Standing;

    private static Solution ToSolution(MethodResult result, Leg[] legs, LocateOptions options)
    {
        var curves = Array.ConvertAll(legs, leg => result.Curves.FirstOrDefault(curve => curve.Leg == leg));
        var pings = legs.Length == 1 ? PingsOf(0) : [.. legs.SelectMany((_, i) => PingsOf(i))];
        var slips = result.Curves.Select(curve => curve.Receiver.ClockRate).Where(rate => Math.Abs(rate) > SlippingRate);
        var isNone = result.Status == AnswerStatus.None;
        return new(isNone ? Answer.None(result.Reason!, options.CarrierHz) : ToAnswer(result, legs, pings, options), pings)
        {
            Receivers = isNone ? [] : Array.ConvertAll(curves, curve => curve?.Receiver),
            Warnings =
            [
                .. legs.SelectMany(leg => leg.Faults),
                .. slips.Select(rate => new Warning.ClockRate(rate)),
                .. result.LeftOut.Select(left => new Warning.VehicleLeftOut(NumberOf(left.Leg), left.Reason)),
                .. result.Disagreeing.Select(leg => new Warning.VehicleDisagrees(NumberOf(leg))),
            ],
            LogOdds = result.LogOdds,
            Guess = result.Guess,
        };

        int NumberOf(Leg leg) => Array.IndexOf(legs, leg) + 1;

        FittedPing[] PingsOf(int leg) => curves[leg]?.Pings() ?? legs[leg].Unfitted();
    }

    private static Answer ToAnswer(MethodResult result, Leg[] legs, FittedPing[] pings, LocateOptions options)
    {
        var vehicle = legs.Select(leg => leg.LastFix).MaxBy(fix => fix?.Time);
        var candidates = result.Candidates.Select(found => found.ToCandidate(legs[0].Track.Frame));
        var misfitsHz = pings.Where(ping => ping.Used)
            .Select(ping => ping.Ping.FrequencyHz - ping.FittedHz.GetValueOrDefault()).ToArray();
        var rmsHz = Math.Sqrt(Vectors.SumOfSquares(misfitsHz) / Math.Max(misfitsHz.Length, 1));
        var rejected = pings.Count(ping => ping is { Used: false, FittedHz: not null } or { HeardAt: null });
        return new Answer(result.Status, result.Reason, misfitsHz.Length, rejected, rmsHz, [.. candidates], options.CarrierHz)
        {
            LastPing = result.Curves.Max(curve => curve.Leg.LastPing.AddSeconds(-curve.Receiver.ClockErrorS)),
        }.SeenFrom(vehicle?.Place);
    }
}
