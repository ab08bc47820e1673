using PiLocator.Formats.Exports;
using SkiaSharp;

namespace PiLocator.Drawing.Reports;

/// <summary>
/// The report as one picture, to send to whoever does the walking: the answer in words, the maps and the curve.
/// </summary>
internal static class PngReport
{
    private const int Width = 1200, Margin = 24;
    private const int TitleHeight = 60, LineHeight = 24, MapHeight = 520, KeyHeight = 36, PlotHeight = 360;

    private static readonly TextStyle Title = new(26, Colours.Text, Bold: true);
    private static readonly TextStyle Body = new(17, Colours.Text);
    private static readonly TextStyle Key = new(13, Colours.Faint);

    public static void Write(Report report, Stream stream)
    {
        if (report.Beacons is { } table)
        {
            stream.Write(ListReport.ToPng(report, table));
            return;
        }

        var lines = report.ToText().Split('\n')
            .SelectMany(line => Body.Wrap(line, Width - 3 * Margin).Select(part => (Text: part, IsDetail: line.StartsWith(' '))))
            .ToArray();
        var mapTop = TitleHeight + lines.Length * LineHeight + Margin / 2;
        var plotTop = mapTop + MapHeight + KeyHeight;
        stream.Write(Picture.Png(Width, plotTop + PlotHeight, canvas =>
        {
            Title.Fitting(report.Name, Width - 2 * Margin).Draw(canvas, report.Name, Margin, TitleHeight - 16);
            foreach (var (row, line) in lines.Index())
                Body.Draw(canvas, line.Text, line.IsDetail ? 2 * Margin : Margin, TitleHeight + (row + 0.7f) * LineHeight);
            DrawMaps(canvas, new(Margin, mapTop, Width - Margin, mapTop + MapHeight), report);
            Figures.Curve(report).Draw(canvas, new(Margin / 2, plotTop, Width - Margin / 2, plotTop + PlotHeight));
        }));
    }

    private static void DrawMaps(SKCanvas canvas, SKRect box, Report report)
    {
        var hasPlace = report.Answer.Candidates.Count > 0;
        var closeUp = box with { Left = box.Right - 0.8f * MapHeight };
        Figures.DrawOverview(canvas, hasPlace ? box with { Right = closeUp.Left - Margin / 2 } : box, report);
        if (!hasPlace)
            return;

        Figures.DrawCloseUp(canvas, closeUp, report);
        Key.Draw(canvas, Figures.MapKey(report), box.Left, box.Bottom + 18);
        Key.Draw(canvas, Figures.CloseUpKey(report), closeUp.Left, box.Bottom + 18);
    }
}
