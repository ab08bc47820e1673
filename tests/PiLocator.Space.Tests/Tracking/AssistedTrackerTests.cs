using MathNet.Numerics.Distributions;
using PiLocator.Space.Orbits;
using PiLocator.Space.Time;
using PiLocator.Space.Tracking;
using static PiLocator.Space.Tests.Known;

namespace PiLocator.Space.Tests.Tracking;

public class AssistedTrackerTests
{
    private static readonly Orbit Truth = Orbit(Delfi);
    private static readonly Site Antenna = new(Delft);
    private static readonly Instant Rise = Utc("2020-04-29T08:59:00");

    private readonly Random _random = new(1);

    // The elements have the satellite 20 s late, and its node 0.2° too far east.
    private readonly AssistedTracker _tracker = new((Truth.Elements with
    {
        AnomalyDeg = Truth.Elements.AnomalyDeg - 20 * 360 / Truth.Elements.PeriodS,
        NodeDeg = Truth.Elements.NodeDeg + 0.2,
    }).ToOrbit(), Antenna);

    [Fact]
    public void Three_minutes_of_angles_hold_the_rest_of_the_pass_within_a_tenth_of_a_degree()
    {
        Assert.InRange(WorstDeg(180), 5, 30);

        Measure(0, 180);

        Assert.InRange(WorstDeg(180), 0, 0.1);
        Assert.Equal(20, _tracker.AheadS, 0.4);
        Assert.Equal(-0.2, _tracker.NodeDeg, 0.02);
        Assert.Equal(0.1, _tracker.NoiseDeg, 0.02);
    }

    [Fact]
    public void Wild_angles_are_rejected_even_at_the_start()
    {
        Measure(0, 180, (second, look) =>
            second is 0 or 1 or 5 or 90 or 91 ? look with { ElevationDeg = look.ElevationDeg + 8 } : look);

        Assert.InRange(_tracker.Rejected, 5, 7);
        Assert.InRange(WorstDeg(180), 0, 0.15);
    }

    [Fact]
    public void An_antenna_that_locks_on_the_sun_does_not_lead_it_astray()
    {
        Measure(0, 220, (second, look) => second >= 160 ? new(110, 35) : look);

        Assert.InRange(_tracker.Rejected, 60, 63);
        Assert.InRange(WorstDeg(220), 0, 0.15);
    }

    [Fact]
    public void It_recovers_from_a_start_on_a_side_lobe()
    {
        Measure(0, 220, (second, look) => second < 30 ? look with { AzimuthDeg = look.AzimuthDeg + 1.5 } : look);

        Assert.InRange(WorstDeg(220), 0, 0.15);
    }

    [Fact]
    public void Angles_of_something_else_are_not_used()
    {
        Measure(0, 100, (_, look) => look with { AzimuthDeg = look.AzimuthDeg + 120 });

        Assert.Equal((0, 0), (_tracker.Used, _tracker.AheadS));
    }

    [Fact]
    public void A_rotator_on_its_back_reports_the_same_direction()
    {
        Measure(0, 180, (_, look) => new(look.AzimuthDeg + 180, 180 - look.ElevationDeg));

        Assert.InRange(WorstDeg(180), 0, 0.1);
    }

    private static Look Sky(int second) => Antenna.LookAt(Truth.EarthFixedAt(Rise + second).Position);

    private void Measure(int fromS, int toS, Func<int, Look, Look>? spoil = null)
    {
        for (var second = fromS; second < toS; second++)
        {
            var look = spoil?.Invoke(second, Sky(second)) ?? Sky(second);
            _tracker.Add(new(Rise + second,
                new(Normal.Sample(_random, look.AzimuthDeg, 0.1), Normal.Sample(_random, look.ElevationDeg, 0.1))));
        }
    }

    private double WorstDeg(int fromS) =>
        Enumerable.Range(fromS, 600 - fromS).Max(second => _tracker.Predict(Rise + second).AngleToDeg(Sky(second)));
}
