using System.CommandLine;
using System.Text.Json.Nodes;
using PiLocator.Cli;
using PiLocator.Core;
using PiLocator.Formats.Space;
using PiLocator.Formats.Text;
using PiLocator.Space.DeltaRange;
using PiLocator.Space.Time;
using static PiLocator.Formats.Answers.AnswerJson;

namespace PiLocator.Commands.Space;

internal static class VlbiSimulateCommand
{
    private static readonly Option<DateTime?> From = SpaceFlags.Time("--from", "The first time of arrival at the reference")
        .Required();
    private static readonly Option<DateTime?> To = SpaceFlags.Time("--to", "The last").Required();
    private static readonly Option<double?> Step =
        Flags.Number("--step", "S", "Seconds between measurements [default: 60]", 0.001, 1e7);
    private static readonly Option<double?> Mask =
        Flags.Number("--mask", "DEG", "The lowest elevation at either station [default: 0]", -90, 90);
    private static readonly Option<double?> Noise = Flags.Number("--noise", "M", "Add noise of this sigma", 0, 1e6);
    private static readonly Option<double?> RateNoise = Flags.Number("--rate-noise", "M_PER_S", "The same for the rate", 0, 1e4);
    private static readonly Option<double?> Seed =
        Flags.Number("--seed", "N", "The same number gives the same noise [default: 1]", 0, int.MaxValue);
    private static readonly Option<double[]?> Bias =
        SpaceFlags.Numbers("--bias", "M[,M…]", "Add a clock bias, to all baselines or to each", -1e9, 1e9);
    private static readonly Option<double?> Along =
        Flags.Number("--along-track", "S", "Put the spacecraft so far ahead of its ephemeris", -1e5, 1e5);
    private static readonly Option<double?> Across =
        Flags.Number("--cross-track", "M", "And so far towards its orbit's pole", -1e8, 1e8);
    private static readonly Option<MeasurementFormat?> Format =
        Flags.Choice<MeasurementFormat>("--format", "Our CSV, GMAT's or CCSDS's [default: csv]");

    public static Command Create()
    {
        var command = VlbiFlags.CommandWith(
            "simulate", "Work out the delta-ranges that stations would measure",
            From, To, Step, Mask, Noise, RateNoise, Seed, Bias, Along, Across, Format);
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult call)
    {
        if (call.GetValue(Flags.Json) && call.GetValue(Format) is not null)
            throw new InputException("give --json or --format, not both");

        var from = call.GetRequiredValue(From)!.Value;
        var to = call.GetRequiredValue(To)!.Value;
        var times = SpaceFlags.Times(from, to, call.GetValue(Step) ?? 60).Select(Instant.FromUtc).ToArray();
        var baselines = VlbiFlags.Baselines(VlbiFlags.ReadStations(call));
        var simulator = new Simulator(VlbiFlags.ReadModel(call, times), baselines)
        {
            MaskDeg = call.GetValue(Mask) ?? 0,
            Offset = new(call.GetValue(Along) ?? 0, call.GetValue(Across) ?? 0),
            BiasesM = VlbiFlags.OneOrEach(call.GetNumbers(Bias), baselines.Length, "--bias", "baseline"),
            NoiseM = call.GetValue(Noise) ?? 0,
            RateNoiseMps = call.GetValue(RateNoise) ?? 0,
            CountS = call.GetValue(Format) == MeasurementFormat.Gmd ? Gmd.CountS : 0,
            Seed = (int)(call.GetValue(Seed) ?? 1),
        };
        Measurement[] measurements = [.. simulator.Measure(times)];
        Print(call, measurements, namesStations: baselines.Length > 1);
        if (measurements.Length > 0)
            return ExitStatus.Done;

        Output.Tell($"at no time from --from to --to do two stations have the spacecraft above {simulator.MaskDeg}°");
        return ExitStatus.NoAnswer;
    }

    private static void Print(ParseResult call, Measurement[] measurements, bool namesStations)
    {
        if (call.GetValue(Flags.Json))
        {
            JsonRows.Print("measurements", measurements.Select(ToJson));
            return;
        }

        using var output = Output.OpenText();
        var now = TimeProvider.System.GetUtcNow().UtcDateTime;
        MeasurementFile.Write(output, call.GetValue(Format) ?? MeasurementFormat.Csv, measurements, namesStations, now);
    }

    private static JsonObject ToJson(Measurement measurement) => new()
    {
        ["time"] = TimeText.Format(measurement.Time.Utc),
        ["delta_range_m"] = Rounded(measurement.DeltaRangeM, 4),
        ["delta_range_rate_m_s"] = Rounded(measurement.RateMps, 6),
        ["reference"] = measurement.Baseline.Reference.Name,
        ["station"] = measurement.Baseline.Other.Name,
    };
}
