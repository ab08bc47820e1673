using PiLocator.Core.Geodesy;

namespace PiLocator.Core.Fitting;

/// <summary>The states at one sample, given all samples before and after it.</summary>
/// <param name="Shown">The sample without its own noise.</param>
/// <param name="JumpSquared">How strongly the samples call for a jump of x just before this one, in sigmas squared.</param>
internal readonly record struct Smoothed(Vec3 State, double VarianceY, double Shown, double ShownVariance, double JumpSquared);

/// <summary>A Kalman filter of three states, in time linear in the samples. It smooths tracks and whitens residuals.</summary>
/// <remarks>The gains depend only on <see cref="Steps"/>, so one <see cref="Prepare"/> serves any number of series.</remarks>
/// <param name="capacity">The most samples that a series may have.</param>
internal sealed class KalmanFilter(int capacity)
{
    private readonly Gain[] _gains = new Gain[capacity];
    private Sym3[]? _covariances;

    /// <summary>The model. The states start at zero, so the first kick is their prior.</summary>
    public StateStep[] Steps { get; } = new StateStep[capacity];

    /// <summary>Works out the gains, and returns the logarithm of the likelihood's normalising factor.</summary>
    /// <param name="count">For a series that is shorter than the filter.</param>
    public double Prepare(int? count = null) => Prepare(count ?? capacity, null);

    /// <summary>Replaces each sample by its surprise, in sigmas: white noise if the model is right.</summary>
    public void Whiten(Span<double> samples)
    {
        double x = 0, y = 0, z = 0;
        for (var i = 0; i < samples.Length; i++)
        {
            ref var step = ref Steps[i];
            ref var gain = ref _gains[i];
            x += step.XY * y + step.XZ * z;
            y = step.YY * y + step.YZ * z;
            z *= step.ZZ;
            var surprise = samples[i] - step.ShownZ * z - x;
            x += gain.X * surprise;
            y += gain.Y * surprise;
            z += gain.Z * surprise;
            samples[i] = surprise * gain.PerSigma;
        }
    }

    /// <summary>The modified Bryson-Frazier smoother: a backward pass that inverts no matrix.</summary>
    public Smoothed[] Smooth(ReadOnlySpan<double> samples)
    {
        var covariances = _covariances ??= new Sym3[capacity];
        Prepare(samples.Length, covariances);
        var smoothed = Filter(samples);
        var (pull, weight) = (default(Vec3), default(Sym3));
        for (var i = samples.Length - 1; i >= 0; i--)
        {
            var (step, covariance) = (Steps[i], covariances[i]);
            var shows = new Vec3(1, 0, step.ShownZ);
            var (state, surprise) = (smoothed[i].State + covariance * pull, smoothed[i].Shown);
            var varianceY = covariance.YY - weight.Along(new(covariance.XY, covariance.YY, covariance.YZ));
            var shownVariance = covariance.Along(shows) - weight.Along(covariance * shows);

            // The columns of (I − K H) F carry what the later samples say one step back.
            var (gain, precision) = (new Vec3(_gains[i].X, _gains[i].Y, _gains[i].Z), Statistics.Square(_gains[i].PerSigma));
            var (fx, fy, fz) = (new Vec3(1, 0, 0), new Vec3(step.XY, step.YY, 0), new Vec3(step.XZ, step.YZ, step.ZZ));
            var seen = new Vec3(1, step.XY, shows.Dot(fz));
            var (lx, ly, lz) = (fx - gain, fy - gain * seen.Y, fz - gain * seen.Z);
            var (wx, wy, wz, heard) = (weight * lx, weight * ly, weight * lz, seen * precision);
            pull = new Vec3(lx.Dot(pull), ly.Dot(pull), lz.Dot(pull)) + heard * surprise;
            weight = new(
                lx.Dot(wx) + heard.X, lx.Dot(wy) + heard.Y, lx.Dot(wz) + heard.Z,
                ly.Dot(wy) + heard.Y * seen.Y, ly.Dot(wz) + heard.Y * seen.Z, lz.Dot(wz) + heard.Z * seen.Z);
            smoothed[i] = new(state, Math.Max(varianceY, 0), state.Dot(shows),
                Math.Max(shownVariance, 0), pull.X * pull.X / (weight.XX + 1e-30));
        }

        return smoothed;
    }

    /// <summary>The forward pass, for the backward one to overwrite: each state, and as shown its sample's surprise.</summary>
    private Smoothed[] Filter(ReadOnlySpan<double> samples)
    {
        var (filtered, state) = (new Smoothed[samples.Length], default(Vec3));
        for (var i = 0; i < samples.Length; i++)
        {
            var (step, gain) = (Steps[i], _gains[i]);
            state =
                new(state.X + step.XY * state.Y + step.XZ * state.Z, step.YY * state.Y + step.YZ * state.Z, step.ZZ * state.Z);
            var surprise = samples[i] - state.X - step.ShownZ * state.Z;
            state += new Vec3(gain.X, gain.Y, gain.Z) * surprise;
            filtered[i] = new() { State = state, Shown = surprise };
        }

        return filtered;
    }

    // Written out in scalars: this is the solver's innermost loop, and it also runs interpreted in a browser.
    private double Prepare(int count, Sym3[]? covariances)
    {
        double xx = 0, xy = 0, xz = 0, yy = 0, yz = 0, zz = 0, logFactor = 0, factor = 1;
        for (var i = 0; i < count; i++)
        {
            ref var s = ref Steps[i];
            var (ax, ay, az) = (xx + s.XY * xy + s.XZ * xz, xy + s.XY * yy + s.XZ * yz, xz + s.XY * yz + s.XZ * zz);
            var (by, bz) = (s.YY * yy + s.YZ * yz, s.YY * yz + s.YZ * zz);
            xx = ax + s.XY * ay + s.XZ * az + s.Kick.XX;
            xy = s.YY * ay + s.YZ * az + s.Kick.XY;
            xz = s.ZZ * az + s.Kick.XZ;
            yy = s.YY * by + s.YZ * bz + s.Kick.YY;
            yz = s.ZZ * bz + s.Kick.YZ;
            zz = s.ZZ * s.ZZ * zz + s.Kick.ZZ;

            var (hx, hy, hz) = (xx + s.ShownZ * xz, xy + s.ShownZ * yz, xz + s.ShownZ * zz);
            var precision = 1 / (hx + s.ShownZ * hz + s.Variance);
            var gain = _gains[i] =
                new() { X = hx * precision, Y = hy * precision, Z = hz * precision, PerSigma = Math.Sqrt(precision) };
            xx -= gain.X * hx;
            xy -= gain.X * hy;
            xz -= gain.X * hz;
            yy -= gain.Y * hy;
            yz -= gain.Y * hz;
            zz -= gain.Z * hz;
            covariances?[i] = new(xx, xy, xz, yy, yz, zz);

            // One logarithm for many samples.
            factor *= precision > 0 ? precision * (1 / Math.Tau) : 1;
            if (factor is < 1e-200 or > 1e200)
                (logFactor, factor) = (logFactor + Math.Log(factor), 1);
        }

        return (logFactor + Math.Log(factor)) / 2;
    }

    private struct Gain
    {
        public double X, Y, Z, PerSigma;
    }
}
