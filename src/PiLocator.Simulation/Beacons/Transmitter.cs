using PiLocator.Core.Location;
using PiLocator.Simulation.Vehicles;

namespace PiLocator.Simulation.Beacons;

/// <summary>The beacon's beeps as they reach the vehicle: shifted by its motion, by drift, by the dial and by echoes.</summary>
internal static class Transmitter
{
    public static IEnumerable<Tone> Beeps(Scene scene, Trajectory trajectory, int seed)
    {
        var dice = new Dice(seed, "beeps");
        var driftHz = scene.Oscillator.Draw(new Dice(seed, "drift"));
        var (echo, pace) = (new Wander(dice, scene.MultipathHz, 4), new Wander(dice, scene.PeriodWander, 60));
        var periodS = scene.BeepPeriodS * dice.Between(0.985, 1.015);
        var retunes = Retunes(scene, new Dice(seed, "dial"));

        for (var at = 1 + dice.Between(0, periodS); at < scene.DurationS - 1; at += periodS * (1 + pace.Step(periodS)))
        {
            var dialHz = retunes.Where(retune => retune.AtS < at).Sum(retune => retune.Hz);
            var sweep = (ShiftHz(at + 0.05) - ShiftHz(at - 0.05)) / 0.1;
            yield return new(at, scene.BeepLengthS, ShiftHz(at) + driftHz(at) + dialHz + echo.Step(periodS), sweep);
        }

        double ShiftHz(double seconds)
        {
            var (position, velocity) = trajectory.At(seconds);
            return Doppler.ShiftHz(scene.CarrierHz, position, velocity, beacon: default);
        }
    }

    private static (double AtS, double Hz)[] Retunes(Scene scene, Dice dice) =>
        [.. Enumerable.Range(0, scene.Retunes).Select(_ => (dice.Between(0.1, 0.9) * scene.DurationS, dice.Sign() * dice.Between(30, 150)))];
}
