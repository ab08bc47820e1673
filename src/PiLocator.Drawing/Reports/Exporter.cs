using PiLocator.Core;
using PiLocator.Formats.Exports;

namespace PiLocator.Drawing.Reports;

/// <summary>Every format that a report can be written as, chosen by extension.</summary>
internal static class Exporter
{
    public static IReadOnlyList<ExportFormat> Formats { get; } =
    [
        .. ExportFormat.Maps,
        new(".csv", "text/csv; charset=utf-8", CsvExport.Write),

        // As a method group, this would load Skia in every command that lists the formats.
        new(".png", "image/png", (report, stream) => PngReport.Write(report, stream)),
        new(".html", "text/html; charset=utf-8", HtmlReport.Write),
    ];

    public static string Extensions => string.Join(", ", Formats.Select(format => format.Extension));

    public static ExportFormat? Find(string fileName) =>
        Formats.FirstOrDefault(format => fileName.EndsWith(format.Extension, StringComparison.OrdinalIgnoreCase));

    public static ExportFormat For(string fileName) =>
        Find(fileName) ?? throw new InputException($"'{fileName}' must end in one of {Extensions}");
}
