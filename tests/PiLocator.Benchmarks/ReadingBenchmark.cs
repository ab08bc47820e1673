using System.IO.Compression;
using System.Text;
using PiLocator.Core;
using PiLocator.Core.Tracks;
using PiLocator.Formats.Pings;
using PiLocator.Formats.Text;
using PiLocator.Formats.Tracks;
using PiLocator.Simulation.Receivers;

namespace PiLocator.Benchmarks;

/// <summary>Whether reading is linear in the size of a log, and how soon a file beyond a limit is refused.</summary>
internal static class ReadingBenchmark
{
    private const int Repeats = 3;

    private sealed record Kind(string Name, string Head, Func<GpsFix, string> Row, string Tail = "");

    private static readonly Kind[] Kinds =
    [
        new("NMEA", "", fix => new GpsEpoch(0, fix, Valid: true).ToNmea()),
        new("GPX", "<gpx><trk><trkseg>", fix =>
            $"""<trkpt lat="{fix.Latitude:F7}" lon="0.1"><time>{fix.Time:s}Z</time></trkpt>""",
            "</trkseg></trk></gpx>"),
        new("IGC", "HFDTE100526\n", fix => $"B{fix.Time:HHmmss}00{fix.Latitude * 60_000:00000}N00006000EA0032000341\n"),
        new("CSV track", $"{TrackTable.Header}\n", fix => $"{TrackTable.ToRow(fix)}\n"),
        new("ping log", $"{PingLog.Header}\n", fix => $"{PingLog.ToRow(new(fix.Time, 700 + fix.Latitude, 20, 0.1))}\n"),
    ];

    public static void Run(string[] arguments)
    {
        var fixes = arguments.Flag("--fixes", 30_000);
        Figures.Header("Log", $"{fixes} rows, s", $"{10 * fixes} rows, s", "Ratio");
        foreach (var kind in Kinds)
        {
            var (large, small) = (Seconds(kind, 10 * fixes), Seconds(kind, fixes));
            Figures.Row(kind.Name, $"{small:F3}", $"{large:F3}", $"{large / small:F1}");
        }

        Console.WriteLine();
        Figures.Header("Beyond a limit", "Refused after, s");
        Refuse("a line of 100 MB", Repeated("time,lat,lon\n", "x", 100_000_000));
        Refuse("XML a million levels deep", Repeated("<gpx>", "<a>", 1_000_000));
        Refuse("a tag with a million attributes", Repeated("<gpx><trkpt", " a='1'", 1_000_000));
        Refuse("ten million rows of nonsense", Repeated("time,lat,lon\n", "x,y,z\n", 10_000_000));
        Refuse("100 MB of empty lines in gzip", Packed(Repeated("time,lat,lon\n", "\n", 100_000_000)));
    }

    /// <summary>The least of a few runs, of which the first also compiles the reader.</summary>
    private static double Seconds(Kind kind, int rows)
    {
        var bytes = Encoding.ASCII.GetBytes(
            kind.Head + string.Concat(Enumerable.Range(0, rows).Select(Fix).Select(kind.Row)) + kind.Tail);
        int Count(Input input) => kind.Name == "ping log" ? PingLog.Read(input).Count : TrackReader.Read(input).Count;
        return Enumerable.Range(0, Repeats).Min(_ =>
        {
            GC.Collect();
            return Figures.CpuSeconds(() =>
                ArgumentOutOfRangeException.ThrowIfNotEqual(Count(new(new MemoryStream(bytes), kind.Name)), rows));
        });
    }

    /// <summary>North and south again along a meridian, at 11 m/s.</summary>
    private static GpsFix Fix(int second)
    {
        var leg = second % 10_000 - 5000;
        var time = new DateTime(2026, 5, 10, 0, 0, 0, DateTimeKind.Utc).AddSeconds(second);
        return new(time, Math.Abs(leg) * 1e-4, 0.1, 341, 11.06, leg < 0 ? 180 : 0);
    }

    private static void Refuse(string what, byte[] bytes) => Figures.Row(what, $"{Figures.CpuSeconds(() => Refuse(bytes)):F3}");

    private static void Refuse(byte[] bytes)
    {
        try
        {
            TrackReader.Read(new(new MemoryStream(bytes), "log"));
        }
        catch (InputException)
        {
            return;
        }

        throw new InvalidOperationException("The log was not refused.");
    }

    private static byte[] Repeated(string head, string part, int times)
    {
        var bytes = new byte[head.Length + part.Length * times];
        Encoding.ASCII.GetBytes(head, bytes);
        for (var at = head.Length; at < bytes.Length; at++)
            bytes[at] = (byte)part[(at - head.Length) % part.Length];
        return bytes;
    }

    private static byte[] Packed(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
            gzip.Write(bytes);
        return packed.ToArray();
    }
}
