using PiLocator.Core.Location;
using PiLocator.Core.Tracks;
using PiLocator.Simulation;
using PiLocator.Simulation.Beacons;
using PiLocator.Simulation.Vehicles;

namespace PiLocator.Benchmarks.Locating;

/// <summary>A simulated hunt as the solver gets it. It is told the carrier, and nothing else.</summary>
internal sealed record Drawn(string Kind, int Seed, SimulatedHunt Hunt, Observations Logged)
{
    public bool IsManoeuvringFlight => Hunt.Scene is { Vehicle: VehicleKind.Airplane, Route: Route.Search };

    /// <summary>The answer from what was logged in the first so many seconds.</summary>
    public Answer Ask(double seconds, LocateMethod method)
    {
        var end = Hunt.Scene.Start.AddSeconds(seconds);
        var early = new Observations(
            [.. Logged.Fixes.TakeWhile(fix => fix.Time <= end)], [.. Logged.Pings.TakeWhile(ping => ping.Time <= end)]);
        return Locator.Locate([early], new() { CarrierHz = Hunt.Scene.CarrierHz, Method = method }).Answer;
    }

    /// <summary>How far out the beacon lies, in radii of the candidate that holds it best.</summary>
    public double Radii(Answer answer) => answer.Candidates.Min(candidate => candidate.RadiiTo(Hunt.Beacon));
}

/// <summary>Ten-minute hunts of every kind, on good gear and on bad.</summary>
internal static class MixedHunts
{
    private static readonly Scene Flight = new(), Car = Scene.For(VehicleKind.Car), Drone = Scene.For(VehicleKind.Drone);

    private static readonly Kind[] Kinds =
    [
        new("flight", Flight),
        new("flight, counter", Flight with { PingNoiseHz = 1.5, MiscountedShare = 0.08 }),
        new("flight, a third false", Flight with { PingNoiseHz = 1.5, MiscountedShare = 0.35, LostShare = 0.3 }),
        new("flight, cold dongle", Flight with { PingNoiseHz = 0.3, Oscillator = Oscillator.Crystal }),
        new("flight, retuned", Flight with { PingNoiseHz = 0.8, Oscillator = Oscillator.Tcxo, Retunes = 3 }),
        new("flight, poor GPS", Flight with { VelocityLagS = 0.6, Outages = 3 }),
        new("flight, no velocity", Flight, fix => fix with { SpeedMps = null, CourseDeg = null }),
        new("flight, no altitude", Flight, fix => fix with { AltitudeM = null }),
        new("flight, 150 MHz tag", Flight with { CarrierHz = 150.2e6, BeepPeriodS = 1.3, BeepLengthS = 0.02, PingNoiseHz = 1.5 }),
        new("approach", Flight with { Route = Route.Approach, PingNoiseHz = 0.8 }),
        new("straight flight", Flight with { Route = Route.Straight }),
        new("car", Car),
        new("car, TCXO", Car with { Oscillator = Oscillator.Tcxo }),
        new("straight road", Car with { Route = Route.Straight }),
        new("drone", Drone),
        new("drone, TCXO", Drone with { Oscillator = Oscillator.Tcxo }),
    ];

    public static Drawn Draw(int seed)
    {
        var (kind, dice) = (Kinds[seed % Kinds.Length], new Dice(seed, "gear"));
        var scene = kind.Scene with
        {
            DurationS = 600,
            ClockErrorS = dice.Between(-0.8, 0.8),
            Sideband = dice.Chance(0.3) ? Sideband.Lower : Sideband.Upper,
        };
        var hunt = new SimulatedHunt(scene, seed);
        var logged = hunt.Observe();
        return new(
            kind.Name, seed, hunt, kind.Logger is { } logger ? logged with { Fixes = [.. logged.Fixes.Select(logger)] } : logged);
    }

    private sealed record Kind(string Name, Scene Scene, Func<GpsFix, GpsFix>? Logger = null);
}
