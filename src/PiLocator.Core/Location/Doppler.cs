using PiLocator.Core.Geodesy;

namespace PiLocator.Core.Location;

/// <summary>The first-order Doppler shift, f0 · v·u / c (Eason and Patton 2019). Positive while closing on the beacon.</summary>
internal static class Doppler
{
    /// <summary>Exact: SI Brochure, 9th edition, section 2.2.</summary>
    public const double SpeedOfLightMps = 299_792_458;

    /// <summary>The carrier of the paper's beacon.</summary>
    public const double DefaultCarrierHz = 433.2e6;

    public static double ShiftHz(double carrierHz, Vec3 receiver, Vec3 velocity, Vec3 beacon) =>
        carrierHz / SpeedOfLightMps * velocity.Dot((beacon - receiver).Unit);
}
