using PiLocator.Core;
using PiLocator.Core.Geodesy;
using PiLocator.Core.Hunts;
using PiLocator.Core.Location;
using PiLocator.Core.Signals;
using PiLocator.Core.Tracks;
using PiLocator.Formats.Pings;
using PiLocator.Formats.Settings;
using PiLocator.Formats.Tables;
using PiLocator.Formats.Text;
using PiLocator.Formats.Tracks;

namespace PiLocator.Formats.Journal;

internal sealed record SettingRow(DateTime Time, HuntSetting Setting, string Value);

/// <summary>What each row of a journal means. A damaged one throws an <see cref="InputException"/>.</summary>
internal static class JournalRows
{
    /// <summary>No real ping comes near these, so a cell beyond them is damaged.</summary>
    private const double MostHz = 1e12, MostDb = 300, LongestS = 3600;

    private static readonly string[] EventNames = TypedValue.Choices<EventKind>();

    private static readonly Column
        Start = new("start", Quantity.Moment), Rejected = new("rejected"), Altitude = new("altitude_m", Quantity.Metres),
        Error = new("error_m", Quantity.Metres), Period = new("period_s", Quantity.Seconds), WrittenBy = new("written_by"),
        Transmitter = new("transmitter"), Speed = new("speed_m_s", Quantity.MetresPerSecond),
        Course = new("course_deg", Quantity.Degrees), Climb = new("climb_m_s", Quantity.MetresPerSecond),
        Variation = new("variation_deg", Quantity.Degrees), StatedAccuracy = new("accuracy_m", Quantity.Metres),
        Snr = new("snr_db", Quantity.Decibels), Duration = new("duration_s", Quantity.Seconds),
        Sigma = new("sigma_hz", Quantity.Hertz);

    public static Column Version { get; } = new("format_version");

    public static Column Event { get; } = new("event");

    public static Column Setting { get; } = new("setting");

    public static Column Value { get; } = new("value");

    /// <summary>Of a later format's header, only the version is read.</summary>
    public static HuntHeader ToHeader(JournalRow row)
    {
        var version = (int)Math.Max(row.Number(Version, 0, int.MaxValue), 1);
        if (version > HuntHeader.LatestFormat)
            return new(default, 0) { FormatVersion = version };

        // In format 1 the carrier comes last, so with no line end it may have lost digits.
        var leastHz = version == 1 && !row.Ended ? 100e6 : 1;
        return new(row.Time(Start), row.Number(PingLog.Frequency, leastHz, MostHz))
        {
            FormatVersion = version,
            WrittenBy = row.Text(WrittenBy),
        };
    }

    public static FixEntry? ToFix(JournalRow row)
    {
        var fix = Fixes.Create(
            row.Time(),
            row.Number(TrackTable.Latitude, -90, 90),
            row.Number(TrackTable.Longitude, -360, 360),
            row.OptionalNumber(Altitude, -Fixes.HighestM, Fixes.HighestM),
            row.OptionalNumber(Speed, -Fixes.FastestMps, Fixes.FastestMps),
            row.OptionalNumber(Course, -360, 360));
        return fix is not { } known ? null : new(known with
        {
            ClimbMps = row.OptionalNumber(Climb, -Fixes.FastestMps, Fixes.FastestMps),
            VariationDeg = row.OptionalNumber(Variation, -180, 180),
            AccuracyM = Accuracy.FromRadius68(row.OptionalNumber(StatedAccuracy)),
        });
    }

    public static PingEntry ToPing(JournalRow row) => new(ToBeep(row) with
    {
        Admitted = row.OptionalNumber(Rejected) is { } rejected ? rejected <= 0 : null,
        SigmaHz = row.OptionalNumber(Sigma, 0, MostHz) is > 0 and var sigmaHz ? sigmaHz : null,
        TransmitterId = (int?)row.OptionalNumber(Transmitter, 0, int.MaxValue),
    });

    /// <summary>Null for a setting that a later version has added.</summary>
    public static SettingRow? ToSetting(JournalRow row)
    {
        var name = row.Text(Setting);
        if (HuntSettingTable.All.FirstOrDefault(known => known.Name == name) is not { } setting)
            return null;

        // Tried here, so that a bad value is a damaged row.
        var value = row.Text(Value);
        if (value.Length > 0)
            setting.Apply(new(), value);
        return new(row.Time(), setting, value);
    }

    /// <summary>Null for a kind of event that a later version has added.</summary>
    public static HuntEvent? ToEvent(JournalRow row) => OfKind(row) is { } happening
        ? happening with { TransmitterId = (int?)row.OptionalNumber(Transmitter, 0, int.MaxValue) }
        : null;

    private static HuntEvent? OfKind(JournalRow row) => KindOf(row) switch
    {
        < 0 => null,
        (EventKind.Mark or EventKind.Fix or EventKind.Found) and var kind =>
            new(row.Time(), kind) { Place = ToPlace(row), ErrorM = row.OptionalNumber(Error) },
        EventKind.Beacon => new(row.Time(), EventKind.Beacon) { Beacon = ToBeacon(row) },
        var kind => new(row.Time(), kind),
    };

    private static EventKind KindOf(JournalRow row) => (EventKind)Array.IndexOf(EventNames, row.Text(Event).ToLowerInvariant());

    private static GeoPoint ToPlace(JournalRow row) => new(
        row.Number(TrackTable.Latitude, -90, 90),
        row.Number(TrackTable.Longitude, -180, 180),
        row.OptionalNumber(Altitude, -Fixes.HighestM, Fixes.HighestM) ?? 0);

    private static Ping ToBeep(JournalRow row) => new(
        row.Time(),
        row.Number(PingLog.Frequency, -MostHz, MostHz),
        row.OptionalNumber(Snr, -MostDb, MostDb),
        row.OptionalNumber(Duration, 0, LongestS));

    private static HeardBeacon ToBeacon(JournalRow row) => ToBeep(row) is { DurationS: > 0 and var durationS } ping
        ? new(1, ping.FrequencyHz, ping.SnrDb ?? 0, row.Number(Period, durationS, 2 * DetectOptions.LongestPeriodS), durationS, 0)
        : throw new InputException("duration_s is missing");
}
