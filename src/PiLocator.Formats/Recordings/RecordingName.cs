using System.Text.RegularExpressions;
using PiLocator.Formats.Tables;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Recordings;

/// <summary>What radio programs put in a recording's name.</summary>
/// <remarks><code>
/// SDRSharp_20260510_140307Z_433170000Hz_IQ.wav        also HDSDR and SDRuno, in kHz
/// 2026_05_10/14-03-07_433170000Hz.wav                 a newer SDR#, in local time
/// baseband_433170000Hz_14-03-07_10-05-2026.wav        SDR++, in local time
/// gqrx_20260510_140307_433170000_1024000_fc.raw       in UTC
/// g001_433.92M_250k.cu8                               rtl_433
/// 20260510T140307Z_77500_JO51xl_iq.wav                KiwiSDR
/// </code></remarks>
internal static partial class RecordingName
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture;

    /// <summary>No dongle tunes below this, and none samples above it.</summary>
    private const double LeastBareCenterHz = 24e6;

    public static Description Read(string path)
    {
        var name = Path.GetFileName(path);
        var tuned = Tuned().Match(name);
        var clock = Clock().Match(name) is { Success: true } inName ? inName : ClockInDatedFolder().Match(path);
        var centerHz = Number(tuned, "center");
        var rateHz = Number(tuned, "rate");

        // Universal Radio Hacker writes 433_92MHz.
        var isUnderscored = name.Contains("Sps-", StringComparison.Ordinal) && name.Split(".complex").Length > 1;
        foreach (Match figure in Figure().Matches(isUnderscored ? name.Replace('_', '.') : name))
        {
            var prefix = figure.Groups["prefix"].Value.ToUpperInvariant();
            var unit = figure.Groups["unit"].Value.ToUpperInvariant();
            var hertz = Math.Round(Number(figure, "number")!.Value * Scale(prefix), 3);

            // As in rtl_433, a bare k is a rate and a bare M a frequency. A small M after the frequency is a rate too.
            if (unit == "HZ" || unit == "" && prefix is "M" or "G" && hertz >= LeastBareCenterHz)
                centerHz ??= hertz;
            else if (unit == "SPS" || prefix == "K" || prefix == "M" && centerHz is not null)
                rateHz ??= hertz;
        }

        var isUtc = clock.Groups["utc"].Success || name.Contains("gqrx_", StringComparison.OrdinalIgnoreCase);
        return new(RateHz: rateHz, CenterHz: centerHz, Start: Start(clock), StartIsLocal: !isUtc);
    }

    public static bool SaysIq(string path) => IqWord().IsMatch(Path.GetFileName(path));

    /// <summary>SDR# and SDR++ record sound in two channels too.</summary>
    public static bool SaysSound(string path) => SoundWord().IsMatch(Path.GetFileName(path));

    private static double Scale(string prefix) => prefix switch { "K" => 1e3, "M" => 1e6, "G" => 1e9, _ => 1 };

    private static DateTime? Start(Match clock)
    {
        int Whole(string group) => (int)(Number(clock, group) ?? 0);
        return clock.Success && Whole("hour") < 24 && Whole("minute") < 60 && Whole("second") < 60
            ? TimeText.Day(Whole("year"), Whole("month"), Whole("day"))
                + new TimeSpan(Whole("hour"), Whole("minute"), Whole("second"))
            : null;
    }

    private static double? Number(Match match, string group) =>
        NumberText.Plain(match.Groups[group].Value.Replace(',', '.'));

    [GeneratedRegex("""
        (?<![0-9]) (
          (?<year>(19|20)[0-9]{2}) [-_.]? (?<month>[0-9]{2}) [-_.]? (?<day>[0-9]{2}) [-_T\ ]
          (?<hour>[0-9]{2}) [-_.:h]? (?<minute>[0-9]{2}) [-_.:m]? (?<second>[0-9]{2}) (?![0-9]) (?<utc>Z|[-_\ ]?UTC)?
        | (?<hour>[0-9]{2}) - (?<minute>[0-9]{2}) - (?<second>[0-9]{2}) _
          (?<day>[0-9]{2}) - (?<month>[0-9]{2}) - (?<year>20[0-9]{2}) )
        """, Options | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Clock();

    [GeneratedRegex("""
        (?<![0-9]) (?<year>20[0-9]{2}) _ (?<month>[0-9]{2}) _ (?<day>[0-9]{2}) [/\\]
        (?<hour>[0-9]{2}) - (?<minute>[0-9]{2}) - (?<second>[0-9]{2}) _ [^/\\]* $
        """, Options | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex ClockInDatedFolder();

    [GeneratedRegex(
        "(gqrx_[0-9]{8}_[0-9]{6}|[0-9]{8}T[0-9]{6}Z)_(?<center>[0-9]{4,11})(_(?<rate>[0-9]{4,9})_fc)?(?=[_.]|$)", Options)]
    private static partial Regex Tuned();

    [GeneratedRegex(
        "(?<![0-9a-z.,])(?<number>[0-9]{1,11}([.,][0-9]{1,9})?)(?<prefix>[kmg])?(?<unit>hz|sps)?(?![0-9a-z])", Options)]
    private static partial Regex Figure();

    [GeneratedRegex(@"^baseband_|[-_](iq|rf)\.wav", Options)]
    private static partial Regex IqWord();

    [GeneratedRegex(@"^audio_[0-9]+Hz_|Hz_AF\.wav", Options)]
    private static partial Regex SoundWord();
}
