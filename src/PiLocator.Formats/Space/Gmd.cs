using System.Globalization;
using PiLocator.Core;
using PiLocator.Formats.Text;
using PiLocator.Space.DeltaRange;
using PiLocator.Space.Time;

namespace PiLocator.Formats.Space;

/// <summary>GMAT's measurement file, with the DeltaRange type of Estévez's branch.</summary>
/// <remarks>
/// A line: TAI days since JD 2430000.0, <c>DeltaRange -1</c>, the reference, the spacecraft, the other station, and km.
/// </remarks>
internal static class Gmd
{
    private const string Type = "DeltaRange", Spacecraft = "SPACECRAFT";
    private static readonly DateTime DayZero = new(1941, 1, 5, 12, 0, 0);

    public static bool Recognises(Input input) => input.HeadText().Split('\n', '\r').Any(line =>
        line.Contains("GMAT Internal Measurement", StringComparison.OrdinalIgnoreCase)
            || Keywords.Words(line) is [_, Type, "-1", _, _, _, ..]);

    // A decimal, since a double's days step by a third of a microsecond.
    public static decimal Epoch(Instant time) => (decimal)(time.Tai - DayZero).Ticks / TimeSpan.TicksPerDay;

    public static IEnumerable<string> Lines(IEnumerable<Measurement> measurements) =>
    [
        "% GMAT Internal Measurement Data File",
        "",
        .. measurements.Select(each => string.Join("    ", $"{Epoch(each.Time):F22}", Type, "-1",
            each.Baseline.Reference.Name, Spacecraft, each.Baseline.Other.Name, $"{each.DeltaRangeM / 1000:F7}")),
    ];

    public static List<Logged> Read(Input input)
    {
        var (logged, damage, others) = (new List<Logged>(), new Damage(input), 0);
        foreach (var line in Keywords.Lines(input))
        {
            var words = Keywords.Words(line.Text.Replace('{', ' ').Replace('}', ' '));
            try
            {
                if (words is [_, var type, _, _, _, ..] && !type.Equals(Type, StringComparison.OrdinalIgnoreCase))
                    others++;
                else
                    logged.Add(Parse(words));
                damage.Keep();
            }
            catch (InputException fault)
            {
                damage.Skip(line.Number, fault.Message);
            }
        }

        damage.Report();
        if (others > 0)
            input.Warn($"passed over {others} measurements that are not of the type {Type}");
        return logged;
    }

    private static Logged Parse(string[] words)
    {
        if (words.Length != 7)
            throw new InputException($"a {Type} line has 7 words, and this has {words.Length}");
        if (!decimal.TryParse(words[0], NumberStyles.Float, CultureInfo.InvariantCulture, out var days)
            || days is < 0 or > 100_000)
            throw new InputException($"{TextInput.Quote(words[0])} is not an epoch in days since 5 January 1941");

        var time = Instant.From(DayZero.AddTicks((long)Math.Round(days * TimeSpan.TicksPerDay)), TimeScale.Tai);
        return new(time, words[3], words[5], 1000 * Keywords.ToNumber(words[6], MeasurementFile.MostM / 1000), Source: words[4]);
    }
}
