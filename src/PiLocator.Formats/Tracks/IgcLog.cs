using System.Globalization;
using PiLocator.Core.Tracks;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Tracks;

/// <summary>A glider's flight log, after the FAI's technical specification for GNSS flight recorders, appendix A.</summary>
/// <remarks>
/// A fix is <c>B hhmmss ddmmmmm N dddmmmmm E A ppppp ggggg</c> without the spaces: time, position in thousandths of a minute,
/// validity, pressure and GPS altitude. The I record names further columns, among them more digits of position and time,
/// and FXA, the radius in metres that holds the recorder at two sigmas.
/// </remarks>
internal sealed class IgcLog
{
    private const int FixLength = 35, ExtensionLength = 7, UnknownFxaM = 999;

    private readonly Dictionary<string, Range> _extensions = [];
    private readonly FixList _fixes = [];
    private readonly List<int?> _pressureAltitudesM = [];
    private DateTime? _day, _lastTime;
    private (double, double)? _lastPlace;

    public static FixList Read(Input input)
    {
        var log = new IgcLog();
        var damage = new Damage(input);
        foreach (var line in input.Lines())
        {
            var text = line.Text.Trim();
            if (text is ['H', _, 'D', 'T', 'E', ..])
                log.ReadDay(text);
            else if (text is ['I', ..])
                log.ReadExtensions(text);
            else if (text is ['B', ..] && log._day is null)
                throw input.Fault(line.Number, "a fix comes before any date; the header needs a line such as HFDTE100526");
            else if (text is ['B', ..] && log.TryReadFix(text))
                damage.Keep();
            else if (text is ['B', ..])
                damage.Skip(line.Number, $"{TextInput.Quote(text)} is not a whole fix");
        }

        damage.Report();

        // A recorder with no GPS altitude writes zeros. Pressure altitude is some tens of metres off, but shows each climb.
        var fixes = log._fixes;
        if (fixes.Any(fix => fix.AltitudeM is not (null or 0)))
            return fixes;

        var hasPressure = log._pressureAltitudesM.Exists(altitudeM => altitudeM is not (null or 0));
        for (var i = 0; i < fixes.Count; i++)
            fixes[i] = fixes[i] with { AltitudeM = hasPressure ? log._pressureAltitudesM[i] : null };
        return fixes;
    }

    /// <summary>HFDTE100526, or since 2016 HFDTEDATE:100526,01.</summary>
    private void ReadDay(string text)
    {
        var digits = text.AsSpan(Math.Max(0, text.AsSpan().IndexOfAnyInRange('0', '9')));
        _lastTime = null;
        _day = digits.Length >= 6 && Whole(digits[..6]) is { } date
            ? TimeText.Day(TimeText.FullYear(date % 100), date / 100 % 100, date / 10_000)
            : null;
    }

    private void ReadExtensions(string text)
    {
        _extensions.Clear();
        for (var at = 3; at + ExtensionLength <= text.Length; at += ExtensionLength)
        {
            var first = Whole(text.AsSpan(at, 2)) ?? 0;
            var last = Whole(text.AsSpan(at + 2, 2)) ?? 0;
            if (first > FixLength && last >= first)
                _extensions[text.Substring(at + 4, 3)] = (first - 1)..last;
        }
    }

    private bool TryReadFix(string text)
    {
        if (text.Length < FixLength || text[24] is not ('A' or 'V')
            || (Whole(text.AsSpan(1, 2)), Whole(text.AsSpan(3, 2)), Whole(text.AsSpan(5, 2)))
                is not (int hour and < 24, int minute and < 60, int second and < 60)
            || Degrees(text.AsSpan(7..15), Fraction(text, "LAD"), "NS") is not (>= -90 and <= 90 and double latitude)
            || Degrees(text.AsSpan(15..24), Fraction(text, "LOD"), "EW") is not (>= -180 and <= 180 and double longitude))
            return false;

        // The date is the first fix's. After that the clock only goes on, but for a fix that is a little out of order.
        var timeOfDay = new TimeSpan(0, hour, minute, second, (int)Math.Round(1000 * Fraction(text, "TDS")));
        var time = _lastTime is { } last ? TimeText.Nearest(timeOfDay, last) : _day!.Value + timeOfDay;

        // V is a fix without height or, where it repeats the last position, none at all.
        var isFull = text[24] == 'A';
        var hasMoved = _lastPlace is { } before && before != (latitude, longitude);
        if (Fixes.Create(time, latitude, longitude, isFull ? Signed(text.AsSpan(30..35)) : null) is { } fix)
        {
            _lastPlace = (latitude, longitude);
            if (isFull || hasMoved)
            {
                var accuracyM = Whole(Extension(text, "FXA")) is < UnknownFxaM and var fxaM ? Accuracy.FromRadius95(fxaM) : null;
                _fixes.Add(fix with { AccuracyM = accuracyM });
                _pressureAltitudesM.Add(Signed(text.AsSpan(25..30)));
                _lastTime = time;
            }
        }

        return true;
    }

    private static double? Degrees(ReadOnlySpan<char> text, double moreDigits, string hemispheres) =>
        Whole(text[..^6]) is { } degrees && Whole(text[^6..^1]) is <= 60_000 and { } thousandths
        && hemispheres.Contains(text[^1], StringComparison.Ordinal)
            ? (text[^1] == hemispheres[0] ? 1 : -1) * (degrees + (thousandths + moreDigits) / 60_000)
            : null;

    /// <summary>An extension's digits, as the decimals that follow another field's last.</summary>
    private double Fraction(string text, string code) =>
        Extension(text, code) is var digits && Whole(digits) is { } value ? value / Math.Pow(10, digits.Length) : 0;

    /// <summary>Empty where the log has no such extension, or the line is too short for it.</summary>
    private ReadOnlySpan<char> Extension(string text, string code) =>
        _extensions.TryGetValue(code, out var range) && range.End.Value <= text.Length ? text.AsSpan(range) : [];

    private static int? Whole(ReadOnlySpan<char> text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var value) ? value : null;

    private static int? Signed(ReadOnlySpan<char> text) => text[0] == '-' ? -Whole(text[1..]) : Whole(text);
}
