using PiLocator.Core.Guidance;
using PiLocator.Core.Tracks;
using PiLocator.Drawing.Maps;
using PiLocator.Formats.Exports;
using SkiaSharp;

namespace PiLocator.Drawing.Panels;

/// <summary>
/// 240×320 in colour, dark on white for sunlight: the arrow, a band of advice or faults, the map and the coordinates.
/// </summary>
internal sealed class TftLayout(SKCanvas canvas) : PanelLayout(canvas, SKColors.White, new(15, Colours.Text), LineHeight, Margin)
{
    private const int LineHeight = 18, Margin = 5, Radius = 43, ColumnLeft = 98, BandTop = 96, MapTop = 136, FootTop = 298;
    private const int LabelHeight = 14, CourseLength = 45;

    /// <summary>The map holds this much of the track: the way from the airfield would shrink the search to a dot.</summary>
    private static readonly TimeSpan Recent = TimeSpan.FromMinutes(5);

    public override void DrawArrowView(Readout readout, int tick)
    {
        var colour = readout.Steer is { Purpose: Purpose.ReachBeacon } || readout.HasArrived ? Colours.Green : Colours.Text;
        var left = DrawArrow(readout, new(Margin + Radius, Margin + Radius), Radius, colour) ? ColumnLeft : Margin;
        var width = Bounds.Width - left - Margin;
        (Body with { Size = 40, Bold = true }).Fitting(readout.Headline, width).Draw(Canvas, readout.Headline, left, 40);
        (Body with { Size = 20, Bold = true }).Fitting(readout.Detail, width).Draw(Canvas, readout.Detail, left, 66);
        DrawLines([readout.Signal], Body, left, top: 72);

        DrawBand(readout, tick);
        DrawMap(readout, new(0, MapTop, Bounds.Width, FootTop));
        DrawLines([readout.Coordinates], Body with { Size = 17, Bold = true }, Margin, FootTop + 3);
    }

    public override void DrawKeyView(string? link)
    {
        if (link is not null)
            DrawQrCode(link, SKRectI.Create(10, 10, 220, 220));
        var words = link is null
            ? "There is no network for a phone to reach the page on."
            : "Scan this to open the map on a phone.";
        DrawLines(Body.Wrap(words, TextWidth - 20), Body, left: 20, top: 250);
    }

    private void DrawBand(Readout readout, int tick)
    {
        var style = Body with { Bold = true, Colour = SKColors.White };
        var alert = Alert(readout, style, tick);
        Canvas.Box(new(0, BandTop, Bounds.Width, MapTop), alert is null && readout.Stoppage is null ? Colours.Text : Colours.Red);
        var usual = readout is { Stoppage: null, Whereabouts: { } whereabouts }
            ? [readout.Aim, whereabouts]
            : style.Wrap(readout.Stoppage ?? readout.Aim, TextWidth).Take(2);
        DrawLines(alert ?? usual, style, Margin, BandTop + 2);
    }

    private void DrawMap(Readout readout, SKRect box)
    {
        var report = Report.Of(readout.Snapshot) with { Units = readout.Units };
        var track = report.Tracks[0];
        var view = HuntMap.Overview(report with { Tracks = [[.. track.Where(fix => track[^1].Time - fix.Time < Recent)]] }, box);
        new HuntMap(Canvas, view).Draw(report, withHeat: true);
        if (readout.Snapshot.Position is { } here)
            DrawVehicle(view.ToScreen(here.Place), here, readout.Steer, box);

        var label = new TextStyle(12, Colours.Green, Bold: true);
        var baseline = box.Top + LabelHeight;
        if (readout.Progress is { } progress)
        {
            (label with { Size = 14, Colour = Colours.Text }).DrawLabel(Canvas, progress, Margin, baseline);
            baseline += LabelHeight;
        }

        if (readout is { Motion: { } motion, PlaceTime: { } time })
        {
            var dark = label with { Size = 13, Colour = Colours.Text };
            dark.DrawLabel(Canvas, $"Beacon: {motion}", Margin, baseline);
            dark.DrawLabel(Canvas, time, Margin, baseline + LabelHeight);
            baseline += 2 * LabelHeight;
        }

        if (readout.Snapshot.Marks.Count > 0)
            label.DrawLabel(Canvas, readout.Marks, Margin, baseline);
    }

    private void DrawVehicle(SKPoint at, GpsFix here, Steer? steer, SKRect box)
    {
        using var restore = new SKAutoCanvasRestore(Canvas);
        Canvas.ClipRect(box);
        if (steer is { IsManoeuvre: true })
        {
            var end = at + SKMatrix.CreateRotationDegrees((float)steer.CourseDeg).MapPoint(0, -CourseLength);
            Canvas.Polyline([at, end], Paints.Stroke(Colours.Text, 3));
        }

        if (here is { CourseDeg: { } courseDeg, SpeedMps: > 1 })
        {
            var ahead = at + SKMatrix.CreateRotationDegrees((float)courseDeg).MapPoint(0, -15);
            Canvas.Polyline([at, ahead], Paints.Stroke(Colours.Green, 3));
        }

        Canvas.Dot(at, 6.5f, SKColors.White);
        Canvas.Dot(at, 5, Colours.Green);
    }
}
