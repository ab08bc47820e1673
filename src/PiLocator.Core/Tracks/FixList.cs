namespace PiLocator.Core.Tracks;

/// <summary>A packed fix takes 48 bytes. Time and position are exact, and the rest is far finer than a GPS measures.</summary>
internal sealed class FixList : PackedList<GpsFix, FixList.Packed>
{
    private const double PerAltitudeM = 1e3, PerMps = 1e5, PerDeg = 1e6, PerAccuracyM = 1e4;

    protected override Packed Pack(GpsFix fix) => new(
        fix.Time, fix.Latitude, fix.Longitude, ToSteps(fix.AltitudeM, PerAltitudeM), ToSteps(fix.SpeedMps, PerMps),
        ToSteps(fix.CourseDeg, PerDeg), ToSteps(fix.ClimbMps, PerMps), ToSteps(fix.VariationDeg, PerDeg),
        ToSteps(fix.AccuracyM, PerAccuracyM));

    protected override GpsFix Unpack(in Packed fix) => new(
        fix.Time, fix.Latitude, fix.Longitude, FromSteps(fix.Altitude, PerAltitudeM), FromSteps(fix.Speed, PerMps),
        fix.Course == 360 * PerDeg ? 0 : FromSteps(fix.Course, PerDeg), FromSteps(fix.Climb, PerMps),
        FromSteps(fix.Variation, PerDeg), FromSteps(fix.Accuracy, PerAccuracyM));

    protected override DateTime TimeOf(GpsFix fix) => fix.Time;

    protected override DateTime TimeOf(in Packed fix) => fix.Time;

    internal readonly record struct Packed(
        DateTime Time, double Latitude, double Longitude, int Altitude, int Speed, int Course, int Climb, int Variation,
        int Accuracy);
}
