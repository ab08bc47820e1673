namespace PiLocator.Core.Geodesy;

/// <summary>Metres east, north and up from a place. Exact at any range, since it is only a turned Earth-fixed frame.</summary>
internal readonly struct LocalFrame
{
    private readonly Vec3 _originEcef, _east, _north, _up;

    public LocalFrame(GeoPoint origin)
    {
        var (sinLat, cosLat) = Math.SinCos(double.DegreesToRadians(origin.Latitude));
        var (sinLon, cosLon) = Math.SinCos(double.DegreesToRadians(origin.Longitude));
        Origin = origin;
        _originEcef = Wgs84.ToEcef(origin);
        _east = new(-sinLon, cosLon, 0);
        _north = new(-sinLat * cosLon, -sinLat * sinLon, cosLat);
        _up = new(cosLat * cosLon, cosLat * sinLon, sinLat);
    }

    public GeoPoint Origin { get; }

    public Vec3 ToLocal(GeoPoint place) => TurnToLocal(Wgs84.ToEcef(place) - _originEcef);

    public GeoPoint ToPlace(Vec3 local) => Wgs84.ToPlace(_originEcef + TurnToEcef(local));

    /// <summary>An Earth-fixed direction or velocity, in this frame.</summary>
    public Vec3 TurnToLocal(Vec3 ecef) => new(ecef.Dot(_east), ecef.Dot(_north), ecef.Dot(_up));

    /// <summary>A direction or velocity of this frame, in the Earth-fixed one.</summary>
    public Vec3 TurnToEcef(Vec3 local) => local.X * _east + local.Y * _north + local.Z * _up;
}
