using System.Text.Json;
using System.Text.Json.Serialization;
using PiLocator.Core.Tracks;

namespace PiLocator.Formats.Gpsd;

/// <param name="Fix">Null when the receiver has none.</param>
/// <param name="Arrived">As given with the fix's first line.</param>
internal readonly record struct GpsdReport(GpsFix? Fix, long Arrived);

/// <summary>Turns gpsd's lines of JSON (gpsd_json(5), protocol 3) into one report for each fix.</summary>
/// <remarks>
/// gpsd may report one moment several times, as the receiver's sentences come in; a fix is held until it is whole or the
/// next begins. Of several receivers, the first to have a fix is followed until it loses it.
/// </remarks>
internal sealed partial class GpsdDecoder
{
    /// <summary>A receiver that says only "unknown" for more reports than this has no fix.</summary>
    private const int MostUnknown = 3;

    private const int ModeUnknown = 0, Mode2D = 2, Mode3D = 3, Differential = 2, DeadReckoning = 5;

    private GpsdAccuracy _accuracy = new();
    private string? _receiver;
    private GpsdReport? _held;
    private DateTime _given;
    private int _unknown;

    /// <summary>How many lines were no JSON, or not of this protocol.</summary>
    public long Unreadable { get; private set; }

    /// <summary>The ports in a DEVICES line; null for any other line.</summary>
    public static string[]? Receivers(string line) =>
        Parse(line) is { Class: "DEVICES" } list ? [.. (list.Devices ?? []).Select(one => one?.Path).OfType<string>()] : null;

    public List<GpsdReport> Push(string line, long arrived)
    {
        var message = Parse(line);
        Unreadable += message is null ? 1 : 0;
        if (message is null || (_receiver is not null && message.Device != _receiver))
            return [];

        // In a GST report, "lat" and "lon" are the errors' sigmas in metres.
        if (message.Class == "GST" && _receiver is not null)
            _accuracy.TakeGst(message.Lat, message.Lon);
        if (message.Class == "SKY" && _receiver is not null)
            _accuracy.Hdop = message.Hdop ?? _accuracy.Hdop;
        return message.Class == "TPV" ? TakePosition(message, arrived) : [];
    }

    /// <summary>At the end of a log, the fix that was held for more to come.</summary>
    public List<GpsdReport> Flush()
    {
        var reports = new List<GpsdReport>();
        Release(reports);
        return reports;
    }

    private List<GpsdReport> TakePosition(Message message, long arrived)
    {
        // Mode 0 is not "no fix", which is 1. Between good fixes it comes of a message that says nothing of the position.
        _unknown = message.Mode == ModeUnknown ? _unknown + 1 : 0;
        if (_receiver is not null && _unknown is > 0 and <= MostUnknown)
            return [];

        var fix = FixOf(message);
        if (fix is null)
            _accuracy = new();
        _receiver = fix is null ? null : message.Device;
        var reports = new List<GpsdReport>();
        if (_held?.Fix?.Time != fix?.Time)
            Release(reports);

        if (fix is null)
            reports.Add(new(null, arrived));
        else if (fix.Value.Time != _given)
            _held = new(fix, _held?.Arrived ?? arrived);

        if (fix is { SpeedMps: not null, CourseDeg: not null, AltitudeM: not null })
            Release(reports);
        return reports;
    }

    private void Release(List<GpsdReport> reports)
    {
        if (_held is not { Fix: { } fix } report)
            return;
        reports.Add(report);
        _held = null;
        _given = fix.Time;
    }

    private GpsFix? FixOf(Message tpv)
    {
        if (tpv is not { Mode: >= Mode2D, Status: not DeadReckoning, Time.UtcDateTime: var time }
            || tpv is not { Lat: >= -90 and <= 90, Lon: >= -180 and <= 180 } or { Lat: 0, Lon: 0 })
            return null;

        double?[] values = [tpv.AltMsl, tpv.Alt, tpv.Speed, tpv.Track, tpv.VelD, tpv.MagVar];
        if (values.Any(value => value is not (null or > -1e6 and < 1e6)))
            return null;

        // "climb" may be no more than the difference of two altitudes; "velD" comes from the receiver.
        return new(time, tpv.Lat.Value, tpv.Lon.Value)
        {
            AltitudeM = tpv.Mode >= Mode3D ? tpv.AltMsl ?? tpv.Alt : null,
            SpeedMps = tpv.Speed,
            CourseDeg = tpv.Track,
            ClimbMps = -tpv.VelD,
            VariationDeg = tpv.MagVar,
            AccuracyM = _accuracy.Of(time, tpv.Eph, tpv.Epx, tpv.Epy, tpv.Status == Differential),
        };
    }

    private static Message? Parse(string line)
    {
        try
        {
            return JsonSerializer.Deserialize(line, Json.Default.Message);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private sealed record Message(
        string? Class, string? Device, int? Mode, int? Status, DateTimeOffset? Time, double? Lat, double? Lon, double? AltMsl,
        double? Alt, double? Speed, double? Track, double? VelD, double? MagVar, double? Eph, double? Epx, double? Epy,
        double? Hdop, Receiver?[]? Devices);

    private sealed record Receiver(string? Path);

    [JsonSourceGenerationOptions(PropertyNameCaseInsensitive = true, GenerationMode = JsonSourceGenerationMode.Metadata)]
    [JsonSerializable(typeof(Message))]
    private sealed partial class Json : JsonSerializerContext;
}
