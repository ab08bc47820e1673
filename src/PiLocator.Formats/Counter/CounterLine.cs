using System.Globalization;

namespace PiLocator.Formats.Counter;

/// <summary>A line from an Arduino that measures beeps.</summary>
/// <remarks>
/// Our firmware writes proprietary NMEA sentences, with times in milliseconds since it started:
/// <c>$PPLCB,sent,middle,frequency_hz,snr_db,duration_ms*hh</c> as each beep ends, and
/// <c>$PPLCS,sent,version,noise_db,peak_percent*hh</c> every second. Later versions may add fields at the end.
/// The counter of Eason and Patton's paper writes the pitch alone.
/// </remarks>
internal abstract record CounterLine
{
    private const double HighestPitchHz = 24_000, MostDb = 300;

    /// <summary>No beep is as long, or told so long after its middle.</summary>
    private const double LongestBeepMs = 60_000;

    /// <summary>Null for a line that is damaged, cannot be true, or says something else.</summary>
    public static CounterLine? Parse(string line)
    {
        var start = line.LastIndexOf('$');
        if (start < 0)
            return Number(line) is > 0 and <= HighestPitchHz and var pitchHz ? new BarePitch(pitchHz) : null;

        if (CheckedFields(line[start..].TrimEnd()) is not [var kind, .. var fields])
            return null;

        return (kind, Array.ConvertAll(fields, Number)) switch
        {
            ("PPLCB", [double sent, double middle, > 0 and <= HighestPitchHz and double hz, double snrDb, > 0 and double ms, ..])
                when IsTime(sent) && IsTime(middle) && sent - middle is >= 0 and <= LongestBeepMs
                    && IsLevel(snrDb) && ms <= LongestBeepMs =>
                new BeepSentence(sent / 1e3, middle / 1e3, hz, snrDb, ms / 1e3),
            ("PPLCS", [double sent, not null, double noiseDb, double peakPercent, ..]) when IsTime(sent) && IsLevel(noiseDb) =>
                new StatusSentence(sent / 1e3, noiseDb, peakPercent / 100),
            _ => null,
        };
    }

    /// <summary>The fields between $ and *, if the two hex digits behind are their exclusive-or; else none.</summary>
    public static string[] CheckedFields(string sentence) =>
        sentence is ['$', .. var body, '*', _, _]
        && byte.TryParse(sentence.AsSpan(^2), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var checksum)
        && body.Aggregate(0, (sum, letter) => sum ^ letter) == checksum
            ? body.Split(',')
            : [];

    // An Arduino counts its milliseconds in 32 bits.
    private static bool IsTime(double ms) => ms is >= 0 and <= uint.MaxValue;

    private static bool IsLevel(double db) => Math.Abs(db) <= MostDb;

    private static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float & ~NumberStyles.AllowExponent, CultureInfo.InvariantCulture, out var value)
        && double.IsFinite(value)
            ? value
            : null;
}

internal sealed record BarePitch(double FrequencyHz) : CounterLine;

/// <param name="SnrDb">E/N0: the beep's energy over the noise density.</param>
internal sealed record BeepSentence(double SentS, double MiddleS, double FrequencyHz, double SnrDb, double DurationS)
    : CounterLine;

/// <param name="NoiseFloorDb">The noise density, in decibels from full scale in one hertz.</param>
/// <param name="Peak">The largest sample of the last second; 1 is full scale.</param>
internal sealed record StatusSentence(double SentS, double NoiseFloorDb, double Peak) : CounterLine;
