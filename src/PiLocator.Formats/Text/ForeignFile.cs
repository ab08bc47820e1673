using static System.Buffers.Binary.BinaryPrimitives;

namespace PiLocator.Formats.Text;

/// <summary>Names the files that hunters have and that we do not read, each with a way to one that we do.</summary>
internal static class ForeignFile
{
    private const string Picture = "a picture";
    private const string FromAutopilot = "give the ground station's .tlog of the flight, or the CSV from";
    private const string ArduPilot =
        $"an ArduPilot log; {FromAutopilot} pymavlink's mavlogdump.py --format csv --types GPS FILE.bin > track.csv";

    /// <summary>Each mark is long enough that raw samples do not begin with it by chance.</summary>
    private static readonly (int At, string Mark, string Description)[] Marks =
    [
        (0, "ULog\u0001\u00125", $"a PX4 log; {FromAutopilot} pyulog's ulog2csv -m vehicle_gps_position FILE"),
        (0, "\u00A3\u0095\u0080\u0080YFMT", ArduPilot),
        (0, "FMT, 128, 89,", ArduPilot),
        (8, ".FIT", ForGpsBabel("a FIT track", "garmin_fit")),
        (0, "\u00D0\u00CF\u0011\u00E0", "an old workbook: save the sheet as CSV"),
        (0, "\u00FD7zXZ\0", "an xz archive: unpack it"),
        (4, "1AY&SY", "a bzip2 archive: unpack it"),
        (0, "(\u00B5/\u00FD", "a zstd archive: unpack it"),
        (0, "7z\u00BC\u00AF", "a 7-Zip archive: unpack it"),
        (0, "SQLite format 3", "an SQLite database"),
        (0, "%PDF-", "a PDF document"),
        (0, "\u0089PNG\r\n", Picture),
        (0, "\u00FF\u00D8\u00FF\u00DB\0", Picture),
        (6, "JFIF\0", Picture),
        (6, "Exif\0", Picture),
        (0, "GIF89a", Picture),
        (8, "WEBPVP8", Picture),
        (4, "ftypheic", Picture),
        (4, "ftypavif", Picture),
    ];

    /// <summary>What a file is by its first bytes, and what to do; null if they say nothing.</summary>
    public static string? ByMark(ReadOnlySpan<byte> head)
    {
        var start = System.Text.Encoding.Latin1.GetString(head[..Math.Min(head.Length, 16)]).PadRight(16);
        return Array.Find(Marks, each => start.AsSpan(each.At).StartsWith(each.Mark)).Description;
    }

    /// <summary>The same for files with no mark. Ask only where they hold no NMEA, which a receiver may mix with UBX.</summary>
    public static string? ByContent(ReadOnlySpan<byte> head, ReadOnlySpan<char> text) =>
        HasUbx(head) ? "u-blox's UBX; convert it with gpsd's gpsdecode < FILE > track.json"
        : IsSubtitles(text) ? "subtitles, such as a DJI drone's; formats.md in the manual shows how to make a track of them"
        : null;

    public static string ForGpsBabel(string what, string format) =>
        $"{what}; convert it with gpsbabel -t -i {format} -f FILE -o gpx -F track.gpx";

    /// <summary>Three frames in a row, each two sync bytes, a class, an id, a length, the payload and a checksum.</summary>
    private static bool HasUbx(ReadOnlySpan<byte> head)
    {
        for (int at; (at = head.IndexOf([(byte)0xB5, (byte)0x62])) >= 0; head = head[(at + 1)..])
        {
            if (AfterUbxFrame(AfterUbxFrame(head[at..])) is [0xB5, 0x62, ..])
                return true;
        }

        return false;
    }

    private static ReadOnlySpan<byte> AfterUbxFrame(ReadOnlySpan<byte> bytes) =>
        bytes is [0xB5, 0x62, _, _, _, _, ..] && 8 + ReadUInt16LittleEndian(bytes[4..]) is var length && length <= bytes.Length
            ? bytes[length..]
            : [];

    /// <summary>SubRip begins with a number, and then a line such as 00:00:00,000 --> 00:00:00,033.</summary>
    private static bool IsSubtitles(ReadOnlySpan<char> text) =>
        text is [>= '0' and <= '9', '\r' or '\n', ..]
        && text[..Math.Min(text.Length, 24)].Contains(" --> ", StringComparison.Ordinal);
}
