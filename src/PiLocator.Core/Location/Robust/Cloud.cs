using PiLocator.Core.Geodesy;

namespace PiLocator.Core.Location.Robust;

/// <summary>Beads that lie together, and so make one candidate with one ellipse.</summary>
internal sealed class Cloud
{
    // The GPS's own position is off by about this, for minutes at a time, and takes the beacon's with it.
    private const double GpsErrorM = 1.1;

    // No more than this share of the mass may lie beyond so many radii.
    private const double TailShare = 3e-4, TailRadii = 2.4;

    // A valley whose floor rises this far, as a log, between two hollows holds two candidates.
    private const double Saddle = 1.5;

    // A cloud takes in one whose centre lies within so many radii: fewer if that has the other sideband.
    private const double SameRadii = 1.5, OppositeRadii = 0.5;

    private const double StraightShare = 0.05, LeastSideShare = 0.05, LeastApartM = 50;

    private readonly List<Bead> _beads;

    private Cloud(Hypothesis hypothesis, List<Bead> beads)
    {
        (Hypothesis, _beads) = (hypothesis, beads);
        var most = beads.Max(bead => bead.LogMass);
        LogMass = most + Math.Log(beads.Sum(bead => Math.Exp(bead.LogMass - most)));
        foreach (var bead in beads)
            Centre += bead.Place * Share(bead);
        Scatter = Scatter.Round(GpsErrorM);
        foreach (var bead in beads)
            Scatter += (bead.Scatter + Scatter.Along(bead.Place - Centre)) * Share(bead);
    }

    /// <summary>The one that gave most of the mass.</summary>
    public Hypothesis Hypothesis { get; }

    public double LogMass { get; }

    public Vec3 Centre { get; }

    public Scatter Scatter { get; }

    /// <summary>A cloud for each hollow of a valley.</summary>
    public static IEnumerable<Cloud> Split(Hypothesis hypothesis, List<Bead> beads)
    {
        var (first, peak, saddle) = (0, 0, 0);
        for (var i = 1; i < beads.Count; i++)
        {
            if (Math.Min(beads[peak].LogMass, beads[i].LogMass) > beads[saddle].LogMass + Saddle)
            {
                yield return new(hypothesis, beads[first..saddle]);
                (first, peak, saddle) = (saddle, i, i);
            }
            else if (beads[i].LogMass > beads[peak].LogMass)
                (peak, saddle) = (i, i);
            else if (beads[i].LogMass < beads[saddle].LogMass)
                saddle = i;
        }

        yield return new(hypothesis, beads[first..]);
    }

    /// <summary>The clouds, each having taken in the lighter ones that lie on it.</summary>
    public static List<Cloud> Merge(IEnumerable<Cloud> clouds)
    {
        var merged = new List<Cloud>();
        foreach (var cloud in clouds.OrderByDescending(cloud => cloud.LogMass))
        {
            var host = merged.FindIndex(other =>
                other.Scatter.Radii(cloud.Centre - other.Centre)
                < (other.Hypothesis.SharesSigns(cloud.Hypothesis) ? SameRadii : OppositeRadii));
            if (host < 0)
                merged.Add(cloud);
            else
                merged[host] = merged[host].With(cloud._beads);
        }

        return merged;
    }

    public Cloud With(IEnumerable<Bead> beads) => new(Hypothesis, [.. _beads, .. beads]);

    /// <summary>Two clouds, if this one reaches across a straight track from a place to its mirror image.</summary>
    public Cloud[] EachSideOf(Footprint track)
    {
        var (left, right) =
            (_beads.FindAll(bead => track.AsideM(bead.Place) < 0), _beads.FindAll(bead => track.AsideM(bead.Place) >= 0));
        if (track.WidthM > StraightShare * track.RadiusM || left.Sum(Share) is < LeastSideShare or > 1 - LeastSideShare)
            return [this];

        Cloud[] sides = [new(Hypothesis, left), new(Hypothesis, right)];
        var apartM = track.AsideM(sides[1].Centre) - track.AsideM(sides[0].Centre);
        return apartM > LeastApartM + 6 * track.WidthM ? sides : [this];
    }

    /// <summary>The 95% ellipse, stretched toward any tail that reaches far outside it.</summary>
    public Ellipse Stretched()
    {
        var scatter = Scatter;
        for (var pass = 0; pass < 3; pass++)
        {
            var (tail, around) = (0.0, scatter);
            var edge = _beads.OrderByDescending(bead => around.Radii(bead.Place - Centre))
                .First(bead => (tail += Share(bead)) > TailShare);
            var radii = scatter.Radii(edge.Place - Centre);
            if (radii > TailRadii)
                scatter += Scatter.Along((edge.Place - Centre) / Ellipse.Sigmas)
                    * (1 / (TailRadii * TailRadii) - 1 / (radii * radii));
        }

        return scatter.Ellipse;
    }

    private double Share(Bead bead) => Math.Exp(bead.LogMass - LogMass);
}
