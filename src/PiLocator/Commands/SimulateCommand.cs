using System.CommandLine;
using System.Text.Json.Nodes;
using PiLocator.Cli;
using PiLocator.Core;
using PiLocator.Core.Geodesy;
using PiLocator.Core.Signals;
using PiLocator.Devices.Radios;
using PiLocator.Formats.Answers;
using PiLocator.Formats.Beacons;
using PiLocator.Formats.Pings;
using PiLocator.Formats.Recordings;
using PiLocator.Formats.Text;
using PiLocator.Simulation;
using PiLocator.Simulation.Beacons;
using PiLocator.Simulation.Receivers;
using PiLocator.Simulation.Vehicles;

namespace PiLocator.Commands;

/// <summary>Writes a made-up hunt to files, to try the other commands on.</summary>
internal static class SimulateCommand
{
    private const string GpsName = "gps.nmea", PingsName = "pings.csv", TruthName = "truth.json", ListName = "collars.csv";
    private const double AudioRateHz = 16_000, UsualSnrDb = 20;

    private static readonly Option<string> Out =
        new("--out") { HelpName = "DIR", Description = "The folder to write into", Required = true };

    private static readonly Option<VehicleKind?> Vehicle =
        Flags.Choice<VehicleKind>("--vehicle", "Who hunts [default: airplane]");

    private static readonly Option<Route?> Way = Flags.Choice<Route>("--route", "How they travel [default: search]");

    private static readonly Option<BeaconMoves?> Moves =
        Flags.Choice<BeaconMoves>("--beacon", "How the beacon moves [default: it lies still]");

    private static readonly Option<double?> BeaconSpeed =
        Flags.Number("--beacon-speed", "M_S", "How fast it moves [default: afloat 0.3, blown 5, else 1.2]", 0.01, 50);

    private static readonly Option<SignalKind?> Samples =
        Flags.Choice<SignalKind>("--recording", "A receiver's sound, or a dongle's samples at 29 MB a minute [default: audio]");

    private static readonly Option<Sending?> Signal =
        Flags.Choice<Sending>("--signal", "What the beacon sends; homer and fm are recorded as IQ [default: pulses]");

    private static readonly Option<double?> Duration =
        Flags.Number("--duration", "S", "Seconds of hunt [default: 600; a drone 300]", 10, 7200);

    private static readonly Option<double?> Snr =
        Flags.Number("--snr", "DB", "E/N0 in 100 ms of the signal [default: 20; a homer, FM or FSK 30]", -20, 60);

    private static readonly Option<int?> Seed = Flags.Whole("--seed", "N", "Picks the hunt [default: 1]", 0, int.MaxValue);

    public static Command Create()
    {
        var command = new Command("simulate", "Write a made-up hunt: GPS log, ping log, recording and truth")
        {
            Out, Vehicle, Way, Moves, BeaconSpeed, Signal, HerdResult.Collars, Samples, Duration, Snr, Seed, Flags.Frequency,
                Flags.Json,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult call)
    {
        var folder = call.GetRequiredValue(Out);
        var hunt = new SimulatedHunt(SceneOf(call), call.GetValue(Seed) ?? 1);
        if (call.GetValue(HerdResult.Collars) is { } count)
            return WriteHerd(call, hunt, count, folder);

        var pings = hunt.Observe().Pings;
        var (place, velocity) = pings is [.., var last] ? hunt.BeaconWhenSent(last) : (hunt.Beacon, default);
        var snrDb = call.GetValue(Snr) ?? UsualSnrDb + Modulator.SpreadDb(hunt.Scene.Sending);
        var radio = IsIq(call, hunt.Scene.Sending) ? hunt.Iq(snrDb) : hunt.Audio(snrDb, AudioRateHz);
        var recordingName = NameOf(radio.Format, hunt.Scene.Start);
        Prepare(folder, [GpsName, PingsName, TruthName, recordingName]);

        var truth = Truth(hunt.Scene, place, velocity, recordingName);
        File.WriteAllText(Path.Combine(folder, TruthName), truth.ToReadableText() + "\n");
        File.WriteAllText(Path.Combine(folder, GpsName), hunt.Nmea());
        using (var log = File.CreateText(Path.Combine(folder, PingsName)))
            PingLog.Write(log, pings);
        Record(radio, Path.Combine(folder, recordingName), hunt.Scene.Start);

        Console.WriteLine(call.GetValue(Flags.Json)
            ? truth.ToReadableText()
            : Invitation(hunt.Scene, place, folder, radio.Format, recordingName));
        return ExitStatus.Done;
    }

    private static int WriteHerd(ParseResult call, SimulatedHunt hunt, int count, string folder)
    {
        if (hunt.Scene is not { Motion: null, Sending: Sending.Pulses } || call.GetValue(Samples) == SignalKind.Audio)
            throw new InputException("simulated collars lie still, send pulses and are recorded as IQ");

        var list = Herd.ListOf(count, call.GetValue(Flags.Frequency) ?? Herd.UsualMiddleHz);
        var herd = new Herd(hunt, list, call.GetValue(Seed) ?? 1, call.GetValue(Snr) ?? Herd.UsualSnrDb);
        var radio = herd.Iq(new RadioTuning { Beacons = list }.Format);
        var recordingName = NameOf(radio.Format, hunt.Scene.Start);
        Prepare(folder, [GpsName, ListName, TruthName, recordingName]);

        var truth = new JsonObject
        {
            ["simulated"] = true,
            ["beacons"] = new JsonArray([.. herd.Collars.Select(HerdResult.Truth)]),
            ["start"] = TimeText.Format(hunt.Scene.Start),
            ["gps"] = GpsName,
            ["list"] = ListName,
            ["recording"] = recordingName,
        }.ToReadableText();
        File.WriteAllText(Path.Combine(folder, TruthName), truth + "\n");
        File.WriteAllText(Path.Combine(folder, GpsName), hunt.Nmea());
        File.WriteAllText(Path.Combine(folder, ListName), BeaconListText.ToTable(list));
        Record(radio, Path.Combine(folder, recordingName), hunt.Scene.Start);

        Console.WriteLine(call.GetValue(Flags.Json) ? truth : $"""
            {TruthName} says where each animal is. To find them all:
              pilocator locate --gps {Word(GpsName)} --iq {Word(recordingName)} --beacons {Word(ListName)}
            """);
        return ExitStatus.Done;

        string Word(string name) => ShellWord.Of(Path.Combine(folder, name));
    }

    private static Scene SceneOf(ParseResult call)
    {
        var usual = Scene.For(call.GetValue(Vehicle) ?? VehicleKind.Airplane);
        return usual with
        {
            Route = call.GetValue(Way) ?? usual.Route,
            DurationS = call.GetValue(Duration) ?? usual.DurationS,
            CarrierHz = call.GetValue(Flags.Frequency) ?? usual.CarrierHz,
            Sending = call.GetValue(Signal) ?? usual.Sending,
            Motion = MotionOf(call.GetValue(Moves), call.GetValue(BeaconSpeed)),
        };
    }

    private static bool IsIq(ParseResult call, Sending sending) => call.GetValue(Samples) switch
    {
        null => Modulator.NeedsIq(sending),
        SignalKind.Audio when Modulator.NeedsIq(sending) =>
            throw new InputException("that signal is wider than a receiver's audio; give --recording iq"),
        var kind => kind == SignalKind.Iq,
    };

    private static BeaconMotion? MotionOf(BeaconMoves? moves, double? speedMps)
    {
        if (moves is null && speedMps is null)
            return null;

        var usual = BeaconMotion.Of(moves ?? BeaconMoves.Walking);
        return usual with { SpeedMps = speedMps ?? usual.SpeedMps };
    }

    /// <summary>Raw samples have no header, so their name tells the start, the centre and the rate.</summary>
    private static string NameOf(SignalFormat format, DateTime start) => format.Kind == SignalKind.Audio
        ? "audio.wav"
        : $"iq_{start:yyyyMMdd_HHmmss}Z_{format.CenterHz:F0}Hz_{format.RateHz:F0}sps.cu8";

    /// <summary>An earlier simulation is written over; a real hunt's files never are.</summary>
    private static void Prepare(string folder, string[] names)
    {
        if (string.IsNullOrWhiteSpace(folder) || File.Exists(folder))
            throw new InputException($"--out: '{folder}' is not a folder");

        var truth = Path.Combine(folder, TruthName);
        var simulated = File.Exists(truth) && File.ReadLines(truth).Take(2).Contains("  \"simulated\": true,");
        if (!simulated && names.Select(name => Path.Combine(folder, name)).FirstOrDefault(File.Exists) is { } taken)
            throw new InputException($"{taken} is there already and is not simulated; give --out another folder");
        Directory.CreateDirectory(folder);
    }

    private static void Record(Radio radio, string path, DateTime start)
    {
        var file = File.Create(path);
        using var writer =
            radio.Format.Kind == SignalKind.Iq ? RecordingWriter.Cu8(file) : RecordingWriter.Wav(file, radio.Format, start);
        var block = new float[1 << 16];
        while (radio.Read(block) is > 0 and var count)
            writer.Write(block.AsSpan(0, count));
    }

    /// <summary>As in an answer, a moving beacon's place is that at the last ping.</summary>
    private static JsonObject Truth(Scene scene, GeoPoint place, Vec3 velocity, string recordingName) => new()
    {
        ["simulated"] = true,
        ["latitude"] = Math.Round(place.Latitude, 8),
        ["longitude"] = Math.Round(place.Longitude, 8),
        ["altitude_m"] = Math.Round(place.AltitudeM, 2),
        ["velocity"] = scene.Motion is null ? null : new JsonObject
        {
            ["speed_m_s"] = Math.Round(velocity.HorizontalLength, 2),
            ["course_deg"] = Math.Round(velocity.AzimuthDeg, 1) % 360,
        },
        ["frequency_hz"] = scene.CarrierHz,
        ["start"] = TimeText.Format(scene.Start),
        ["gps"] = GpsName,
        ["pings"] = PingsName,
        ["recording"] = recordingName,
    };

    private static string Invitation(Scene scene, GeoPoint place, string folder, SignalFormat format, string recordingName)
    {
        var recording = $"{(format.Kind == SignalKind.Iq ? "--iq" : "--audio")} {Word(recordingName)}";
        var carrier = scene.CarrierHz == new Scene().CarrierHz ? "" : $" --frequency {scene.CarrierHz / 1e6}M";
        var beacon = scene.Motion is null ? "The beacon lies" : "The beacon moves. At the last ping it is";
        return $"""
            {beacon} at {place.Latitude:F6}, {place.Longitude:F6}, as {TruthName} says. To find it:
              pilocator locate --gps {Word(GpsName)} --pings {Word(PingsName)}{carrier}
              pilocator locate --gps {Word(GpsName)} {recording}{carrier}
              pilocator pings {recording}{carrier}
            """;

        string Word(string name) => ShellWord.Of(Path.Combine(folder, name));
    }
}
