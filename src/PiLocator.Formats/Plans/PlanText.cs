using PiLocator.Core;
using PiLocator.Core.Geodesy;
using PiLocator.Core.Planning;

namespace PiLocator.Formats.Plans;

/// <summary>A plan in words, which name no flag: the page shows them too.</summary>
internal static class PlanText
{
    public const string Caution = "This plan knows nothing of terrain, obstacles or airspace. Check it before you fly.";

    /// <summary>The usual limit for a drone, in the EU's open category; the FAA's 400 feet are 122 m.</summary>
    private const double UsualCeilingM = 120;

    /// <summary>The top of the range of ArduCopter's WPNAV_SPEED, and of PX4's MPC_XY_VEL_MAX.</summary>
    private const double FastDroneMps = 20;

    /// <summary>All but the warnings, a line for each thing.</summary>
    public static IEnumerable<string> Lines(this SearchPlan plan)
    {
        var aircraft = plan.Aircraft;
        var count = plan.Flights.Count;
        yield return $"{(count == 1 ? "One flight" : $"{count} flights")}, in a {plan.Pattern}: "
            + $"{LengthText.Of(plan.LengthM)} in {Minutes(plan.DurationS)}, "
            + $"at {aircraft.SpeedMps:0.#} m/s and {aircraft.HeightM:0.#} m above take-off";
        if (count > 1)
        {
            foreach (var (i, flight) in plan.Flights.Index())
                yield return $"Flight {i + 1}: {LengthText.Of(flight.LengthM)} in {Minutes(flight.DurationS)}";
        }

        yield return plan.Area.Answer switch
        {
            null => $"Area: {LengthText.Of(plan.Area.RadiusM)} around {Degrees(plan.Area.Frame.Origin)}",
            { Candidates: [var fix] } =>
                $"To shrink the ellipse of {LengthText.Of(fix.Ellipse95.SemiMajorM)} at {Degrees(fix.Place)}",
            var answer => $"To tell {answer.Candidates.Count} places apart, and shrink the ellipse",
        };
        if (plan.TakeOff is { } takeOff)
        {
            var doubt = plan.Request.TakeOff is null ? " (assumed: from anywhere else, the flight takes longer)" : "";
            yield return $"Take-off and landing: {Degrees(takeOff)}{doubt}";
        }
        if (aircraft is { IsDrone: false, HeightM: > UsualCeilingM })
            yield return $"With no pilot aboard, an airplane needs permission to fly above {UsualCeilingM} m in most countries.";
        yield return $"Expected error (95%) at {plan.Request.CarrierHz / 1e6} MHz: typically {LengthText.Of(plan.MedianErrorM)}, "
            + $"and {LengthText.Of(plan.WorstErrorM)} at the worst place";
        yield return Caution;
    }

    public static IEnumerable<string> Warnings(this SearchPlan plan)
    {
        if (plan.Aircraft is { IsDrone: true, HeightM: > UsualCeilingM })
            yield return $"In most countries a drone needs permission to fly above {UsualCeilingM} m.";
        if (plan.Aircraft is { IsDrone: true, SpeedMps: > FastDroneMps })
            yield return $"Few multicopters fly missions at over {FastDroneMps} m/s. A slower one takes longer than planned.";
        if (plan.Flights.Count > 1)
        {
            yield return $"The area is too large for one flight of {Minutes(plan.Aircraft.LongestFlightS)}, so it is split into "
                + $"{plan.Flights.Count}. Plan again from the answer after each: that may spare you the rest.";
        }
        if (plan.WorstErrorM > plan.WantedErrorM)
            yield return $"No pattern reaches {LengthText.Of(plan.WantedErrorM)} everywhere. This one comes near the best.";
        if (plan.Area.Answer is { IsGoodEnough: true })
            yield return "The fix is already small enough to search on foot.";
        if (plan.Area.Answer is { Candidates: [{ Velocity: not null }, ..] })
            yield return "The beacon moves, and this plan is for where it was last heard.";
    }

    /// <summary>What a file of one flight is called inside.</summary>
    public static string Title(this SearchPlan plan, int flight) =>
        plan.Flights.Count == 1 ? "PiLocator search" : $"PiLocator search, flight {flight + 1} of {plan.Flights.Count}";

    public static string Remarks(this SearchPlan plan) => string.Join('\n', plan.Lines().Concat(plan.Warnings()));

    private static string Minutes(double seconds) => $"{seconds / 60:0.#} min";

    private static string Degrees(GeoPoint place) => $"{place.Latitude:F5},{place.Longitude:F5}";
}
