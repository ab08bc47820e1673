using System.Text;
using PiLocator.Core;
using PiLocator.Core.Signals;
using PiLocator.Core.Tracks;
using PiLocator.Formats.Beacons;
using PiLocator.Formats.Counter;
using PiLocator.Formats.Journal;
using PiLocator.Formats.Mavlink;
using PiLocator.Formats.Nmea;
using PiLocator.Formats.Pings;
using PiLocator.Formats.Recordings;
using PiLocator.Formats.Settings;
using PiLocator.Formats.Space;
using PiLocator.Formats.State;
using PiLocator.Formats.Text;
using PiLocator.Formats.Tracks;

namespace PiLocator.Fuzz;

/// <summary>Each parser, fed any bytes. It must give sane values or an <see cref="InputException"/>.</summary>
/// <remarks>Fixtures/NAME holds a target's inputs: good ones, and those named found-*, on which a parser once failed.</remarks>
internal static class Targets
{
    public static Dictionary<string, Action<byte[]>> All { get; } = new()
    {
        ["nmea"] = Nmea,
        ["gpx"] = Track,
        ["igc"] = Track,
        ["tlog"] = bytes => Track(Checksums.MendMavlink(bytes)),
        ["track-table"] = Track,
        ["pings"] = bytes => Require(PingLog.Read(Open(bytes)).All(ping => double.IsFinite(ping.FrequencyHz))),
        ["beacons"] = Beacons,
        ["time"] = bytes => TimeText.Format(TimeText.Parse(Text(bytes))),
        ["wav"] = bytes =>
            Drain(RecordingReader.Open(Open(bytes), new(bytes.Length % 4 == 1 ? SignalKind.Iq : SignalKind.Audio))),
        ["raw-iq"] = bytes => Drain(RecordingReader.Open(Open(bytes), new(SignalKind.Iq) { RateHz = 8000 })),
        ["recording-name"] = bytes => RecordingName.Read(Text(bytes)),
        ["sigmf"] = bytes => Sigmf.ReadMeta(Open(bytes)),
        ["sigmf-archive"] = bytes => Drain(SigmfArchive.Open(Open(bytes), Open(bytes), new(SignalKind.Iq))),
        ["mavlink"] = Mavlink,
        ["counter"] = bytes => Array.ForEach(Text(Checksums.MendNmea(bytes)).Split('\n'), line => CounterLine.Parse(line)),
        ["journal"] = Journal,
        ["ini"] = bytes => _ = IniFile.Read(Open(bytes)).ToList(),
        ["command"] = bytes => CommandJson.Parse(Text(bytes)),
        ["tle"] = bytes => ElementsFile.Read(Open(Checksums.MendTle(bytes))),
        ["omm"] = bytes => ElementsFile.Read(Open(bytes)),
        ["oem"] = bytes => Oem.Read(Open(bytes)),
        ["tdm"] = Measurements,
        ["gmd"] = Measurements,
    };

    /// <summary>Whether the target took the input. Any failure but a refusal is thrown.</summary>
    public static bool Accepts(this Action<byte[]> target, byte[] bytes)
    {
        try
        {
            target(bytes);
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }

    public static Input Open(byte[] bytes) => new(new MemoryStream(bytes), "input");

    public static string Text(byte[] bytes) => Encoding.UTF8.GetString(bytes);

    public static void CheckFix(GpsFix? fix)
    {
        if (fix is not { } known)
            return;
        Require(known is { Latitude: >= -90 and <= 90, Longitude: >= -180 and <= 180, Time.Kind: DateTimeKind.Utc });
        Require(double.IsFinite((known.AltitudeM ?? 0) + (known.SpeedMps ?? 0) + (known.CourseDeg ?? 0) + (known.ClimbMps ?? 0)));
    }

    private static void Track(byte[] bytes)
    {
        var fixes = TrackReader.Read(Open(bytes));
        Require(fixes.Count > 0 && fixes.Zip(fixes.Skip(1)).All(pair => pair.First.Time < pair.Second.Time));
        foreach (var fix in fixes)
            CheckFix(fix);
    }

    private static void Beacons(byte[] bytes)
    {
        var list = BeaconListText.Parse(Text(bytes));
        Require(list.Equals(BeaconListText.Parse(BeaconListText.Show(list))));
    }

    private static void Nmea(byte[] bytes)
    {
        var (live, epochs) = (new NmeaDecoder(notBefore: new(2026, 1, 1, 0, 0, 0, DateTimeKind.Utc)), new List<NmeaEpoch>());
        live.Push(Checksums.MendNmea(bytes), epochs);
        epochs.ForEach(epoch => CheckFix(epoch.Fix));
        Track(bytes);
    }

    private static void Mavlink(byte[] bytes)
    {
        var navigator = new MavlinkNavigator();
        foreach (var message in new MavlinkSplitter().Push(Checksums.MendMavlink(bytes)))
            CheckFix(navigator.Take(message));
    }

    /// <summary>The input is a hunt's five files, with a form feed between them.</summary>
    private static void Journal(byte[] bytes)
    {
        string[] names =
        [
            JournalFormat.HeaderFile, JournalFormat.FixesFile, JournalFormat.PingsFile, JournalFormat.EventsFile,
            JournalFormat.SettingsFile,
        ];
        var files = names.Zip(Text(bytes).Split('\f'))
            .ToDictionary(file => file.First, file => Encoding.UTF8.GetBytes(file.Second));
        var journal = new JournalReader("hunt", name => files.TryGetValue(name, out var file) ? new MemoryStream(file) : null);
        _ = (journal.Entries.ToList(), journal.Marks());
        foreach (var fix in journal.Observe().Fixes)
            CheckFix(fix);
    }

    private static void Measurements(byte[] bytes) => Require(
        MeasurementFile.Read(Open(bytes), [new("A", new(40, -4)), new("B", new(52, 6))])
            .TrueForAll(measurement => double.IsFinite(measurement.DeltaRangeM ?? measurement.RateMps!.Value)));

    private static void Drain(Recording recording)
    {
        using (recording)
            Require(recording.Blocks().All(block => Array.TrueForAll(block.ToArray(), float.IsFinite)));
    }

    private static void Require(bool holds)
    {
        if (!holds)
            throw new InvalidOperationException("A parser gave a value that cannot be.");
    }
}
