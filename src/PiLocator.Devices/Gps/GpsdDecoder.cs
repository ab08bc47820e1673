using System.Text.Json;
using System.Text.Json.Serialization;
using PiLocator.Core.Tracks;

namespace PiLocator.Devices.Gps;

/// <summary>Turns gpsd's lines of JSON (gpsd_json(5), protocol 3) into one report for each fix.</summary>
/// <remarks>
/// gpsd may report one moment several times, as the receiver's sentences come in; a fix is held until it is whole or the
/// next begins. Of several receivers, the first to have a fix is followed until it loses it.
/// </remarks>
internal sealed partial class GpsdDecoder
{
    private const int Mode2D = 2, Mode3D = 3, DeadReckoning = 5;

    private string? _receiver;
    private GpsReport? _held;
    private DateTime _given;

    /// <summary>The ports in a DEVICES line; null for any other line.</summary>
    public static string[]? Receivers(string line) =>
        Parse(line, "DEVICES") is { } list ? [.. (list.Devices ?? []).Select(device => device?.Path).OfType<string>()] : null;

    public List<GpsReport> Push(string line, long arrived)
    {
        if (Parse(line, "TPV") is not { } message || (_receiver is not null && message.Device != _receiver))
            return [];

        var fix = FixOf(message);
        _receiver = fix is null ? null : message.Device;
        var reports = new List<GpsReport>();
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

    private void Release(List<GpsReport> reports)
    {
        if (_held is not { Fix: { } fix } report)
            return;
        reports.Add(report);
        (_held, _given) = (null, fix.Time);
    }

    // "climb" may be no more than the difference of two altitudes; "velD" comes from the receiver.
    private static GpsFix? FixOf(Message tpv) =>
        tpv is { Mode: >= Mode2D, Status: not DeadReckoning, Time: { } time, Lat: >= -90 and <= 90, Lon: >= -180 and <= 180 }
            and not { Lat: 0, Lon: 0 }
        && new[] { tpv.AltMsl, tpv.Alt, tpv.Speed, tpv.Track, tpv.VelD, tpv.MagVar }.All(
            value => value is null or > -1e6 and < 1e6)
            ? new(time.UtcDateTime, tpv.Lat.Value, tpv.Lon.Value, tpv.Mode >= Mode3D ? tpv.AltMsl ?? tpv.Alt : null,
                tpv.Speed, tpv.Track, -tpv.VelD, tpv.MagVar)
            : null;

    private static Message? Parse(string line, string wanted)
    {
        try
        {
            return line.Contains(wanted, StringComparison.Ordinal)
                && JsonSerializer.Deserialize(line, Json.Default.Message) is { } message && message.Class == wanted
                    ? message
                    : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private sealed record Message(
        string? Class, string? Device, int? Mode, int? Status, DateTimeOffset? Time, double? Lat, double? Lon, double? AltMsl,
        double? Alt, double? Speed, double? Track, double? VelD, double? MagVar, Receiver?[]? Devices);

    private sealed record Receiver(string? Path);

    [JsonSourceGenerationOptions(PropertyNameCaseInsensitive = true, GenerationMode = JsonSourceGenerationMode.Metadata)]
    [JsonSerializable(typeof(Message))]
    private sealed partial class Json : JsonSerializerContext;
}
