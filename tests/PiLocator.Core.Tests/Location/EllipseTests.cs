using PiLocator.Core.Geodesy;
using PiLocator.Core.Location;
using PiLocator.Simulation;

namespace PiLocator.Core.Tests.Location;

public class EllipseTests
{
    [Fact]
    public void Errors_that_grow_together_east_and_north_lie_along_north_east()
    {
        // The eigenvalues of [[5, 4], [4, 5]] are 9 and 1; the 95% point of chi-squared with two degrees is 5.991.
        var ellipse = Ellipse.FromCovariance(5, 4, 5);
        Assert.Equal(Math.Sqrt(5.991 * 9), ellipse.SemiMajorM, 0.001);
        Assert.Equal(Math.Sqrt(5.991), ellipse.SemiMinorM, 0.001);
        Assert.Equal(45, ellipse.AzimuthDeg, 6);
    }

    [Fact]
    public void It_holds_95_normal_draws_in_100()
    {
        // East is 3a and north is -2a + b, for independent a and b of unit variance.
        var (ellipse, dice) = (Ellipse.FromCovariance(9, -6, 5), new Dice(1, "ellipse"));
        var draws = Enumerable.Range(0, 20_000).Select(_ => dice.Normal(1)).Select(a => new Vec3(3 * a, -2 * a + dice.Normal(1), 0));
        Assert.Equal(0.95, draws.Average(draw => ellipse.Radii(draw) <= 1 ? 1.0 : 0), 0.005);
    }

    [Fact]
    public void Its_outline_is_one_radius_out_all_round()
    {
        var candidate = new Candidate(new(61, 179.9999, 100), 1, new(300, 40, 110));
        Assert.All(candidate.Ellipse95.Outline(candidate.Place), rim => Assert.Equal(1, candidate.RadiiTo(rim), 0.001));
    }
}
