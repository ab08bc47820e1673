using PiLocator.Core;
using PiLocator.Core.Location;
using PiLocator.Formats.Answers;
using QRCoder;
using SkiaSharp;

namespace PiLocator.Drawing.Panels;

/// <summary>How one size of panel lays out the views. Those that are only lines of text are the same on each.</summary>
/// <param name="body">The ordinary text; its colour is the foreground.</param>
internal abstract class PanelLayout(SKCanvas canvas, SKColor background, TextStyle body, int lineHeight, int margin)
{
    /// <summary>QRCoder puts a margin of this many modules around a code.</summary>
    private const int QuietModules = 4;

    /// <summary>A warning that lasts must not hide the advice: between two showings of it come so many ticks without.</summary>
    private const int TicksWithoutAlert = 4;

    /// <summary>
    /// An arrow that points up, in a circle of radius 1. It has a shaft, since a dart's corners all look like tips.
    /// </summary>
    private static readonly SKPoint[] ArrowShape =
        [new(0, -1), new(0.7f, 0.1f), new(0.24f, 0), new(0.24f, 0.96f), new(-0.24f, 0.96f), new(-0.24f, 0), new(-0.7f, 0.1f)];

    protected SKCanvas Canvas => canvas;

    protected TextStyle Body => body;

    protected SKRect Bounds => canvas.DeviceClipBounds;

    protected float TextWidth => Bounds.Width - 2 * margin;

    public void Clear() => canvas.Clear(background);

    public abstract void DrawArrowView(Readout readout, int tick);

    public abstract void DrawKeyView(string? link);

    /// <summary>The coordinates large enough to read out over the radio, then the other places and the marks.</summary>
    public void DrawPlaceView(Readout readout, int tick)
    {
        var large = body with { Size = 1.7f * body.Size, Bold = true };
        var snapshot = readout.Snapshot;
        string[] marks = snapshot.MarkAverage is { } average ? [readout.Marks, Unbroken(Readout.Degrees(average))] : [];
        if (readout.Best is not { Place: var place })
        {
            DrawPaged(["No fix yet", .. marks], top: margin, tick);
            return;
        }

        var step = MathF.Floor(1.5f * lineHeight);
        large.Draw(canvas, $"{place.Latitude:F5}", margin, margin + step - 2);
        large.Draw(canvas, $"{place.Longitude:F5}", margin, margin + 2 * step - 1);
        var others = snapshot.Answer.Candidates.Skip(1).Select(other => Unbroken($"or {Readout.Degrees(other.Place)}"));
        var error = readout.IsAmbiguous ? $"{readout.Error}, if it is this one" : readout.Error;
        string[] motion = readout is { Motion: { } moving, PlaceTime: { } time } ? [moving, time] : [];
        DrawPaged([error, .. motion, .. others, .. marks], 2 * (margin + step), tick);
    }

    public void DrawStatusView(Readout readout, int tick)
    {
        var snapshot = readout.Snapshot;
        string?[] lines =
        [
            $"{snapshot.Gps.Summary}, {snapshot.Radio.Summary}",
            $"{readout.Signal}, {snapshot.PingsReceived} pings",
            snapshot.Detector?.NoiseFloorDb is { } floorDb ? $"Noise {floorDb:F0} dBFS/Hz" : null,
            snapshot.Detector?.Beacons.Count is > 1 and var count ? $"{count} beacons heard" : null,
            snapshot.FreeBytes is { } free ? $"{free / 1e9:F1} GB free" : null,
            .. readout.Faults,
            snapshot.Answer.Reason?.ToText(Audience.Display),
        ];
        DrawPaged(lines.OfType<string>().Distinct(), top: margin, tick);
    }

    public void DrawAnnouncement(string words)
    {
        var large = (body with { Size = 2.4f * body.Size, Bold = true, Align = SKTextAlign.Center }).Fitting(words, TextWidth);
        large.Draw(canvas, words, Bounds.MidX, Bounds.MidY + large.Size / 3);
    }

    /// <summary>The two lines of a fault's sentence whose turn it is; null when it is the advice's.</summary>
    protected string[]? Alert(Readout readout, TextStyle style, int tick)
    {
        var alerts = readout.Faults.SelectMany(fault => style.Wrap(fault, TextWidth - 1).Chunk(2)).ToArray();
        return alerts.ElementAtOrDefault(tick % (TicksWithoutAlert + alerts.Length) - TicksWithoutAlert);
    }

    /// <summary>The way to steer, under an N when north is up, or a target on arrival. False if there is neither.</summary>
    protected bool DrawArrow(Readout readout, SKPoint centre, float radius, SKColor colour)
    {
        var weight = MathF.Round(radius / 12);
        SKPaint Paint(bool solid)
        {
            var paint = solid ? Paints.Fill(colour) : Paints.Stroke(colour, weight);
            paint.IsAntialias = !body.Aliased;
            return paint;
        }

        if (readout.HasArrived)
        {
            using var ring = Paint(solid: false);
            using var bull = Paint(solid: true);
            canvas.DrawCircle(centre, radius - weight, ring);
            canvas.DrawCircle(centre, radius / 2, bull);
            return true;
        }

        if (readout.Steer is not { } steer)
            return false;

        if (steer.NorthUp)
        {
            (body with { Bold = true, Align = SKTextAlign.Center })
                .Draw(canvas, "N", centre.X, centre.Y - radius + 0.75f * body.Size);
            centre.Y += body.Size / 2;
            radius -= body.Size / 2;
        }

        var turn = SKMatrix.CreateScale(radius, radius).PostConcat(SKMatrix.CreateRotationDegrees((float)steer.ArrowDeg));
        canvas.Polyline(turn.MapPoints(ArrowShape).Select(corner => corner + centre), Paint(solid: true), close: true);
        return true;
    }

    /// <summary>Dark on light, in the largest whole modules that leave a module of margin.</summary>
    protected void DrawQrCode(string text, SKRectI square)
    {
        using var code = QRCodeGenerator.GenerateQrCode(text, QRCodeGenerator.ECCLevel.L);
        var modules = code.ModuleMatrix.Count - 2 * QuietModules;
        var size = square.Width / (modules + 2);
        var inset = (square.Width - size * modules) / 2;
        var left = square.Left + inset;
        var top = square.Top + inset;
        canvas.Box(square, SKColors.White);
        for (var cell = 0; cell < modules * modules; cell++)
        {
            var (row, column) = int.DivRem(cell, modules);
            if (code.ModuleMatrix[row + QuietModules][column + QuietModules])
                canvas.Box(SKRect.Create(left + column * size, top + row * size, size, size), SKColors.Black);
        }
    }

    protected void DrawLines(IEnumerable<string> lines, TextStyle style, float left, float top)
    {
        foreach (var (row, line) in lines.Index())
            style.Fitting(line, Bounds.Width - left - margin)
                .Draw(canvas, line, left, top + (row + 1) * lineHeight - MathF.Round(lineHeight / 5f));
    }

    /// <summary>Half a pair of coordinates at the foot of a page could be read with the wrong other half.</summary>
    private static string Unbroken(string text) => text.Replace(' ', '\u00a0');

    private void DrawPaged(IEnumerable<string> texts, float top, int tick)
    {
        var pages = texts.SelectMany(text => body.Wrap(text, TextWidth)).Chunk((int)(Bounds.Height - top) / lineHeight).ToArray();
        DrawLines(pages[tick % pages.Length], body, margin, top);
    }
}
