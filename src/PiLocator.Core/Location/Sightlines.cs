using System.Numerics;
using System.Runtime.InteropServices;
using PiLocator.Core.Geodesy;
using PiLocator.Core.Tracks;

namespace PiLocator.Core.Location;

/// <summary>A vehicle's motions at many pings, laid out so that vector instructions give the shifts of a trial place.</summary>
internal sealed class Sightlines
{
    // Keeps a trial place that lies on the track from dividing by zero, in square metres.
    private const double Softening = 1e-2;

    private static readonly int Width = Vector<double>.Count;

    // For each group of Width pings: position, velocity and acceleration, three vectors each.
    private readonly Vector<double>[] _groups;

    public Sightlines(Motion[] motions)
    {
        Motions = motions;
        var flat = new double[(motions.Length + Width - 1) / Width * Width * 9];
        for (var i = 0; i < motions.Length; i++)
        {
            var at = i / Width * Width * 9 + i % Width;
            foreach (var part in (ReadOnlySpan<Vec3>)[motions[i].Position, motions[i].Velocity, motions[i].Acceleration])
            {
                (flat[at], flat[at + Width], flat[at + 2 * Width]) = (part.X, part.Y, part.Z);
                at += 3 * Width;
            }
        }

        _groups = MemoryMarshal.Cast<double, Vector<double>>(flat).ToArray();
    }

    public Motion[] Motions { get; }

    /// <summary>The closing speeds on a beacon, times a factor, for as many pings from the first as there is room for.</summary>
    /// <param name="laterS">Moves the vehicle on by a moment: a small correction to the clock.</param>
    public void Shifts(Vec3 beacon, double hzPerMps, Span<double> shiftsHz, double laterS = 0, int first = 0)
    {
        Vector<double> x = new(beacon.X), y = new(beacon.Y), z = new(beacon.Z), later = new(laterS), softening = new(Softening);
        for (var i = -(first % Width); i < shiftsHz.Length; i += Width)
        {
            var group = _groups.AsSpan((first + i) / Width * 9, 9);
            Vector<double> vx = group[3], vy = group[4], vz = group[5], dx = x - group[0], dy = y - group[1], dz = z - group[2];
            if (laterS != 0)
            {
                (dx, dy, dz) = (dx - vx * later, dy - vy * later, dz - vz * later);
                (vx, vy, vz) = (vx + group[6] * later, vy + group[7] * later, vz + group[8] * later);
            }

            var shifts = (vx * dx + vy * dy + vz * dz) * hzPerMps / Vector.SquareRoot(dx * dx + dy * dy + dz * dz + softening);
            if (i >= 0 && i + Width <= shiftsHz.Length)
            {
                shifts.CopyTo(shiftsHz[i..]);
                continue;
            }

            for (var lane = Math.Max(-i, 0); lane < Math.Min(Width, shiftsHz.Length - i); lane++)
                shiftsHz[i + lane] = shifts[lane];
        }
    }
}
