using System.CommandLine;
using PiLocator.Cli;
using PiLocator.Core;
using PiLocator.Core.Geodesy;
using PiLocator.Formats.Space;
using PiLocator.Formats.Text;
using PiLocator.Space.Orbits;
using PiLocator.Space.Time;

namespace PiLocator.Commands.Space;

/// <summary>The flags that the space commands share.</summary>
internal static class SpaceFlags
{
    public const string ElementsHelp = "Orbital elements: TLE, OMM (JSON, CSV, XML or keywords) or Keplerian";

    public static Option<GeoPoint> Site { get; } =
        Flags.Typed("--site", "LAT,LON,HEIGHT", "The antenna; its height is in metres above the WGS-84 ellipsoid", Place)
            .Required();

    public static Option<string?> Elements { get; } = Flags.File("--elements", ElementsHelp).Required();

    public static Option<string?> Satellite { get; } =
        new("--satellite") { HelpName = "NAME", Description = "Its name or catalogue number, where --elements holds several" };

    public static GeoPoint Place(string text) => TypedValue.Place(text) is { AltitudeM: >= -1000 and <= 100_000 } place
        ? place
        : throw new InputException($"the height in '{text}' is not between -1000 and 100000 m");

    public static Option<DateTime?> Time(string name, string description) =>
        Flags.Typed<DateTime?>(name, "TIME", description, text => TimeText.ParseDayOrTime(text));

    /// <summary>Numbers with commas between them.</summary>
    public static Option<double[]?> Numbers(
        string name, string valueName, string description, double least, double most, params int[] counts)
    {
        return Flags.Typed<double[]?>(name, valueName, description, Parse);

        double[] Parse(string text) => text.Split(',') is var parts && (counts is [] || counts.Contains(parts.Length))
            ? [.. parts.Select(part => TypedValue.Number(part, least, most))]
            : throw new InputException($"'{text}' is not {valueName}");
    }

    /// <summary>Null if the flag was not given, where the parser would say an empty array.</summary>
    public static double[]? GetNumbers(this ParseResult call, Option<double[]?> flag) =>
        call.GetValue(flag) is [_, ..] numbers ? numbers : null;

    public static T ReadFile<T>(string path, Func<Input, T> read)
    {
        using var input = InputFile.Open(path, Output.Warn);
        input.SuggestsFlags = false;
        return read(input);
    }

    public static Catalogue ReadCatalogue(string path) => ReadFile(path, ElementsFile.Read);

    /// <summary>The orbit by the set nearest the first time, with a warning if that is far from any of the times.</summary>
    public static Orbit ReadOrbit(string path, string? satellite, params Instant[] times)
    {
        var orbit = ReadCatalogue(path).OrbitOf(satellite, times[0]);
        if (times.Select(orbit.Elements.Staleness).FirstOrDefault(warning => warning is not null) is { } stale)
            Output.Warn(stale);
        return orbit;
    }

    public static Orbit ReadOrbit(ParseResult call, params Instant[] times) =>
        ReadOrbit(call.GetRequiredValue(Elements)!, call.GetValue(Satellite), times);

    public static void CheckOrder(DateTime from, DateTime to)
    {
        if (to < from)
            throw new InputException($"--to {TimeText.Format(to)} is before the start, {TimeText.Format(from)}");
    }

    /// <summary>Even steps of the UTC clock, with both ends, each on a whole millisecond as it will be written.</summary>
    public static IEnumerable<DateTime> Times(DateTime from, DateTime to, double stepS)
    {
        CheckOrder(from, to);
        var steps = Math.Floor((to - from).TotalSeconds / stepS + 1e-6);
        return steps < Limits.Records
            ? Enumerable.Range(0, (int)steps + 1).Select(step => ToMillisecond(from.AddSeconds(step * stepS)))
            : throw new InputException($"that makes {steps + 1} rows, over the limit of {Limits.Records}; give a longer --step");
    }

    private static DateTime ToMillisecond(DateTime time) =>
        new((time.Ticks + TimeSpan.TicksPerMillisecond / 2) / TimeSpan.TicksPerMillisecond * TimeSpan.TicksPerMillisecond,
            DateTimeKind.Utc);
}
