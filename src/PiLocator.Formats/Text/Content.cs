using PiLocator.Core;
using PiLocator.Formats.Recordings;
using static System.Buffers.Binary.BinaryPrimitives;

namespace PiLocator.Formats.Text;

internal enum ContentKind
{
    Empty,
    Nmea,
    Gpx,
    Igc,
    Tlog,
    Gpsd,
    Wav,
    Sdriq,

    /// <summary>Sound in a form that only ffmpeg reads.</summary>
    Media,
    SigmfMeta,
    Tar,
    Zip,

    /// <summary>A <see cref="ForeignFile"/>.</summary>
    Foreign,
    Xml,
    Json,
    Text,
    Binary,
}

/// <summary>Tells what a file is from its first bytes, whatever it is called.</summary>
internal static class Content
{
    public const string GpsLog = "a GPS log", PingLog = "a ping log";

    private const string InGps = ", which goes in --gps";

    /// <summary>The last two are Matroska's and Windows Media's.</summary>
    private static readonly string[] MediaMarks =
    [
        "fLaC", "OggS", "ID3\x02", "ID3\x03", "ID3\x04", "FORM", "caff", "#!AM", ".snd", "wvpk", "RIFF", "RIFX", "riff",
        "\x1A\x45\xDF\xA3", "\x30\x26\xB2\x75",
    ];

    private static readonly string[] NmeaMarks = ["RMC,", "GGA,", "GLL,", "GNS,", "GSV,", "GSA,", "VTG,", "ZDA,"];

    public static ContentKind Kind(this Input input)
    {
        if (ForeignFile.ByMark(input.Head) is not null)
            return ContentKind.Foreign;
        if (BinaryKind(input.Head) is { } marked)
            return marked;

        var text = input.HeadText().AsSpan().Trim();
        return text switch
        {
            [] when input.Head.Length < Input.HeadBytes => ContentKind.Empty,
            ['<', ..] when text.Contains("<gpx", StringComparison.OrdinalIgnoreCase) || Has(text, ":gpx ") => ContentKind.Gpx,
            _ when IsIgc(text) => ContentKind.Igc,
            _ when HasNmea(text) => ContentKind.Nmea,
            _ when ForeignFile.ByContent(input.Head, text) is not null => ContentKind.Foreign,
            _ when IsBinary(text) => ContentKind.Binary,
            _ when IsGpsd(text) => ContentKind.Gpsd,
            ['<', ..] => ContentKind.Xml,
            ['{', ..] => Has(text, "\"core:") ? ContentKind.SigmfMeta : ContentKind.Json,
            _ => ContentKind.Text,
        };
    }

    /// <summary>The fault of a file that is not what was asked for: what it looks like, and which flag takes that.</summary>
    /// <param name="wanted">Such as "a GPS log".</param>
    public static InputException IsNot(this Input input, string wanted)
    {
        if (input.Kind() is var kind && kind == ContentKind.Empty)
            return input.Fault("the file is empty");

        var text = input.HeadText();
        if ((ForeignFile.ByMark(input.Head) ?? ForeignFile.ByContent(input.Head, text.AsSpan().Trim())) is { } foreign
            && kind == ContentKind.Foreign)
            return input.Fault($"not {wanted}; it looks like {foreign}");

        var (what, where) = Describe(kind, text);
        return input.Fault($"not {wanted}; it looks like {what}{(input.SuggestsFlags ? where : "")}");
    }

    /// <summary>What a table with this text near its top is, and where it goes, if it is one of a hunt's.</summary>
    public static (string What, string Where)? DescribeTable(string text) =>
        Has(text, "lat") && (Has(text, "lon") || Has(text, "lng")) ? (GpsLog, InGps)
        : Has(text, "time") && Has(text, "freq") ? (PingLog, ", which goes in --pings")
        : null;

    private static (string What, string Where) Describe(ContentKind kind, string text) => kind switch
    {
        ContentKind.Nmea => ("an NMEA log", InGps),
        ContentKind.Gpx => ("a GPX track", InGps),
        ContentKind.Igc => ("an IGC flight log", InGps),
        ContentKind.Tlog => ("a MAVLink telemetry log", InGps),
        ContentKind.Gpsd => ("a log of gpsd's", InGps),
        ContentKind.Sdriq => ("an SDRangel recording", ", which goes in --iq"),
        ContentKind.Wav => ("a WAV recording", ", which goes in --audio or --iq"),
        ContentKind.Media => ("a sound recording", ", which goes in --audio"),
        ContentKind.SigmfMeta => ("a SigMF recording", ", which goes in --iq"),
        ContentKind.Tar => ("a tar archive", ": a SigMF one goes in --iq, any other must be unpacked"),
        ContentKind.Zip => ("a zip archive or a workbook: unpack it, or save the sheet as CSV", ""),
        ContentKind.Xml when Has(text, "<kml") => (ForeignFile.ForGpsBabel("KML", "kml"), ""),
        ContentKind.Xml when Has(text, "<TrainingCenterDatabase") => (ForeignFile.ForGpsBabel("a TCX track", "gtrnctr"), ""),
        ContentKind.Xml => ("XML or HTML", ""),
        ContentKind.Json => ("JSON", ""),
        ContentKind.Binary => ("binary data", ": raw samples go in --iq; if a GPS logger wrote it, export its track as GPX"),
        _ => DescribeTable(text) ?? ("plain text", ""),
    };

    private static ContentKind? BinaryKind(ReadOnlySpan<byte> head)
    {
        var start = System.Text.Encoding.Latin1.GetString(head[..Math.Min(head.Length, 512)]).PadRight(512);
        return start[..4] is "RIFF" or "RF64" or "BW64" && start[8..12] == "WAVE" ? ContentKind.Wav
            : start[4..8] == "ftyp" || MediaMarks.Contains(start[..4]) && start.Any(letter => letter < '\t') ? ContentKind.Media
            : MpegAudio.Recognises(head) ? ContentKind.Media
            : start[257..262] == "ustar" ? ContentKind.Tar
            : start[..4] == "PK\x03\x04" ? ContentKind.Zip
            : Sdriq.Recognises(head) ? ContentKind.Sdriq
            : IsTlog(head) ? ContentKind.Tlog
            : null;
    }

    /// <summary>Two records in a row, each a time in microseconds and a MAVLink frame. The first may be torn.</summary>
    private static bool IsTlog(ReadOnlySpan<byte> head)
    {
        const int searched = 1024;
        const double minuteUs = 60e6;
        for (var rest = head; head.Length - rest.Length < searched && !rest.IsEmpty; rest = rest[1..])
        {
            if (TlogRecordLength(rest) is { } length && length <= rest.Length && TlogRecordLength(rest[length..]) is not null
                && Math.Abs(ReadInt64BigEndian(rest) - ReadInt64BigEndian(rest[length..])) < minuteUs)
                return true;
        }

        return false;
    }

    private static int? TlogRecordLength(ReadOnlySpan<byte> record) => record switch
    {
        [0, < 0x10, _, _, _, _, _, _, 0xFE, var payload, ..] => 16 + payload,
        [0, < 0x10, _, _, _, _, _, _, 0xFD, var payload, < 2 and var signed, ..] => 20 + payload + 13 * signed,
        _ => null,
    };

    private static bool HasNmea(ReadOnlySpan<char> text)
    {
        for (int at; (at = text.IndexOf('$')) >= 0 && text.Length > at + 6; text = text[(at + 1)..])
        {
            if (char.IsAsciiLetterUpper(text[at + 1]) && NmeaMarks.Contains(text.Slice(at + 3, 4).ToString()))
                return true;
        }

        return false;
    }

    private static bool IsGpsd(ReadOnlySpan<char> text) =>
        Has(text, "{\"class\":") && (Has(text, "\"TPV\"") || Has(text, "\"SKY\"") || Has(text, "\"proto_major\""));

    private static bool IsIgc(ReadOnlySpan<char> text)
    {
        foreach (var line in text.EnumerateLines())
        {
            var isFix = line is ['B', ..] and { Length: >= 35 } && line[14] is 'N' or 'S';
            if (line.StartsWith("HFDTE") || isFix && !line[1..14].ContainsAnyExceptInRange('0', '9'))
                return true;
        }

        return false;
    }

    /// <summary>Samples are full of control codes, or short of plain letters. Zeros at the end may be a power cut's.</summary>
    private static bool IsBinary(ReadOnlySpan<char> text)
    {
        var front = text[..Math.Min(text.Length, 4096)].TrimEnd('\0');
        var controls = 0;
        var plain = 0;
        foreach (var letter in front)
        {
            if (letter is >= ' ' and <= '~' or '\t' or '\r' or '\n')
                plain++;
            else if (char.IsControl(letter))
                controls++;
        }

        return !text.IsEmpty && (controls > 1 + front.Length / 20 || plain <= front.Length / 3);
    }

    private static bool Has(ReadOnlySpan<char> text, string part) => text.Contains(part, StringComparison.OrdinalIgnoreCase);
}
