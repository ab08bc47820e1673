using PiLocator.Core.Geodesy;
using PiLocator.Core.Hunts.Beacons;
using PiLocator.Core.Location;
using PiLocator.Core.Tracks;
using PiLocator.Formats.Answers;
using PiLocator.Formats.Beacons;

namespace PiLocator.Formats.Exports;

/// <summary>A named thing on the map. Every format writes the same ones, in the same order: the answer first.</summary>
internal abstract record Feature(string Name)
{
    public static IEnumerable<Feature> Of(Report report)
    {
        var points = CandidatePoint.AllOf(report).ToArray();
        var title = report.FromOrbit ? "Pass" : "Track";
        var tracks = report.Tracks.Select((fixes, index) =>
            TrackLine.Of(report.Tracks.Count == 1 ? title : $"{title} {index + 1}", fixes));
        return
        [
            .. points,
            .. report.Marks.Select(mark => new MarkPoint(mark)),
            .. points.Where(point => double.IsFinite(point.Candidate.Ellipse95.SemiMajorM))
                .Select(point => new EllipseArea(point)),
            .. points.Where(point => point.Candidate.Velocity is not null).Select(point => new CourseLine(point)),
            .. tracks.Where(track => track.Segments.Count > 0),
        ];
    }

    /// <summary>Lets a longitude run on past ±180°, to keep a shape in one piece.</summary>
    private static GeoPoint Beside(GeoPoint centre, GeoPoint point) =>
        point with { Longitude = centre.Longitude + Angles.Wrap180(point.Longitude - centre.Longitude) };

    /// <summary>A candidate. Its name says if it is one of several, or moves: a handheld GPS shows little else.</summary>
    internal sealed record CandidatePoint(string Name, Candidate Candidate, bool IsFix, string Description) : Feature(Name)
    {
        /// <summary>For which the place holds; null for a lone beacon at rest.</summary>
        public DateTime? Time { get; init; }

        /// <summary>Whose it is, in a hunt with a list.</summary>
        public BeaconRow? Row { get; init; }

        public static IEnumerable<CandidatePoint> AllOf(Report report) => report.Beacons?.Rows.SelectMany(Of)
            ?? report.Answer.Candidates.Select((_, index) => Of(report.Answer, index, label: null, report.Remarks));

        /// <summary>An animal moves on, so each place has its time.</summary>
        private static IEnumerable<CandidatePoint> Of(BeaconRow row)
        {
            var rate = row.Heard?.PulsesPerMinute is { } perMinute ? $", {perMinute:F0} pulses a minute" : "";
            var note = row.Note() is [_, ..] words ? $" Note: {words}." : "";
            var remarks = $"{row.FrequencyHz / 1e6:0.000#} MHz{rate}, last heard {row.Answer.PlaceDateAndTime()}.{note}";
            return row.Answer.Candidates.Select((_, index) =>
                Of(row.Answer, index, row.Label, remarks) with { Row = row, Time = row.Answer.LastPing });
        }

        private static CandidatePoint Of(Answer answer, int index, string? label, string? remarks)
        {
            var candidate = answer.Candidates[index];
            var ellipse = candidate.Ellipse95;
            var isFix = answer.Status == AnswerStatus.Fix;
            var error = $"95% ellipse: ±{AnswerText.Length(ellipse.SemiMajorM)} along {ellipse.AzimuthDeg:000}° true, "
                + $"±{AnswerText.Length(ellipse.SemiMinorM)} across.";
            var maybe = label is null ? "Maybe" : $"{label}, maybe";
            var name = isFix ? label ?? "Beacon" : $"{maybe} {index + 1} ({candidate.Probability * 100:F0}%)";
            var description = $"{error} {remarks}".TrimEnd();
            if (candidate.Velocity is not { } velocity)
                return new(name, candidate, isFix, description);

            var motion = $"Moving {AnswerText.Motion(velocity)}. It was here at {answer.PlaceDateAndTime()}.";
            return new($"{name}, moving", candidate, isFix, $"{motion} {description}") { Time = answer.LastPing };
        }
    }

    internal sealed record MarkPoint(Waypoint Mark) : Feature(Mark.Name);

    /// <summary>A candidate's ellipse.</summary>
    internal sealed record EllipseArea(CandidatePoint Around) : Feature($"{Around.Name}, 95% ellipse")
    {
        /// <summary>Closed and anticlockwise, as KML and RFC 7946 want.</summary>
        public IEnumerable<GeoPoint> Ring()
        {
            var centre = Around.Candidate.Place;
            return Around.Candidate.Ellipse95.Outline(centre).Reverse().Select(point => Beside(centre, point));
        }
    }

    /// <summary>Where a moving candidate goes next, if it keeps its speed and course.</summary>
    internal sealed record CourseLine(CandidatePoint From) : Feature($"{From.Name}, next {Minutes} min")
    {
        /// <summary>Long enough to be seen beside the ellipse, also for a beacon that only drifts.</summary>
        private const int Minutes = 5;

        public GeoPoint[] Ends()
        {
            var start = From.Candidate.Place;
            var velocity = From.Candidate.Velocity.GetValueOrDefault();
            var end = new LocalFrame(start).ToPlace(Vec3.Toward(velocity.CourseDeg, velocity.SpeedMps * 60 * Minutes));
            return [start, Beside(start, end)];
        }
    }

    /// <summary>A track, cut where the GPS was silent and where it crosses the antimeridian.</summary>
    internal sealed record TrackLine(string Name, IReadOnlyList<IReadOnlyList<GpsFix>> Segments) : Feature(Name)
    {
        private const double ShortestOutageS = 30, StepsInAnOutage = 10;

        /// <summary>A longer track is thinned evenly, for the memory's sake.</summary>
        private const int MostFixes = 100_000;

        /// <summary>The segments that make a line: a lone fix does not.</summary>
        public IEnumerable<IReadOnlyList<GpsFix>> Lines => Segments.Where(segment => segment.Count > 1);

        public static TrackLine Of(string name, IReadOnlyList<GpsFix> logged)
        {
            var fixes = logged.Count > MostFixes ? Sampling.Evenly(logged, MostFixes) : logged;
            double StepS(int to) =>
                to > 0 && to < fixes.Count ? (fixes[to].Time - fixes[to - 1].Time).TotalSeconds : double.PositiveInfinity;

            // A gap is judged by its neighbours: some logs, and the old part of a long hunt's track, are sparse all along.
            bool FollowsOutage(int at) =>
                StepS(at) > Math.Max(ShortestOutageS, StepsInAnOutage * Math.Min(StepS(at - 1), StepS(at + 1)));

            var segments = new List<List<GpsFix>>();
            foreach (var (at, fix) in fixes.Index())
            {
                if (at == 0 || FollowsOutage(at) || Math.Abs(fix.Longitude - fixes[at - 1].Longitude) > 180)
                    segments.Add([]);
                segments[^1].Add(fix);
            }

            return new(name, segments);
        }
    }
}
