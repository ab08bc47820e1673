using PiLocator.Formats.Text;
using PiLocator.Space.DeltaRange;
using PiLocator.Space.Frames;
using PiLocator.Space.Time;
using static PiLocator.Space.Tests.Known;

namespace PiLocator.Space.Tests.DeltaRange;

/// <summary>The examples' lunar orbiter, and three stations that see it for four hours.</summary>
internal static class Orbiter
{
    public static string Oem { get; } = Example("delta-range/orbiter.oem");

    public static Instant Start { get; } = Utc("2026-05-10T08:30:00");

    public static EarthOrientation Earth { get; } = EarthOrientation.At(Start);

    public static GroundStation[] Stations { get; } =
        [new("west", Dwingeloo), new("east", new(40.1, 116.2, 50)), new("south", new(-25.9, 27.7, 1400))];

    public static Baseline East { get; } = new(Stations[0], Stations[1]);

    public static Baseline South { get; } = new(Stations[0], Stations[2]);

    public static DeltaRangeModel Model { get; } = new(Read(Oem), Earth, new());

    public static Instant[] Times { get; } = [.. Enumerable.Range(0, 61).Select(step => Start + 240 * step)];

    public static Ephemeris Read(string oem) => PiLocator.Formats.Space.Oem.Read(Input.FromText(oem, "orbiter.oem"));
}
