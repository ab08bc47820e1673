using PiLocator.Core.Geodesy;

namespace PiLocator.Space.Tracking;

/// <summary>A place on the ground that looks at the sky, without refraction.</summary>
internal sealed class Site(GeoPoint place)
{
    private readonly LocalFrame _frame = new(place);

    public Vec3 Position { get; } = Wgs84.ToEcef(place);

    public double HeightM => _frame.Origin.AltitudeM;

    public Look LookAt(Vec3 earthFixed) => Look.Along(_frame.TurnToLocal(earthFixed - Position));
}
