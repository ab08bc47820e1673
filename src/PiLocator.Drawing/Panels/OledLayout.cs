using SkiaSharp;

namespace PiLocator.Drawing.Panels;

/// <summary>128×64 pixels, each lit or dark: the arrow and three short lines, then two lines across the foot.</summary>
internal sealed class OledLayout(SKCanvas canvas)
    : PanelLayout(canvas, SKColors.Black, new(11, SKColors.White) { Aliased = true }, LineHeight, margin: 0)
{
    public const int Height = 64;

    private const int LineHeight = 11, Radius = 20, ColumnLeft = 45, FootTop = 42;

    public override void DrawArrowView(Readout readout, int tick)
    {
        var left = DrawArrow(readout, new(Radius + 1, Radius + 1), Radius, Body.Colour) ? ColumnLeft : 0;
        var large = (Body with { Size = 22, Bold = true }).Fitting(readout.Headline, Bounds.Width - left);
        large.Draw(Canvas, readout.Headline, left, 17);
        DrawLines([readout.Detail, readout.Signal], Body, left, top: 19);

        string[] usual = [readout.Stoppage ?? readout.Whereabouts ?? readout.Aim, Foot(readout, tick)];
        var alert = Alert(readout, Body, tick);
        var inverse = Body with { Colour = SKColors.Black };
        var litLines = alert is not null ? 2 : readout.Stoppage is not null ? 1 : 0;
        Canvas.Box(SKRect.Create(0, FootTop, Bounds.Width, litLines * LineHeight), Body.Colour);
        foreach (var (row, line) in (alert ?? usual).Index())
            DrawLines([line], row < litLines ? inverse : Body, left: 1, FootTop + row * LineHeight);
    }

    public override void DrawKeyView(string? link)
    {
        if (link is null)
        {
            DrawLines(["No network for a phone", "to reach the page on"], Body, left: 0, top: 16);
            return;
        }

        DrawQrCode(link, SKRectI.Create(Height, Height));
        DrawLines(["Scan to", "open the", "map on a", "phone"], Body, left: Height + 8, top: 9);
    }

    /// <summary>A list's progress, or the coordinates. Those of a beacon that moves take turns with its motion.</summary>
    private static string Foot(Readout readout, int tick)
    {
        if (readout.Progress is { } progress)
            return progress;
        if (readout is not { Motion: { } motion, PlaceTime: { } time })
            return readout.Coordinates;

        string[] turns = [motion, readout.Coordinates, motion, time];
        return turns[tick % turns.Length];
    }
}
