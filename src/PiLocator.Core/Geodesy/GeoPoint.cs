namespace PiLocator.Core.Geodesy;

/// <summary>A place, in WGS-84 degrees.</summary>
/// <remarks>
/// A hunt's altitudes are above mean sea level and stand in for ellipsoidal heights: over a few kilometres the geoid
/// lifts vehicle and beacon alike. The space commands use true ellipsoidal heights.
/// </remarks>
internal readonly record struct GeoPoint(double Latitude, double Longitude, double AltitudeM = 0)
{
    /// <summary>The distance over the ground, as a chord: 13 cm short of the arc at 50 km.</summary>
    public double DistanceM(GeoPoint to) => (Wgs84.ToEcef(to with { AltitudeM = AltitudeM }) - Wgs84.ToEcef(this)).Length;

    /// <summary>Degrees clockwise from true north.</summary>
    public double BearingDeg(GeoPoint to) => new LocalFrame(this).ToLocal(to).AzimuthDeg;
}
