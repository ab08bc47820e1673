using PiLocator.Core;
using PiLocator.Core.Geodesy;
using PiLocator.Formats.Space;
using PiLocator.Formats.Text;
using PiLocator.Space.Orbits;
using PiLocator.Space.Time;

namespace PiLocator.Space.Tests;

/// <summary>Places, orbits and assertions that several tests share.</summary>
internal static class Known
{
    /// <summary>NORAD's set for the CubeSat Delfi-C3 on 29 April 2020.</summary>
    public const string Delfi = """
        DELFI-C3
        1 32789U 08021G   20120.15538859 +.00001139 +00000-0 +78595-4 0  9991
        2 32789 097.4231 164.6709 0013641 121.5643 238.6919 15.07629232654388
        """;

    public static GeoPoint Delft { get; } = new(51.9989, 4.3733585, 95);

    public static GeoPoint Dwingeloo { get; } = new(52.8121, 6.3963, 25);

    public static Instant Utc(string text) => CcsdsTime.Parse(text, TimeScale.Utc);

    public static Catalogue Catalogue(string text) => ElementsFile.Read(Input.FromText(text, "elements.txt"));

    public static Orbit Orbit(string text) => Catalogue(text).Sets.Single().ToOrbit();

    public static string Example(string path) => File.ReadAllText(Repository.PathOf($"examples/{path}"));

    public static void Close(Vec3 expected, Vec3 actual, double within) => Assert.InRange((expected - actual).Length, 0, within);

    public static void Refused(string naming, Func<object?> work) =>
        Assert.Contains(naming, Assert.Throws<InputException>(work).Message, StringComparison.Ordinal);
}
