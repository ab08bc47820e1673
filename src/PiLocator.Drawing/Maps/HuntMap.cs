using PiLocator.Core.Geodesy;
using PiLocator.Core.Location;
using PiLocator.Formats.Answers;
using PiLocator.Formats.Exports;
using SkiaSharp;

namespace PiLocator.Drawing.Maps;

/// <summary>
/// The map of the reports and of the TFT: heat map, track coloured by Doppler shift, ellipses, marks and a scale.
/// </summary>
internal sealed class HuntMap(SKCanvas canvas, MapView view)
{
    /// <summary>More than a picture can tell apart; the rest of a long hunt's points are skipped.</summary>
    private const int MostPoints = 2000, PixelsPerHeatCell = 6;

    private static readonly SKPoint[] Diamond = [new(0, -5), new(5, 0), new(0, 5), new(-5, 0)];

    /// <summary>From the origin upwards, in pixels: it shows a course, and its length says nothing of speed.</summary>
    private static readonly SKPoint[] CourseArrow =
        [new(-1.5f, 0), new(-1.5f, -24), new(-7, -24), new(0, -38), new(7, -24), new(1.5f, -24), new(1.5f, 0)];

    private readonly bool _isSmall = view.Box.Width < 300;

    private TextStyle Label => new(_isSmall ? 11 : 13, Colours.Text, Bold: true);

    /// <summary>The view that holds the answer, the marks and the track.</summary>
    public static MapView Overview(Report report, SKRect box)
    {
        var marks = report.Marks.Select(mark => mark.Place);
        var way = report.Tracks.SelectMany(Thinned).Select(fix => fix.Place);
        var places = Feature.CandidatePoint.AllOf(report).Select(point => point.Candidate);
        return MapView.Holding([.. Outlines(places), .. marks, .. way], box, leastM: 200);
    }

    public void Draw(Report report, bool withHeat)
    {
        using var restore = new SKAutoCanvasRestore(canvas);
        canvas.ClipRect(view.Box);
        canvas.Box(view.Box, SKColors.White);
        if (withHeat && report is { FromOrbit: false, Answer.Candidates: [var best, ..] })
            DrawHeat(VarianceMap.Of(report.Solution, (int)view.Box.Width / PixelsPerHeatCell, view.CoverM(best.Place)));

        var features = Feature.Of(report).ToArray();
        foreach (var line in features.OfType<Feature.TrackLine>().SelectMany(route => route.Lines))
            canvas.Polyline(Thinned(line).Select(fix => view.ToScreen(fix.Place)), Paints.Stroke(Colours.Faint, 1));
        DrawPings(report.Solution.Pings);
        foreach (var mark in report.Marks)
            DrawMark(mark);
        foreach (var point in features.OfType<Feature.CandidatePoint>().Reverse())
            DrawCandidate(point);
        DrawScale(report.Units);
    }

    /// <summary>The frame, north, and a bar of a round length.</summary>
    public void DrawScale(Units units)
    {
        var box = view.Box;
        var mostM = view.Box.Width / 3 * view.MetresPerPixel;
        var (unit, unitM, _) = units.For(mostM);
        var decade = Math.Pow(10, Math.Floor(Math.Log10(mostM / unitM)));
        var count = decade * (mostM / unitM / decade) switch { >= 5 => 5, >= 2 => 2, _ => 1 };
        var left = box.Left + 8;
        var bottom = box.Bottom - 7;
        var right = left + (float)(count * unitM / view.MetresPerPixel);
        SKPoint[] bar = [new(left, bottom - 4), new(left, bottom), new(right, bottom), new(right, bottom - 4)];
        canvas.Polyline(bar, Paints.Stroke(Colours.Text, 2));
        Label.DrawLabel(canvas, $"{count:0.###} {unit}", left + 5, bottom - 5);
        (Label with { Align = SKTextAlign.Right }).DrawLabel(canvas, "N↑", box.Right - 5, box.Top + Label.Size + 3);
        using var frame = Paints.Stroke(Colours.Rule, 1);
        canvas.DrawRect(box, frame);
    }

    /// <summary>Amber where the pitch varies least, on a log scale, since the variance spans orders of magnitude.</summary>
    private void DrawHeat(VarianceMap? heat)
    {
        if (heat is null)
            return;

        var levels = Array.ConvertAll(heat.VariancesHz2, variance => Math.Log(variance + 1e-3));
        var least = levels.Min();
        var most = levels.Max();
        using var cells = new SKBitmap(heat.Size, heat.Size, isOpaque: true);
        var shares = levels.Select(level => (level - least) / (most - least + 1e-9));
        cells.Pixels = [.. shares.Select(share => Colours.Mix(Colours.Amber, SKColors.White, share * share))];
        using var image = SKImage.FromBitmap(cells);
        var centre = view.ToScreen(heat.Centre);
        var half = (float)(heat.HalfWidthM / view.MetresPerPixel);
        var square = new SKRect(centre.X - half, centre.Y - half, centre.X + half, centre.Y + half);
        canvas.DrawImage(image, square, new SKSamplingOptions(SKFilterMode.Linear));
    }

    private void DrawPings(IReadOnlyList<FittedPing> pings)
    {
        var shown = Thinned(pings).Where(ping => ping is { Used: true, HeardAt: not null, ShiftHz: not null }).ToArray();
        var widestHz = shown.Select(ping => Math.Abs(ping.ShiftHz!.Value)).Append(1e-3).Max();
        foreach (var ping in shown)
        {
            var share = ping.ShiftHz!.Value / widestHz;
            var colour = Colours.Mix(Colours.Rule, share > 0 ? Colours.Red : Colours.Blue, Math.Abs(share));
            canvas.Dot(view.ToScreen(ping.HeardAt!.Value), _isSmall ? 1.5f : 2.6f, colour);
        }
    }

    private void DrawMark(Waypoint mark)
    {
        var at = view.ToScreen(mark.Place);
        canvas.Polyline(Diamond.Select(corner => at + corner), Paints.Fill(Colours.Green), close: true);
        if (!_isSmall)
            new TextStyle(12, Colours.Green).DrawLabel(canvas, mark.Name, at.X + 7, at.Y + 14);
    }

    private void DrawCandidate(Feature.CandidatePoint point)
    {
        var at = view.ToScreen(point.Candidate.Place);
        var outline = Outlines([point.Candidate]).Select(view.ToScreen).ToArray();
        canvas.Polyline(outline, Paints.Fill(Colours.Text.WithAlpha(28)), close: true);
        canvas.Polyline(outline, Paints.Stroke(Colours.Text, 1.5f), close: true);
        if (point.Candidate.Velocity is { } velocity)
            DrawCourse(at, velocity.CourseDeg);
        canvas.Dot(at, 5, SKColors.White);
        canvas.Dot(at, 3.5f, Colours.Text);
        var name = !_isSmall ? point.Name : point.IsFix ? "" : $"{point.Candidate.Probability * 100:F0}%";
        var headsUp = point.Candidate.Velocity is { CourseDeg: < 90 or > 270 };
        var isInRightHalf = at.X > view.Box.MidX;
        var style = Label with { Align = isInRightHalf ? SKTextAlign.Right : SKTextAlign.Left };
        style.DrawLabel(canvas, name, at.X + (isInRightHalf ? -8 : 8), at.Y + (headsUp ? 18 : -7));
    }

    private void DrawCourse(SKPoint from, double courseDeg)
    {
        var scale = _isSmall ? 0.7f : 1;
        var turn = SKMatrix.CreateScale(scale, scale).PostConcat(SKMatrix.CreateRotationDegrees((float)courseDeg));
        var corners = Array.ConvertAll(turn.MapPoints(CourseArrow), corner => from + corner);
        canvas.Polyline(corners, Paints.Stroke(SKColors.White, 3), close: true);
        canvas.Polyline(corners, Paints.Fill(Colours.Text), close: true);
    }

    private static IEnumerable<GeoPoint> Outlines(IEnumerable<Candidate> candidates) => candidates.SelectMany(candidate =>
        double.IsFinite(candidate.Ellipse95.SemiMajorM) ? candidate.Ellipse95.Outline(candidate.Place) : [candidate.Place]);

    private static IEnumerable<T> Thinned<T>(IReadOnlyList<T> all)
    {
        var stride = all.Count / MostPoints + 1;
        return all.Where((_, index) => index % stride == 0 || index == all.Count - 1);
    }
}
