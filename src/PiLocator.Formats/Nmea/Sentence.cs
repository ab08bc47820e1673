using System.Globalization;
using PiLocator.Core.Tracks;
using PiLocator.Formats.Tables;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Nmea;

[Flags]
internal enum SentenceKinds
{
    None = 0,
    Rmc = 1,
    Gga = 2,
    Gns = 4,
    Gll = 8,
    Vtg = 16,
    Zda = 32,
}

/// <summary>What one NMEA 0183 sentence says, from any talker. Whatever it leaves empty is null.</summary>
/// <remarks>
/// Iot.Device's sentences read an empty speed or course as zero, and a Doppler fit must not take "unknown" for "north".
/// Loading that library just to split a sentence would cost a station 3 MB.
/// </remarks>
internal sealed record Sentence(SentenceKinds Kind)
{
    /// <summary>The standard allows 82 characters, but receivers that give more decimals go beyond it.</summary>
    private const int LongestSentence = 256;

    /// <summary>The dollar sign and the talker's two letters come before the sentence's name.</summary>
    private const int NameStart = 3;

    public TimeSpan? TimeOfDay { get; private init; }

    /// <summary>The time is written without decimals.</summary>
    public bool IsTimeCoarse { get; private init; }

    public DateTime? Date { get; private init; }

    /// <summary>Null unless the receiver calls it a fix.</summary>
    public (double Latitude, double Longitude)? Place { get; private init; }

    public double? AltitudeM { get; private init; }

    public double? SpeedMps { get; private init; }

    public double? CourseDeg { get; private init; }

    public double? VariationDeg { get; private init; }

    public double? Hdop { get; private init; }

    /// <summary>From GST, the receiver's own estimate of its error.</summary>
    public double? AccuracyM { get; private init; }

    /// <summary>Reads from the dollar sign to the checksum. Returns what is wrong, or null.</summary>
    public static string? TryParse(string text, out Sentence sentence)
    {
        sentence = new(SentenceKinds.None);
        var end = text is [.., '*', _, _] ? text.Length - 3 : text.Length;
        var comma = text.IndexOf(',', 0, end);
        if (comma < NameStart || text.Length > LongestSentence || text.Any(char.IsControl))
            return "not a whole sentence";

        if (end < text.Length && !HasSum(text.AsSpan(1..end), text.AsSpan(end + 1)))
            return "wrong checksum";

        // A maker's own sentence starts with P, and Garmin's $PGRMC is no RMC.
        var fields = new Fields(text[(comma + 1)..end].Split(','));
        sentence = (text[1] == 'P' ? "" : text[NameStart..comma]) switch
        {
            "RMC" => Rmc(fields.AtLeast(9)),
            "GGA" => Gga(fields.AtLeast(10)),
            "GNS" => Gns(fields.AtLeast(10)),
            "GLL" => Gll(fields.AtLeast(4)),
            "VTG" => Vtg(fields.AtLeast(4)),
            "ZDA" => Zda(fields.AtLeast(4)),
            "GSA" => sentence with { Hdop = NumberText.Plain(fields[15]) },
            "GST" => sentence with { AccuracyM = Accuracy.FromSigmas(NumberText.Plain(fields[5]), NumberText.Plain(fields[6])) },
            _ => sentence,
        };
        sentence = sentence with { IsTimeCoarse = fields.IsClockCoarse };
        return fields.Problem;
    }

    // The checksum is the exclusive or of all between the dollar sign and the star, in hexadecimal.
    private static bool HasSum(ReadOnlySpan<char> body, ReadOnlySpan<char> stated)
    {
        var sum = 0;
        foreach (var letter in body)
            sum ^= letter;
        return byte.TryParse(stated, NumberStyles.AllowHexSpecifier, null, out var number) && number == sum;
    }

    // Mode N is "not valid", and M a position that was typed in. Without a fix, the rest may be anything.
    private static Sentence Rmc(Fields f) => f[1] is not ("A" or "D") || f[11] is "N" or "M"
        ? new(SentenceKinds.Rmc) { TimeOfDay = f.Clock(0) }
        : new(SentenceKinds.Rmc)
        {
            TimeOfDay = f.Clock(0),
            Place = f.Place(2),
            SpeedMps = f.Speed(6) * Quantity.KnotMps,
            CourseDeg = f.Course(7),
            Date = f.Date(8),
            VariationDeg = f.Variation(9),
        };

    // Quality 0 is no fix, 6 a guess by dead reckoning, and 7 typed in.
    private static Sentence Gga(Fields f) => new(SentenceKinds.Gga)
    {
        TimeOfDay = f.Clock(0),
        Place = f.Number(5, 0, 99) is null or 0 or 6 or 7 ? null : f.Place(1),
        AltitudeM = f.Altitude(8) * (f[9] is "F" or "f" ? Quantity.FootM : 1),
        Hdop = NumberText.Plain(f[7]),
    };

    // The mode has a letter for each constellation.
    private static Sentence Gns(Fields f) => new(SentenceKinds.Gns)
    {
        TimeOfDay = f.Clock(0),
        Place = f[5].AsSpan().ContainsAnyExcept("NEM") ? f.Place(1) : null,
        AltitudeM = f.Altitude(8),
        Hdop = NumberText.Plain(f[7]),
    };

    private static Sentence Gll(Fields f) => new(SentenceKinds.Gll)
    {
        TimeOfDay = f.Clock(4),
        Place = f[5] == "A" && f[6] is not ("N" or "E" or "M") ? f.Place(0) : null,
    };

    // Before version 2.3 some receivers sent the four numbers without their letters.
    private static Sentence Vtg(Fields f) => f[8] == "N" ? new(SentenceKinds.Vtg) : new(SentenceKinds.Vtg)
    {
        CourseDeg = f.Course(0),
        SpeedMps = f.Count == 4 ? f.Speed(2) * Quantity.KnotMps : f.Speed(4) * Quantity.KnotMps ?? f.Speed(6) * Quantity.KmhMps,
    };

    private static Sentence Zda(Fields f) => new(SentenceKinds.Zda)
    {
        TimeOfDay = f.Clock(0),
        Date = TimeText.Day(
            TimeText.FullYear((int)(f.Number(3, 0, 9999) ?? 0)), (int)(f.Number(2, 0, 12) ?? 0), (int)(f.Number(1, 0, 31) ?? 0)),
    };
}
