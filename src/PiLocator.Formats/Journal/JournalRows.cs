using PiLocator.Core;
using PiLocator.Core.Geodesy;
using PiLocator.Core.Hunts;
using PiLocator.Core.Signals;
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
    private static readonly string[] EventNames = TypedValue.Choices<EventKind>();

    private static readonly Column
        Start = new("start", Quantity.Moment), Rejected = new("rejected"), Altitude = new("altitude_m", Quantity.Metres),
        Error = new("error_m", Quantity.Metres), Period = new("period_s", Quantity.Seconds), WrittenBy = new("written_by"),
        Transmitter = new("transmitter");

    public static Column Version { get; } = new("format_version");

    public static Column Event { get; } = new("event");

    public static Column Setting { get; } = new("setting");

    public static Column Value { get; } = new("value");

    public static HuntHeader ToHeader(Row row)
    {
        var version = row.Number(Version);
        if (version > HuntHeader.LatestFormat)
        {
            throw new InputException(
                $"it is of format {version}, and this PiLocator reads up to {HuntHeader.LatestFormat}; upgrade it");
        }

        return new(row.Time(Start), row.Number(PingLog.Frequency, 1, 1e12))
        {
            FormatVersion = (int)Math.Max(version, 1),
            WrittenBy = row.Text(WrittenBy),
        };
    }

    public static FixEntry? ToFix(Row row) => TrackTable.FromRow(row) is { } fix ? new(fix) : null;

    public static PingEntry ToPing(Row row) => new(PingLog.FromRow(row) with
    {
        Admitted = row.OptionalNumber(Rejected) is { } rejected ? rejected <= 0 : null,
        TransmitterId = (int?)row.OptionalNumber(Transmitter, 0, int.MaxValue),
    });

    /// <summary>Null for a setting that a later version has added.</summary>
    public static SettingRow? ToSetting(Row row)
    {
        if (HuntSettingTable.All.FirstOrDefault(known => known.Name == row.Text(Setting)) is not { } setting)
            return null;

        // Tried here, so that a bad value is a damaged row.
        var value = row.Text(Value);
        if (value.Length > 0)
            setting.Apply(new(), value);
        return new(row.Time(), setting, value);
    }

    /// <summary>Null for a kind of event that a later version has added.</summary>
    public static HuntEvent? ToEvent(Row row) => (EventKind)Array.IndexOf(EventNames, row.Text(Event).ToLowerInvariant()) switch
    {
        < 0 => null,
        (EventKind.Mark or EventKind.Fix or EventKind.Found) and var kind =>
            new(row.Time(), kind) { Place = ToPlace(row), ErrorM = row.OptionalNumber(Error) },
        EventKind.Beacon => new(row.Time(), EventKind.Beacon) { Beacon = ToBeacon(row) },
        var kind => new(row.Time(), kind),
    };

    private static GeoPoint ToPlace(Row row) => new(
        row.Number(TrackTable.Latitude, -90, 90),
        row.Number(TrackTable.Longitude, -180, 180),
        row.OptionalNumber(Altitude, -1e5, 1e5) ?? 0);

    private static HeardBeacon ToBeacon(Row row) => PingLog.FromRow(row) is { DurationS: > 0 and var durationS } ping
        ? new(1, ping.FrequencyHz, ping.SnrDb ?? 0, row.Number(Period, durationS, 2 * DetectOptions.LongestPeriodS), durationS, 0)
        : throw new InputException("duration_s is missing");
}
