using System.Globalization;
using PiLocator.Core;
using PiLocator.Formats.Tables;
using PiLocator.Formats.Text;
using PiLocator.Space.DeltaRange;
using PiLocator.Space.Time;

namespace PiLocator.Formats.Space;

/// <summary>GMAT's measurement file, with the two types of Estévez's branch (its GmatObType.cpp).</summary>
/// <remarks>
/// A line is TAI days since JD 2430000.0, then <c>DeltaRange 9030 { reference spacecraft other } km</c> or
/// <c>DeltaRangeRate 9031 { … } band seconds km/s</c>: the mean over so many seconds up to the epoch.
/// Lines with the number −1 and no braces, as PiLocator first wrote them, are read too.
/// </remarks>
internal static class Gmd
{
    /// <summary>GMAT has no rate of the moment. A count this short comes near it, and needs no more of an ephemeris.</summary>
    public const double CountS = 0.02;

    private const string Range = "DeltaRange", Rate = "DeltaRangeRate", Spacecraft = "SPACECRAFT";

    // A one-way signal has no uplink, and so no band.
    private const string NoBand = "0";

    private static readonly DateTime DayZero = new(1941, 1, 5, 12, 0, 0);

    public static bool Recognises(Input input) => input.HeadText().Split('\n', '\r').Any(line =>
        line.Contains("GMAT Internal Measurement", StringComparison.OrdinalIgnoreCase)
            || (Words(line) is [var days, Range or Rate, _, _, _, _, ..] && NumberText.Plain(days) is not null));

    // A decimal, since a double's days step by a third of a microsecond.
    public static decimal Epoch(Instant time) => (decimal)(time.Tai - DayZero).Ticks / TimeSpan.TicksPerDay;

    public static IEnumerable<string> Lines(IEnumerable<Measurement> measurements) =>
        measurements.SelectMany(Lines).Prepend("").Prepend("% GMAT Internal Measurement Data File");

    public static List<Logged> Read(Input input)
    {
        var logged = new Reservoir<Logged>();
        var damage = new Damage(input);
        var others = 0;
        foreach (var line in Keywords.Lines(input))
        {
            var words = Words(line.Text);
            if (words is [_, var type, _, _, _, ..] && !Is(type, Range) && !Is(type, Rate))
            {
                others++;
            }
            else if (Damage.ProblemIn(() => logged.Add(Parse(words))) is { } problem)
            {
                damage.Skip(line.Number, problem);
                continue;
            }

            damage.Keep();
        }

        damage.Report();
        if (others > 0)
            input.Warn($"passed over {others} measurements that are neither {Range} nor {Rate}");
        return logged.ToList(input);
    }

    private static IEnumerable<string> Lines(Measurement each)
    {
        var epoch = $"{Epoch(each.Time):F22}";
        var path = $"{{ {each.Baseline.Reference.Name}    {Spacecraft}    {each.Baseline.Other.Name} }}";
        if (each.DeltaRangeM is { } metres)
            yield return string.Join("    ", epoch, Range, "9030", path, $"{metres / 1000:F7}");
        if (each.RateMps is { } mps)
            yield return string.Join("    ", epoch, Rate, "9031", path, NoBand, $"{each.CountS}", $"{mps / 1000:F10}");
    }

    private static string[] Words(string line) => Keywords.Words(line.Replace('{', ' ').Replace('}', ' '));

    private static bool Is(string word, string type) => word.Equals(type, StringComparison.OrdinalIgnoreCase);

    private static Logged Parse(string[] words)
    {
        var isRate = words is [_, var type, ..] && Is(type, Rate);
        var expected = isRate ? 9 : 7;
        if (words.Length != expected)
            throw new InputException($"a {(isRate ? Rate : Range)} line has {expected} words, and this has {words.Length}");
        if (!decimal.TryParse(words[0], NumberStyles.Float, CultureInfo.InvariantCulture, out var days)
            || days is < 0 or > 100_000)
            throw new InputException($"{TextInput.Quote(words[0])} is not an epoch in days since 5 January 1941");

        var time = Instant.From(DayZero.AddTicks((long)Math.Round(days * TimeSpan.TicksPerDay)), TimeScale.Tai);
        var value = 1000 * Keywords.ToNumber(words[^1], MeasurementFile.MostM / 1000);
        var logged = new Logged(time, words[3], words[5], null, Source: words[4]);
        if (!isRate)
            return logged with { DeltaRangeM = value };
        return Keywords.ToNumber(words[7], Instant.DayS) is >= 0 and var countS
            ? logged with { RateMps = value, CountS = countS }
            : throw new InputException($"{TextInput.Quote(words[7])} is not a count in seconds");
    }
}
