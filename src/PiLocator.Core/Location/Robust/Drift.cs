namespace PiLocator.Core.Location.Robust;

/// <summary>How the slope of the pitch behaves.</summary>
/// <param name="SettlingS">The time in which it dies away.</param>
/// <param name="ChangePerS">The share of its first variance that it gains by chance each second.</param>
internal sealed record Drift(double SettlingS, double ChangePerS)
{
    /// <summary>An oscillator that warms up.</summary>
    public static Drift Warming { get; } = new(600, 1.0 / 3600);

    /// <summary>
    /// A pitch that swings about as fast as Doppler shift does, but not with this track: another hunt's, or a false trail.
    /// </summary>
    public static Drift Swinging { get; } = new(15, 2.0 / 15);
}
