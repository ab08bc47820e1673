namespace PiLocator.Formats.Exports;

/// <summary>One kind of file that a report can be written as. The stream is left open.</summary>
/// <param name="Extension">In lower case, with its dot.</param>
internal sealed record ExportFormat(string Extension, string MediaType, Action<Report, Stream> Write)
{
    /// <summary>The formats that other map programs read. The pictures, which need Skia, are added in Drawing.</summary>
    public static IReadOnlyList<ExportFormat> Maps { get; } =
    [
        new(".gpx", "application/gpx+xml", GpxExport.Write),
        new(".kml", "application/vnd.google-earth.kml+xml", KmlExport.Write),
        new(".geojson", "application/geo+json", GeoJsonExport.Write) { ListsPings = true },
    ];

    /// <summary>It has a use for the hunt's journal.</summary>
    public bool ListsPings { get; init; }

    public byte[] ToBytes(Report report)
    {
        using var bytes = new MemoryStream();
        Write(report, bytes);
        return bytes.ToArray();
    }
}
