using PiLocator.Core.Geodesy;
using PiLocator.Core.Location;
using PiLocator.Core.Tracks;

namespace PiLocator.Core.Guidance;

/// <summary>From an answer and the track so far to one instruction, which holds long enough to be obeyed.</summary>
internal static class Guide
{
    /// <summary>From here a hunter goes on foot, and the beeps' strength changes fast enough to home by.</summary>
    public const double LastStretchM = 200;

    // A hunter sees a payload from a few steps away, and can comb an ellipse of this half-length on foot.
    private const double FewStepsM = 10, SearchableM = 50;

    // An ellipse longer than this share of its distance is a bearing more than a place.
    private const double BearingShare = 0.2;

    // Once sent to the beacon, a vehicle is not called off until the ellipse has grown to this.
    private const double StillGoodM = 20;

    // After the turn itself: a pilot needs a stretch of the new course, and a driver must first come to a junction.
    private const double FastHoldS = 10, SlowHoldS = 20;

    // Faint beeps come a quarter of a minute late.
    private const double SilentS = 20;

    private const double Sigmas95 = 1.96;

    private static readonly string[] CompassPoints =
        ["north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"];

    /// <param name="track">In order of time; the last minute is enough. Empty while the GPS has no fix.</param>
    /// <param name="variationDeg">The setting, east positive; null leaves it to the GPS.</param>
    /// <param name="hearing">Whether any beep has come, which an answer without a place does not tell.</param>
    /// <param name="near">The predicted landing.</param>
    /// <param name="before">The way that was last given.</param>
    public static Directions Direct(
        Answer answer,
        IReadOnlyList<GpsFix> track,
        double? variationDeg = null,
        bool hearing = true,
        Near? near = null,
        Steer? before = null)
    {
        if (track.Count == 0)
            return new(new(variationDeg), null, null, "Waiting", "for the GPS");

        var compass = new Compass(variationDeg ?? track[^1].VariationDeg);
        var motion = VehicleState.Of(track);
        var pointer = answer.Candidates is [var best, ..] ? Point(best, motion) : null;
        Directions Say(string action, string detail, Steer? steer = null) =>
            new(compass, pointer, steer, action, detail) { OnFoot = motion.IsOnFoot };
        Directions Go(Steer steer)
        {
            var cue = steer.Turn is { } turn ? Cues.For(turn, motion.IsSlow, before?.Cue) : (Cue?)null;
            var action = cue?.Words() ?? $"Go {CompassPoints[(int)Math.Round(steer.CourseDeg / 45) % 8]}";
            return Say(action, Words(steer.Purpose), steer with { Cue = cue });
        }

        if (!hearing)
            return near is null ? Say("Listening", "for the beacon") : Go(Toward(near.Place, Purpose.ReachPrediction, motion));

        // No turn can help these.
        if (answer.Reason?.Kind == ReasonKind.OtherCarrier)
            return Say("Set", "the beacon's true frequency");
        if (answer.Reason?.Kind == ReasonKind.WrongSampleRate)
            return Say("Check", "the sample rate");

        if (!motion.IsOnFoot && !IsGoodEnough(answer, before))
            return Go(Manoeuvre(answer, motion, near, before));
        if (pointer is null)
            return Say("Get moving", "to shift the pitch");
        if (answer.Status == AnswerStatus.Ambiguous)
            return Say("Drive or fly on", Words(Purpose.TellPlacesApart));

        var fix = answer.Candidates[0];
        if (pointer.Arrived && motion.IsOnFoot)
        {
            return fix.Velocity is { } velocity
                ? Say("It moved on", $"from here, towards {compass.Text(velocity.CourseDeg)}")
                : Say("Look around", "and up: you are there");
        }

        if (!pointer.IsVague)
            return Go(Toward(fix.Place, Purpose.ReachBeacon, motion));
        return fix.Ellipse95.SemiMajorM <= LastStretchM
            ? Say("Home in", "by the strength of the beeps")
            : Say("Drive or fly on", Words(Purpose.SharpenFix));
    }

    /// <summary>A hunt knows only its own pings and fixes. While it waits for either, the devices tell what is lacking.</summary>
    /// <param name="hasRadio">One is connected.</param>
    /// <param name="beepAgeS">Since the last one, if any came.</param>
    public static Directions Mind(this Directions directions, bool hasPosition, bool hasRadio, double? beepAgeS)
    {
        var hearsBeeps = beepAgeS <= SilentS;
        if (!hasPosition && hearsBeeps)
            return directions with { Detail = "for the GPS. The beacon is heard" };
        if (hasPosition && !hasRadio && !hearsBeeps && directions is { Pointer: null, Steer: null or { IsManoeuvre: true } })
            return directions with { Steer = null, Action = "Connect a radio", Detail = "to hear the beacon" };
        return directions;
    }

    /// <summary>The beacon has been picked up, so nothing leads back to where it lay.</summary>
    public static Directions Ended(this Directions directions) =>
        directions with { Pointer = null, Steer = null, Action = "Found it", Detail = "" };

    private static bool IsGoodEnough(Answer answer, Steer? before) => answer.IsGoodEnough
        || before?.Purpose == Purpose.ReachBeacon
            && answer is { Status: AnswerStatus.Fix, Candidates: [{ Ellipse95.SemiMajorM: <= StillGoodM }] };

    private static Pointer Point(Candidate candidate, VehicleState motion)
    {
        var distanceM = motion.Place.DistanceM(candidate.Place);
        var bearingDeg = motion.Place.BearingDeg(candidate.Place);
        var semiMajorM = candidate.Ellipse95.SemiMajorM;
        var inside = candidate.RadiiTo(motion.Place) <= 1;
        var arrived = semiMajorM <= SearchableM && (inside || distanceM <= FewStepsM);
        var errorDeg = Math.Min(Sigmas95 * candidate.SeenFrom(motion.Place).BearingSigmaDeg!.Value, 180);
        var bearingLeads = semiMajorM > SearchableM && 2 * semiMajorM > BearingShare * distanceM;
        return new(distanceM, bearingDeg, errorDeg, bearingLeads, motion.TurnTo(bearingDeg), arrived);
    }

    private static Steer Toward(GeoPoint place, Purpose purpose, VehicleState motion)
    {
        var courseDeg = motion.Place.BearingDeg(place);
        return new(courseDeg, motion.TurnTo(courseDeg), purpose, motion.Place.DistanceM(place));
    }

    /// <summary>The course that teaches the solver most. Once given it stands for a while, whatever the answer does.</summary>
    private static Steer Manoeuvre(Answer answer, VehicleState motion, Near? near, Steer? before)
    {
        var purpose = answer.Status switch
        {
            AnswerStatus.None => Purpose.FindBearing,
            AnswerStatus.Ambiguous => Purpose.TellPlacesApart,
            _ => Purpose.SharpenFix,
        };
        var held = before is { IsManoeuvre: true } ? before : null;
        if (held is not null && (motion.Time < held.HeldUntil || motion.IsStill))
            return held with { Turn = motion.TurnTo(held.CourseDeg), Purpose = purpose };

        var courseDeg = Angles.Wrap360(purpose == Purpose.FindBearing
            ? Planner.WeaveDeg(motion, near, held?.CourseDeg)
            : Planner.BestCourseDeg(answer, motion, held?.CourseDeg));
        var turn = motion.TurnTo(courseDeg);
        var holdS = Math.Abs(turn?.Deg ?? 0) / motion.FastestTurnDegPerS + (motion.IsSlow ? SlowHoldS : FastHoldS);

        // A course that is kept has had its time, and gives way as soon as another is clearly better.
        var until = courseDeg == held?.CourseDeg ? held.HeldUntil : motion.Time.AddSeconds(holdS);
        return new(courseDeg, turn, purpose) { HeldUntil = until };
    }

    private static string Words(Purpose purpose) => purpose switch
    {
        Purpose.ReachPrediction => "to the predicted landing",
        Purpose.FindBearing => "to find the bearing",
        Purpose.TellPlacesApart => "to tell the places apart",
        Purpose.SharpenFix => "to sharpen the fix",
        _ => "to the beacon",
    };
}
