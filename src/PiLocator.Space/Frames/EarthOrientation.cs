using PiLocator.Space.Time;
using static PiLocator.Space.Frames.Rotation;

namespace PiLocator.Space.Frames;

/// <summary>
/// The part of the Earth's turning that is measured, not predicted (IERS Bulletin A), held for one observation.
/// </summary>
/// <param name="Ut1MinusTaiS">Unlike UT1 − UTC, this does not jump at a leap second.</param>
internal sealed record EarthOrientation(double Ut1MinusTaiS, double PoleXArcsec = 0, double PoleYArcsec = 0)
{
    public static EarthOrientation At(Instant time, double ut1MinusUtcS = 0, double poleXArcsec = 0, double poleYArcsec = 0) =>
        new(ut1MinusUtcS - time.TaiMinusUtcS, poleXArcsec, poleYArcsec);

    /// <summary>From the Earth-fixed frame to the GCRS.</summary>
    public Rotation ToGcrs(Instant time) =>
        (AboutX(-PoleYArcsec * Arcsecond) * AboutY(-PoleXArcsec * Arcsecond)
            * AboutZ(Spin.RotationAngle(time, Ut1MinusTaiS)) * Celestial.ToIntermediate(time)).Inverse;
}
