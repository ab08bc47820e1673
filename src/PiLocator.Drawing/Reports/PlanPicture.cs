using PiLocator.Core.Geodesy;
using PiLocator.Core.Planning;
using PiLocator.Drawing.Maps;
using PiLocator.Formats.Answers;
using PiLocator.Formats.Plans;
using SkiaSharp;

namespace PiLocator.Drawing.Reports;

/// <summary>A plan in words, and its pattern over a map of the error that it would leave.</summary>
internal static class PlanPicture
{
    private const int Width = 800, Margin = 20, LineHeight = 21, KeyHeight = 64, Cells = 72;

    /// <summary>The map's bands, as multiples of the worst error in the area; beyond the last it is amber.</summary>
    private static readonly double[] BandEdges = [0.6, 0.8, 1, 2, 4];

    private static readonly SKColor[] BandColours =
    [
        new(0x8c, 0xcf, 0xa4), new(0xb6, 0xe2, 0xc2), new(0xdf, 0xf3, 0xe2),
        new(0xff, 0xf3, 0xd6), new(0xff, 0xe0, 0xa0), new(0xff, 0xc8, 0x66),
    ];

    private static readonly SKColor[] FlightColours = [Colours.Blue, Colours.Red, Colours.Text];
    private static readonly TextStyle Body = new(15, Colours.Text), Key = new(13, Colours.Text);

    public static byte[] ToPng(SearchPlan plan)
    {
        var lines = plan.Remarks().Split('\n').SelectMany(line => Body.Wrap(line, Width - 2 * Margin)).ToArray();
        var top = Margin + lines.Length * LineHeight + Margin / 2;
        var box = SKRect.Create(Margin, top, Width - 2 * Margin, Width - 2 * Margin);
        return Picture.Png(Width, (int)box.Bottom + KeyHeight, canvas =>
        {
            foreach (var (row, line) in lines.Index())
                Body.Draw(canvas, line, Margin, Margin + (row + 0.7f) * LineHeight);
            DrawMap(canvas, box, plan);
            DrawKey(canvas, box, plan);
        });
    }

    private static void DrawMap(SKCanvas canvas, SKRect box, SearchPlan plan)
    {
        var area = plan.Area;
        var outlines = area.Answer is { } answer
            ? answer.Candidates.Select(candidate => candidate.Ellipse95.Outline(candidate.Place)).ToArray()
            : [new Core.Location.Ellipse(area.RadiusM, area.RadiusM, 0).Outline(area.Frame.Origin)];
        var routes = Enumerable.Range(0, plan.Flights.Count).Select(plan.Waypoints).ToArray();
        var view = MapView.Holding([.. outlines.Concat(routes).SelectMany(places => places)], box, leastM: 100);

        using var restore = new SKAutoCanvasRestore(canvas);
        canvas.ClipRect(box);
        DrawErrors(canvas, view, plan);
        foreach (var outline in outlines)
            canvas.Polyline(outline.Select(view.ToScreen), Paints.Stroke(Colours.Faint, 1.5f), close: true);
        foreach (var (flight, route) in routes.Index())
            DrawRoute(canvas, [.. route.Select(view.ToScreen)], FlightColours[flight % FlightColours.Length]);
        if (plan.TakeOff is { } takeOff)
        {
            var at = view.ToScreen(takeOff);
            canvas.Dot(at, 6, Colours.Text);
            (Key with { Bold = true }).DrawLabel(canvas, "Take-off", at.X + 9, at.Y + 16);
        }
        new HuntMap(canvas, view).DrawScale(Units.Metric);
    }

    private static void DrawErrors(SKCanvas canvas, MapView view, SearchPlan plan)
    {
        var middle = plan.Area.ToLocal(view.Frame.Origin);
        var cellM = view.Box.Width * view.MetresPerPixel / Cells;
        using var cells = new SKBitmap(Cells, Cells, isOpaque: true);
        cells.Pixels = [.. Enumerable.Range(0, Cells * Cells).Select(ColourOf)];
        using var image = SKImage.FromBitmap(cells);
        canvas.DrawImage(image, view.Box, new SKSamplingOptions(SKFilterMode.Linear));

        SKColor ColourOf(int cell)
        {
            var offset = new Vec3(cell % Cells + 0.5 - Cells / 2.0, Cells / 2.0 - 0.5 - cell / Cells, 0);
            var place = middle + offset * cellM;

            // What an answer knows holds only near its ellipses. Elsewhere the flight is on its own.
            var nearest = plan.Area.Places.MinBy(possible => (possible.Place - place).Length)!;
            var isKnown = (nearest.Place - place).Length <= nearest.Known?.SemiMinorM;
            var errorM = plan.Coverage.ErrorM(isKnown ? nearest with { Place = place } : new(place));
            return BandColours[BandEdges.Count(edge => errorM > edge * plan.WorstErrorM)];
        }
    }

    private static void DrawRoute(SKCanvas canvas, SKPoint[] points, SKColor colour)
    {
        canvas.Polyline(points, Paints.Stroke(SKColors.White, 4.5f));
        canvas.Polyline(points, Paints.Stroke(colour, 2.5f));
        foreach (var (from, to) in points.Zip(points.Skip(1)).Where(leg => SKPoint.Distance(leg.First, leg.Second) > 40))
        {
            var turn = SKMatrix.CreateRotation(MathF.Atan2(to.Y - from.Y, to.X - from.X));
            var at = new SKPoint(float.Lerp(from.X, to.X, 0.6f), float.Lerp(from.Y, to.Y, 0.6f));
            var arrow = turn.MapPoints([new(7, 0), new(-6, 6), new(-6, -6)]);
            canvas.Polyline(arrow.Select(corner => at + corner), Paints.Fill(colour), close: true);
        }
    }

    private static void DrawKey(SKCanvas canvas, SKRect map, SearchPlan plan)
    {
        const int swatch = 70;
        var left = map.Right - BandColours.Length * swatch;
        var top = map.Bottom + 14;
        Key.Draw(canvas, "Expected error (95%) for a beacon that lies there", map.Left, top + 13);
        foreach (var (i, colour) in BandColours.Index())
            canvas.Box(SKRect.Create(left + i * swatch, top, swatch, 16), colour);
        var centred = Key with { Align = SKTextAlign.Center };
        foreach (var (i, edge) in BandEdges.Index())
            centred.Draw(canvas, Core.LengthText.Of(edge * plan.WorstErrorM), left + (i + 1) * swatch, top + 34);
    }
}
