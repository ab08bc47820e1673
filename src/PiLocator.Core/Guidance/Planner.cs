using PiLocator.Core.Geodesy;
using PiLocator.Core.Location;

namespace PiLocator.Core.Guidance;

/// <summary>Forecasts a fan of courses, and picks the one after which the miss is expected to be least.</summary>
internal static class Planner
{
    /// <summary>Enough to draw a turn and a pass, and few enough to forecast for each snapshot.</summary>
    private const int Steps = 24;

    /// <summary>What a pilot takes to roll into a turn.</summary>
    private const double RollInS = 2;

    /// <summary>The look ahead goes this many times as far as the beacon, since most is learnt in passing it.</summary>
    private const double LookBeyond = 1.3;

    /// <summary>From about a half turn, to as long as anyone holds a course.</summary>
    private const double ShortestLookS = 25, LongestLookS = 600;

    /// <summary>The residuals of a few pings can be smaller than the noise that is to come.</summary>
    private const double UsualNoiseHz = 1, LeastNoiseHz = 0.3;

    /// <summary>Level with the track, the line of sight would have no direction in passing.</summary>
    private const double LeastDepthM = 20;

    /// <summary>A half turn must gain this share over holding the course, so that the advice does not dither.</summary>
    private const double Reluctance = 0.3;

    /// <summary>Such a leg makes good three quarters of its length, and an airplane has time to turn onto it.</summary>
    private const double WeaveOffDeg = 40;

    /// <summary>
    /// From further off than this, no course leads away. Where little is left to gain, a turn would never seem worth making.
    /// </summary>
    private const double RoomToTurnS = 15;

    /// <summary>A new course must gain this share over the one that was advised.</summary>
    private const double WorthChanging = 0.2;

    /// <summary>Closest together near the bearing, where a few degrees decide how near the pass is.</summary>
    private static readonly double[] OffBearingDeg = [0, -12, 12, -25, 25, -45, 45, -70, 70, -100, 100, -140, 140];

    /// <summary>
    /// With no place yet, S-turns about the way to the predicted landing, or else the way made good: they swing the pitch, and
    /// unlike a circle lose no ground.
    /// </summary>
    /// <param name="lastDeg">The leg that ends.</param>
    public static double WeaveDeg(VehicleState motion, Near? near, double? lastDeg)
    {
        var aboutDeg = near is not null ? motion.Place.BearingDeg(near.Place)
            : motion.Past.Count > 1 ? (-motion.Past[0].Position).AzimuthDeg
            : motion.CourseDeg;
        var wasRight = Angles.Wrap180((lastDeg ?? motion.CourseDeg) - aboutDeg) > 0;
        return aboutDeg + (wasRight ? -WeaveOffDeg : WeaveOffDeg);
    }

    /// <param name="heldDeg">The course that was last advised.</param>
    public static double BestCourseDeg(Answer answer, VehicleState motion, double? heldDeg)
    {
        var gear = new Gear(answer.FrequencyHz, Math.Max(answer.RmsHz ?? UsualNoiseHz, LeastNoiseHz));
        var places = answer.Candidates.Take(2).Select(candidate => PlaceOf(candidate, motion, gear)).ToArray();
        var best = places[0].Beacon;
        var toBeaconS = best.HorizontalLength / Math.Max(motion.SpeedMps, 1);
        var lookS = Math.Clamp(LookBeyond * toBeaconS, ShortestLookS, LongestLookS);
        var bestDeg = OffBearingDeg.Select(off => best.AzimuthDeg + off).Append(motion.CourseDeg).Where(IsAllowed).MinBy(Cost);
        return heldDeg is { } held && IsAllowed(held) && Cost(bestDeg) > (1 - WorthChanging) * Cost(held) ? held : bestDeg;

        bool IsAllowed(double courseDeg) => toBeaconS < RoomToTurnS || Math.Abs(Angles.Wrap180(courseDeg - best.AzimuthDeg)) < 90;

        double Cost(double courseDeg)
        {
            var way = Way(motion, courseDeg, lookS);
            var missM2 = places.Sum(place => place.Probability * place.Forecast.After(way).SquaredMissM2);
            var mirrorM2 = places is [var first, var second] ? MirrorMissM2(first, second, way, gear) : 0;
            var halfTurns = Math.Abs(Turn.Between(motion.CourseDeg, courseDeg).Deg) / 180;
            return (missM2 + mirrorM2) * (1 + Reluctance * halfTurns);
        }
    }

    private static Place PlaceOf(Candidate candidate, VehicleState motion, Gear gear)
    {
        var beacon = motion.Frame.ToLocal(candidate.Place);
        beacon = beacon with { Z = Math.Min(beacon.Z, -LeastDepthM) };
        var forecast = new Forecast(beacon, candidate.Ellipse95, gear).After(motion.Past);
        return new(beacon, candidate.Probability, forecast);
    }

    /// <summary>The squared miss from still picking the wrong place, by Bhattacharyya's bound on the odds of that.</summary>
    private static double MirrorMissM2(Place first, Place second, Moment[] way, Gear gear)
    {
        var gapsHz = Array.ConvertAll(way, moment => first.Forecast.ShiftHz(moment) - second.Forecast.ShiftHz(moment));

        // A gap that opens slowly passes for drift, so only its changes from step to step tell the two apart.
        var stepS = way[1].AtS;
        var noiseHz2 = 2 * gear.NoiseHz * gear.NoiseHz / stepS;
        var walkHz2 = gear.WalkHzPerRootS * gear.WalkHzPerRootS * stepS;
        var changesHz = gapsHz.Zip(gapsHz.Skip(1), (before, after) => after - before);
        var chiSquared = changesHz.Sum(change => change * change) / (noiseHz2 + walkHz2);

        var chanceOfWrong = Math.Sqrt(first.Probability * second.Probability) * Math.Exp(-chiSquared / 8);
        var apart = first.Beacon - second.Beacon;
        return apart.Dot(apart) * chanceOfWrong;
    }

    /// <summary>The vehicle rolls from its present turn into the fastest it may make, then holds the course.</summary>
    private static Moment[] Way(VehicleState motion, double wantedDeg, double lookS)
    {
        var stepS = lookS / Steps;
        var fastest = motion.FastestTurnDegPerS;
        var courseDeg = motion.CourseDeg;
        var turnDegPerS = Math.Clamp(motion.TurnDegPerS, -fastest, fastest);

        var way = new Moment[Steps + 1];
        way[0] = motion.Past[^1];
        for (var i = 1; i <= Steps; i++)
        {
            // Spread over the time to roll in and out again, so that the turn does not overshoot.
            var toTurnDeg = Angles.Wrap180(wantedDeg - courseDeg);
            var wantedTurn = Math.Clamp(toTurnDeg / Math.Max(stepS, 2 * RollInS), -fastest, fastest);
            turnDegPerS += (wantedTurn - turnDegPerS) * Math.Min(stepS / RollInS, 1);
            courseDeg += turnDegPerS * stepS;

            var velocity = Vec3.Toward(courseDeg, motion.SpeedMps);
            var meanVelocity = (way[i - 1].Velocity + velocity) / 2;
            way[i] = new(i * stepS, way[i - 1].Position + meanVelocity * stepS, velocity);
        }

        return way;
    }

    private sealed record Place(Vec3 Beacon, double Probability, Forecast Forecast);
}
