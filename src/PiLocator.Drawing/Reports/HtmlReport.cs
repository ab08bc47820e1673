using System.Text;
using PiLocator.Formats.Exports;
using SkiaSharp;
using static System.Net.WebUtility;

namespace PiLocator.Drawing.Reports;

/// <summary>The report as one page that needs nothing else: no script, and its pictures and map files inside it.</summary>
internal static class HtmlReport
{
    private const int Width = 760;

    public static void Write(Report report, Stream stream) => stream.Write(Encoding.UTF8.GetBytes($$"""
        <!doctype html>
        <html lang="en">
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
        <title>{{HtmlEncode(report.Name)}} · PiLocator</title>
        <style>
          body { font: 17px/1.5 system-ui, sans-serif; color: #14181f; background: #fff }
          body { max-width: {{Width}}px; margin: auto; padding: 1em }
          h1, td, pre { overflow-wrap: anywhere }
          pre { font: inherit; white-space: pre-wrap }
          td { padding: .2em 1em .2em 0 }
          .list { font-size: .75em; text-align: left }
          .list td { overflow-wrap: normal }
          .alarm { color: #c62228; font-weight: bold }
          figure { margin: 1.5em 0; break-inside: avoid }
          figcaption { color: #565e6a; font-size: .85em }
          img { width: 100% }
        </style>
        <h1>{{HtmlEncode(report.Name)}}</h1>
        {{(report.Beacons is { } table ? ListReport.ToHtml(report, table) : $"<pre>{HtmlEncode(report.ToText())}</pre>")}}
        <table>{{string.Concat(Feature.Of(report).Select(Row))}}</table>
        <p>For a GPS or a map program: {{string.Join(", ", ExportFormat.Maps.Select(format => Download(format, report)))}}</p>
        {{string.Join('\n', Pictures(report))}}
        </html>

        """));

    private static string Row(Feature feature)
    {
        if (((feature as Feature.CandidatePoint)?.Candidate.Place ?? (feature as Feature.MarkPoint)?.Mark.Place) is not { } place)
            return "";

        var latitude = $"{place.Latitude:F6}";
        var longitude = $"{place.Longitude:F6}";
        return $"""<tr><td>{HtmlEncode(feature.Name)}<td><a href="geo:{latitude},{longitude}">{latitude}, {longitude}</a></tr>""";
    }

    /// <summary>Only the answer and the marks: a long hunt's track and pings would make the page many megabytes.</summary>
    private static string Download(ExportFormat format, Report report)
    {
        var bytes = format.ToBytes(report with { Tracks = [], Solution = report.Solution with { Pings = [] } });
        var name = $"beacon{format.Extension}";
        return $"""<a download="{name}" href="{DataAddress(format.MediaType, bytes)}">{name}</a>""";
    }

    private static IEnumerable<string> Pictures(Report report)
    {
        if (report.Beacons is not null)
        {
            yield return Figure("The track, and each place.", Width, (canvas, box) => ListReport.DrawMap(canvas, box, report));
            yield break;
        }

        var hasPlace = report.Answer.Candidates.Count > 0;
        var caption = hasPlace ? $"The track. {Figures.MapKey(report)}" : "The track.";
        yield return Figure(caption, 560, (canvas, box) => Figures.DrawOverview(canvas, box, report));
        if (hasPlace)
            yield return Figure(Figures.CloseUpKey(report), 380, (canvas, box) => Figures.DrawCloseUp(canvas, box, report));
        yield return Figure("The frequency of each ping.", 380, Figures.Curve(report).Draw);
        if (hasPlace)
            yield return Figure("A good fit leaves an even band, with no waves.", 260, Figures.Residuals(report).Draw);
    }

    private static string Figure(string caption, int height, Action<SKCanvas, SKRect> draw)
    {
        var png = Picture.Png(Width, height, canvas => draw(canvas, new(0, 0, Width, height)), scale: 1.5f);
        var source = DataAddress("image/png", png);
        return $"""<figure><img alt="{caption}" src="{source}"><figcaption>{caption}</figcaption></figure>""";
    }

    private static string DataAddress(string mediaType, byte[] bytes) =>
        $"data:{mediaType};base64,{Convert.ToBase64String(bytes)}";
}
