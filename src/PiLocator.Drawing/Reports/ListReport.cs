using PiLocator.Core;
using PiLocator.Core.Hunts.Beacons;
using PiLocator.Drawing.Maps;
using PiLocator.Formats.Beacons;
using PiLocator.Formats.Exports;
using SkiaSharp;
using static System.Net.WebUtility;

namespace PiLocator.Drawing.Reports;

/// <summary>The parts of a report that show a whole list: its table, and one map with every place.</summary>
internal static class ListReport
{
    private const int Width = 1200, Margin = 24, TitleHeight = 60, LineHeight = 22, MapHeight = 800, ColumnGap = 18;

    public static void DrawMap(SKCanvas canvas, SKRect box, Report report) => new HuntMap(canvas, HuntMap.Overview(report, box))
        .Draw(report with { Solution = report.Solution with { Pings = [] } }, withHeat: false);

    public static string ToHtml(Report report, BeaconTable table)
    {
        var rows = table.Rows.Select(row => $"<tr{(row.RateAlarm() is null ? "" : " class=alarm")}>{Cells("td", row.Cells())}");
        return $"""
            <table class=list><tr>{Cells("th", BeaconTableText.Headings)}{string.Concat(rows)}</table>
            <pre>{HtmlEncode(string.Join('\n', Remarks(report, table)))}</pre>
            """;

        static string Cells(string tag, string[] cells) => string.Concat(cells.Select(cell => $"<{tag}>{HtmlEncode(cell)}"));
    }

    public static byte[] ToPng(Report report, BeaconTable table)
    {
        string[][] rows = [BeaconTableText.Headings, .. table.Rows.Select(row => row.Cells())];
        var heading = new TextStyle(15, Colours.Text, Bold: true);
        var widths = rows[0].Select((_, column) => rows.Max(cells => heading.Width(cells[column])) + ColumnGap).ToArray();
        var width = Math.Max(Width, (int)widths.Sum() + 2 * Margin);
        var body = heading with { Bold = false };
        var remarks = Remarks(report, table).SelectMany(remark => body.Wrap(remark, width - 2 * Margin)).ToArray();
        var mapTop = TitleHeight + (rows.Length + remarks.Length + 2) * LineHeight;
        return Picture.Png(width, mapTop + MapHeight + Margin, canvas =>
        {
            (heading with { Size = 26 }).Fitting(report.Name, width - 2 * Margin)
                .Draw(canvas, report.Name, Margin, TitleHeight - 16);
            foreach (var (row, cells) in rows.Index())
            {
                var style =
                    row == 0 ? heading : table.Rows[row - 1].RateAlarm() is null ? body : body with { Colour = Colours.Red };
                foreach (var (column, cell) in cells.Index())
                    style.Draw(canvas, cell, Margin + widths[..column].Sum(), Baseline(row));
            }

            foreach (var (line, remark) in remarks.Index())
                body.Draw(canvas, remark, Margin, Baseline(rows.Length + 1 + line));
            DrawMap(canvas, new(Margin, mapTop, width - Margin, mapTop + MapHeight), report);
        });

        static float Baseline(int line) => TitleHeight + (line + 0.7f) * LineHeight;
    }

    private static IEnumerable<string> Remarks(Report report, BeaconTable table)
    {
        var remarks = table.Remarks(Audience.Display).ToArray();
        return remarks.Concat(report.Warnings.Except(remarks).Select(warning => $"Warning: {warning}"));
    }
}
