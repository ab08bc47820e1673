using PiLocator.Core.Geodesy;
using PiLocator.Core.Location;
using PiLocator.Core.Signals;
using PiLocator.Core.Signals.Collars;
using PiLocator.Simulation.Receivers;

namespace PiLocator.Simulation.Beacons;

/// <summary>The truth about one collar.</summary>
/// <param name="Listed">Null for one that the hunter does not know of.</param>
/// <param name="Place">Null for one that is silent.</param>
/// <param name="Beeps">At the radio frequency at which the dongle hears them.</param>
internal sealed record Collar(ListedBeacon? Listed, GeoPoint? Place, IReadOnlyList<Tone> Beeps)
{
    /// <summary>Its pulse rate doubles halfway through the flight.</summary>
    public bool Dies { get; init; }
}

/// <summary>
/// Collared animals below a hunt's flight. Each collar is off its label, drifts and chirps, and fades with distance; the dongle's
/// error and drift are common to all. Of five or more, one is silent, one doubles its rate, and a stranger is heard too.
/// </summary>
internal sealed class Herd
{
    public const double UsualMiddleHz = 150.2e6, UsualSpacingHz = 10_000, UsualSnrDb = 30;

    /// <summary>A wildlife tag's pulse, and how far it chirps.</summary>
    private const double PulseS = 0.02, ChirpHz = 50;

    /// <summary>As shares of the frequency: how far a collar is off its label at most, and the dongle.</summary>
    private const double CollarError = 8e-6, DongleError = 20e-6;

    private const double SpreadInReaches = 0.8, FadingDb = 3;
    private const int LeastWithTroubles = 5;

    private readonly SimulatedHunt _hunt;
    private readonly int _seed;

    /// <param name="snrDb">A pulse's E/N0 from as far as the vehicle searches.</param>
    public Herd(SimulatedHunt hunt, BeaconList list, int seed, double snrDb = UsualSnrDb)
    {
        _hunt = hunt;
        _seed = seed;
        List = list;
        var dice = new Dice(seed, "herd");
        var dongleErrorHz = dice.Between(-DongleError, DongleError) * list.MiddleHz;
        var drift = hunt.Scene.Oscillator.Draw(new Dice(seed, "dongle"));
        double[] dongleHz =
            [.. Enumerable.Range(0, (int)hunt.Scene.DurationS + 2).Select(second => dongleErrorHz + drift(second))];

        var covered = list.Covered;
        var hasTroubles = covered.Count >= LeastWithTroubles;
        var silent = hasTroubles ? (int)dice.Between(0, covered.Count) : -1;
        var dying = hasTroubles ? (silent + (int)dice.Between(1, covered.Count)) % covered.Count : -1;
        List<Collar> collars =
        [
            .. covered.Select((beacon, i) => i == silent ? new(beacon, null, []) : Draw(beacon, beacon.FrequencyHz, i == dying)),
        ];
        if (hasTroubles)
        {
            var (below, above) = covered.Zip(covered.Skip(1)).MaxBy(pair => pair.Second.FrequencyHz - pair.First.FrequencyHz);
            collars.Add(Draw(null, (below.FrequencyHz + above.FrequencyHz) / 2, dies: false));
        }

        Collars = collars;

        Collar Draw(ListedBeacon? listed, double labelHz, bool dies)
        {
            var reachM = Vehicles.Handling.Of(hunt.Scene.Vehicle).ReachM;
            var place = dice.Scatter(SpreadInReaches * reachM);
            var ownHz = labelHz * (1 + dice.Between(-CollarError, CollarError));
            var chirpHzPerS = ChirpHz * dice.Between(0.5, 1.5) / PulseS;
            var fading = new Wander(dice, FadingDb, 6);
            var periodS = 60 / (listed?.PulsesPerMinute ?? dice.Between(35, 60));
            var scene = hunt.Scene with
            {
                CarrierHz = labelHz,
                BeepLengthS = PulseS,
                BeepPeriodS = dies ? periodS / 2 : periodS,
                Oscillator = Oscillator.Steady,
            };
            var beeps = Transmitter.Beeps(scene, _ => new(place, default), hunt.Trajectory, (int)dice.Bits())
                .Where((beep, index) => !dies || index % 2 == 0 || beep.MiddleS > scene.DurationS / 2);
            return new(listed, new LocalFrame(hunt.Beacon).ToPlace(place), [.. beeps.Select(AsHeard)]) { Dies = dies };

            Tone AsHeard(Tone beep)
            {
                var second = (int)beep.MiddleS;
                var rangeM = (hunt.Trajectory.At(beep.MiddleS).Position - place).Length;
                var heard = beep.Tuned(ownHz + double.Lerp(dongleHz[second], dongleHz[second + 1], beep.MiddleS - second))
                    .WithSnr(snrDb - 20 * Math.Log10(rangeM / reachM) + fading.Step(periodS));
                return heard with { SweepHzPerS = heard.SweepHzPerS + chirpHzPerS };
            }
        }
    }

    public BeaconList List { get; }

    public IReadOnlyList<Collar> Collars { get; }

    /// <summary>Evenly spaced, with one label left free near the middle.</summary>
    public static BeaconList ListOf(int count, double middleHz = UsualMiddleHz, double spacingHz = UsualSpacingHz) => new(
    [
        .. Enumerable.Range(0, count).Select(i => new ListedBeacon(
            $"Deer {i + 1}", middleHz + spacingHz * (i - count / 2 + (i >= count / 3 ? 0 : -1)), 36 + 4 * (i * 3 % 7))),
    ]);

    /// <param name="beacon">Null for the stranger.</param>
    public GeoPoint? PlaceOf(ListedBeacon? beacon) => Collars.FirstOrDefault(collar => collar.Listed == beacon)?.Place;

    /// <summary>
    /// What a detector would give, in order of time: the beeps of 10 dB or more, with errors at the Cramér–Rao bound. Each
    /// transmitter's number is its place among the <see cref="Collars"/>, from 1.
    /// </summary>
    public Ping[] Pings()
    {
        var dice = new Dice(_seed, "pings");
        var pings =
            from collar in Collars.Index()
            from beep in collar.Item.Beeps
            let snrDb = beep.CarrierToNoiseDbHz + 10 * Math.Log10(PulseS)
            where snrDb >= 10
            let sigmaHz = Math.Sqrt(6 / Math.Pow(10, snrDb / 10)) / (Math.Tau * PulseS)
            orderby beep.MiddleS
            select new Ping(_hunt.Scene.Start.AddSeconds(beep.MiddleS), beep.FrequencyHz + dice.Normal(sigmaHz), snrDb, PulseS)
            {
                TransmitterId = collar.Index + 1,
                SigmaHz = sigmaHz,
            };
        return [.. pings];
    }

    /// <summary>A dongle's samples, with its spike at the centre.</summary>
    public Radio Iq(SignalFormat format) => new(
        format,
        _hunt.Scene.DurationS,
        [Tone.Steady(0, 37), .. Collars.SelectMany(collar => collar.Beeps).Select(beep => beep.Tuned(-format.CenterHz))],
        _seed);
}
