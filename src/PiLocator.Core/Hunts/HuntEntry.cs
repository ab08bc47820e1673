using System.Globalization;
using PiLocator.Core.Geodesy;
using PiLocator.Core.Location;
using PiLocator.Core.Signals;
using PiLocator.Core.Tracks;

namespace PiLocator.Core.Hunts;

/// <summary>What stays the same throughout a hunt.</summary>
/// <param name="Start">By GPS time.</param>
internal sealed record HuntHeader(DateTime Start, double CarrierHz)
{
    public const int LatestFormat = 2;

    private const string NameFormat = "yyyy-MM-dd'T'HHmmss'Z'";

    /// <summary>Sorts by time, and is a legal folder name everywhere: <c>2026-05-10T140307Z</c>.</summary>
    public string Name { get; init; } = Start.ToString(NameFormat, CultureInfo.InvariantCulture);

    /// <summary>Of its journal. A resumed hunt goes on in the format in which it began.</summary>
    public int FormatVersion { get; init; } = LatestFormat;

    /// <summary>The version of PiLocator that began it, as its journal says; null for a hunt that this one began.</summary>
    public string? WrittenBy { get; init; }

    /// <summary>A journal keeps the carrier to a thousandth of a hertz.</summary>
    public static bool IsSameCarrier(double oneHz, double otherHz) => Math.Abs(oneHz - otherHz) < 1;

    /// <summary>The start that a name tells, to the second; null if the hunt has been renamed.</summary>
    public static DateTime? StartIn(string name) => DateTime.TryParseExact(
        name[..(name.IndexOf('Z', StringComparison.Ordinal) + 1)], NameFormat, CultureInfo.InvariantCulture,
        DateTimeStyles.AdjustToUniversal | DateTimeStyles.AssumeUniversal, out var start)
        ? start
        : null;
}

/// <summary>One row of a journal. A hunt is nothing but its header and its entries.</summary>
internal abstract record HuntEntry(DateTime Time)
{
    public HuntEntry Later(TimeSpan by) => this switch
    {
        FixEntry { Fix: var fix } => new FixEntry(fix with { Time = Time + by }),
        PingEntry { Ping: var ping } => new PingEntry(ping with { Time = Time + by }),
        _ => this with { Time = Time + by },
    };
}

internal sealed record FixEntry(GpsFix Fix) : HuntEntry(Fix.Time);

/// <summary>Those that the ping filter refused too: the solver weighs them, and may take them back.</summary>
internal sealed record PingEntry(Ping Ping) : HuntEntry(Ping.Time);

/// <summary>The settings from this time on. The latest hold for the whole hunt's answer.</summary>
internal sealed record SettingsEntry(DateTime Time, HuntSettings Settings) : HuntEntry(Time);

/// <summary>The hunter has gone back to this hunt, which from now on counts as the latest.</summary>
internal sealed record TakeUpEntry(DateTime Time) : HuntEntry(Time);

internal enum EventKind
{
    Mark,

    /// <summary>Takes back the last mark.</summary>
    Unmark,
    Pause,
    Resume,

    /// <summary>The radio was connected anew, so the pitch and the clock's offset may have stepped.</summary>
    Break,

    /// <summary>The beacon that is followed, so that a restarted station takes no other.</summary>
    Beacon,

    /// <summary>The fix as it stood.</summary>
    Fix,

    /// <summary>Where the beacon really lay. The solver is never told.</summary>
    Found,
    Unfound,

    /// <summary>The hunter chose the beacon of a list that guidance leads to, or left that to the rule again.</summary>
    Choose,
}

internal sealed record HuntEvent(DateTime Time, EventKind Kind) : HuntEntry(Time)
{
    /// <summary>Of a mark, a fix or a find.</summary>
    public GeoPoint? Place { get; init; }

    /// <summary>A fix's longer half-axis.</summary>
    public double? ErrorM { get; init; }

    public HeardBeacon? Beacon { get; init; }

    /// <summary>In a hunt with a list: whose fix or find it is, or who is chosen.</summary>
    public int? TransmitterId { get; init; }
}
