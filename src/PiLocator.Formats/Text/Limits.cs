namespace PiLocator.Formats.Text;

/// <summary>The most that a file may hold. Each is far above real use, and is listed in docs/formats.md.</summary>
internal static class Limits
{
    public const int LineLength = 65_536;
    public const int Columns = 2_000;
    public const int LinesAboveHeader = 200;

    /// <summary>Rows, fixes or pings: 55 hours at 10 Hz.</summary>
    public const int Records = 2_000_000;

    /// <summary>Of a file with more measurements, the space commands fit a sample.</summary>
    public const int FittedRecords = 100_000;

    /// <summary>The public catalogue has some 70 000 objects.</summary>
    public const int ElementSets = 500_000;

    /// <summary>For everything but recordings, which stream.</summary>
    public const long LogBytes = 1L << 30;

    /// <summary>Logs pack about tenfold. The ratio counts only beyond <see cref="FreelyUnpackedBytes"/>.</summary>
    public const int UnpackedRatio = 200;
    public const int FreelyUnpackedBytes = 16 << 20;

    public const int Nesting = 64;
    public const int XmlNodeLength = 262_144;
    public const int MetadataBytes = 16 << 20;
    public const int Channels = 64;
    public const double LeastRateHz = 100, MostRateHz = 100e6;
}
