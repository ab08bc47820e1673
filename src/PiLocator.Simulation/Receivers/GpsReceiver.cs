using PiLocator.Core.Geodesy;
using PiLocator.Core.Tracks;
using PiLocator.Simulation.Vehicles;

namespace PiLocator.Simulation.Receivers;

/// <summary>A consumer GPS: its position wanders by a metre or two, and its velocity is good to 5 cm/s, with no climb rate.</summary>
internal static class GpsReceiver
{
    private const double LevelErrorM = 1.2, HeightErrorM = 2.5, ErrorMemoryS = 200, VelocityErrorMps = 0.05;

    public static IEnumerable<GpsEpoch> Observe(Scene scene, Trajectory trajectory, LocalFrame beacon, int seed)
    {
        var (dice, stepS) = (new Dice(seed, "gps"), 1 / scene.GpsRateHz);
        var errors = new[] { LevelErrorM, LevelErrorM, HeightErrorM }.Select(sigma => new Wander(dice, sigma, ErrorMemoryS)).ToArray();
        var outages = Outages(scene, new Dice(seed, "outages"));

        for (var epoch = 0; epoch * stepS < scene.DurationS; epoch++)
        {
            var at = epoch * stepS;
            var error = new Vec3(errors[0].Step(stepS), errors[1].Step(stepS), errors[2].Step(stepS));
            var place = beacon.ToPlace(trajectory.At(at).Position + error);
            var velocity = new LocalFrame(place).TurnToLocal(beacon.TurnToEcef(trajectory.At(at - scene.VelocityLagS).Velocity))
                + new Vec3(dice.Normal(VelocityErrorMps), dice.Normal(VelocityErrorMps), 0);
            var time = scene.Start.AddMilliseconds(Math.Round(at * 1000));
            var fix = new GpsFix(time, place.Latitude, place.Longitude, place.AltitudeM, velocity.HorizontalLength, velocity.AzimuthDeg);
            yield return new(at, fix, Valid: !outages.Any(outage => at > outage.FromS && at < outage.FromS + outage.LengthS));
        }
    }

    private static (double FromS, double LengthS)[] Outages(Scene scene, Dice dice) =>
        [.. Enumerable.Range(0, scene.Outages).Select(_ => (dice.Between(0.05, 0.9) * scene.DurationS, dice.Between(15, 30)))];
}
