using PiLocator.Core.Geodesy;
using PiLocator.Core.Location;
using PiLocator.Core.Signals;
using PiLocator.Simulation.Beacons;
using PiLocator.Simulation.Receivers;
using PiLocator.Simulation.Vehicles;

namespace PiLocator.Simulation;

/// <summary>One draw from a scene: the truth, and what instruments make of it. Seconds count from the scene's start.</summary>
internal sealed class SimulatedHunt
{
    /// <summary>A dongle is tuned this far below the carrier, clear of its own spike at the centre.</summary>
    private const double TunedBelowHz = 30_000;

    private readonly int _seed;
    private readonly Trajectory? _beaconWay;

    /// <param name="trajectory">Takes the place of the scene's route, in metres from the beacon.</param>
    public SimulatedHunt(Scene scene, int seed, Trajectory? trajectory = null)
    {
        var dice = new Dice(seed, "beacon");
        var offset = Vec3.Toward(dice.Between(0, 360), dice.Between(0, 2000));
        Scene = scene;
        _seed = seed;
        Beacon = new LocalFrame(scene.Region).ToPlace(offset) with { AltitudeM = scene.Region.AltitudeM };
        Trajectory = trajectory ?? Routes.Travel(scene.Vehicle, scene.Route, scene.DurationS, seed);
        var frame = new LocalFrame(Beacon);
        GpsEpochs = [.. GpsReceiver.Observe(scene, Trajectory, frame, seed)];
        _beaconWay = scene.Motion?.Travel(scene.DurationS, new Dice(seed, "beacon's way"));
        if (scene.Foxes is { } foxes)
        {
            List<Vec3> places = [default, .. Enumerable.Range(1, foxes.Count - 1).Select(_ => dice.Scatter(foxes.SpreadM))];
            Foxes = places.ConvertAll(frame.ToPlace);
            Beeps = [.. Transmitter.TakingTurns(scene, foxes, places, Trajectory, seed)];
        }
        else
        {
            Beeps = [.. Transmitter.Beeps(scene, BeaconAt, Trajectory, seed)];
        }
    }

    public Scene Scene { get; }

    /// <summary>Where it lies at the hunt's end. For one that moves, see <see cref="BeaconWhenSent"/>.</summary>
    public GeoPoint Beacon { get; }

    /// <summary>Where each lies, in a scene with foxes.</summary>
    public IReadOnlyList<GeoPoint> Foxes { get; } = [];

    public Trajectory Trajectory { get; }

    /// <summary>Each beep, with its frequency counted from that of a steady beacon heard at rest.</summary>
    public IReadOnlyList<Tone> Beeps { get; }

    public IReadOnlyList<GpsEpoch> GpsEpochs { get; }

    private double RecordedS => Scene.DurationS * (1 + Scene.ClockRate);

    /// <summary>The beacon at a time, in metres from <see cref="Beacon"/>.</summary>
    public Kinematics BeaconAt(double seconds) => _beaconWay?.At(seconds) ?? default;

    /// <summary>Where the beacon was when it sent a ping, and how fast it went east and north.</summary>
    public (GeoPoint Place, Vec3 Velocity) BeaconWhenSent(Ping ping)
    {
        var sentS = ((ping.Time - Scene.Start).TotalSeconds - Scene.ClockErrorS) / (1 + Scene.ClockRate);
        var (position, velocity) = BeaconAt(sentS);
        return (_beaconWay is null ? Beacon : new LocalFrame(Beacon).ToPlace(position), velocity);
    }

    /// <summary>The valid fixes, and the pings that a counter would have logged.</summary>
    public Observations Observe() => new(
        [.. GpsEpochs.Where(epoch => epoch.Valid).Select(epoch => epoch.Fix)],
        [.. PingCounter.Log(Scene, AudioBeeps(), _seed)]);

    public string Nmea() => string.Concat(GpsEpochs.Select(epoch => epoch.ToNmea()));

    /// <summary>The beeps at their audio pitch.</summary>
    public IEnumerable<Tone> AudioBeeps() =>
        Beeps.Select(beep => beep.Tuned(Scene.PitchHz, Scene.Sideband).Clocked(Scene.ClockRate));

    /// <summary>The beeps as a dongle hears them, counted from the nominal carrier.</summary>
    public IEnumerable<Tone> IqBeeps() => Beeps.Select(beep => beep.Tuned(Scene.MistuningHz).Clocked(Scene.ClockRate));

    /// <summary>A receiver's audio, with mains hum, a whistle and ignition clicks.</summary>
    /// <param name="snrDb">Each beep's E/N0; null for no beacon.</param>
    /// <param name="others">Further signals, at their audio pitch.</param>
    public Radio Audio(double? snrDb, double rateHz = 48_000, IEnumerable<Tone>? others = null)
    {
        Tone[] steady = [Tone.Steady(60, 29), Tone.Steady(new Dice(_seed, "whistle").Between(1500, 2200), 32)];
        Tone[] heard = [.. Pulses(snrDb, AudioBeeps()), .. steady, .. others ?? []];
        return new(new SignalFormat(SignalKind.Audio, rateHz), RecordedS, heard, _seed, Modulated(snrDb, AudioBeeps()));
    }

    /// <summary>A dongle's samples, with its spike at the centre and a spur near the beacon.</summary>
    /// <param name="snrDb">Each beep's E/N0; null for no beacon.</param>
    /// <param name="others">Further signals, counted from the nominal carrier.</param>
    public Radio Iq(double? snrDb, double rateHz = 240_000, IEnumerable<Tone>? others = null)
    {
        var dice = new Dice(_seed, "spur");
        var belowHz = Math.Min(TunedBelowHz, rateHz / 8);
        var spur = Tone.Steady(Scene.MistuningHz + dice.Sign() * dice.Between(2000, 4000), 35);
        Tone[] heard = [.. Pulses(snrDb, IqBeeps()), spur, .. others ?? []];
        var format = new SignalFormat(SignalKind.Iq, rateHz, Scene.CarrierHz - belowHz);
        var modulator = Modulated(snrDb, IqBeeps().Select(tone => tone.Tuned(belowHz)));
        return new(format, RecordedS, [Tone.Steady(0, 37), .. heard.Select(tone => tone.Tuned(belowHz))], _seed, modulator);
    }

    private IEnumerable<Tone> Pulses(double? snrDb, IEnumerable<Tone> beeps) =>
        snrDb is { } known && Scene.Sending == Sending.Pulses ? beeps.Select(beep => beep.WithSnr(known)) : [];

    /// <summary>It is as loud, while it sends, as the beeps would have been.</summary>
    private Modulator? Modulated(double? snrDb, IEnumerable<Tone> beeps) => snrDb is { } known && Scene.Sending != Sending.Pulses
        ? new(Scene.Sending, [.. beeps.Select(beep => beep.WithSnr(known))], new Dice(_seed, "data"))
        : null;
}
