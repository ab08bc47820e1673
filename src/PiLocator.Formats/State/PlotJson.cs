using System.Text.Json.Nodes;
using PiLocator.Core.Detection;
using PiLocator.Core.Location;
using PiLocator.Core.Tracks;
using static PiLocator.Formats.Answers.AnswerJson;
using static PiLocator.Formats.State.StateJson;

namespace PiLocator.Formats.State;

/// <summary>The parts of the state that are only drawn: in columns, and thinned, so that a day's hunt is as light as an hour's.</summary>
internal static class PlotJson
{
    public const int MostPoints = 1000;

    /// <summary>A point of the track takes its colour from a ping this near in time.</summary>
    private const double NearS = 8;

    /// <summary>Keeps the logarithm finite for a perfect fit.</summary>
    private const double LeastVarianceHz2 = 1e-4;

    public static JsonObject Track(IReadOnlyList<GpsFix> track, IReadOnlyList<FittedPing> pings)
    {
        var points = Thinned(track);
        return new()
        {
            ["latitude"] = Rows(points, fix => Rounded(fix.Latitude, 6)),
            ["longitude"] = Rows(points, fix => Rounded(fix.Longitude, 6)),
            ["shift_hz"] = Rows(ShiftsHz(points, pings), shiftHz => Rounded(shiftHz, 1)),
        };
    }

    public static JsonObject Pings(Solution? solution)
    {
        var pings = Thinned(solution?.Pings ?? []);
        var start = pings is [var first, ..] ? first.Ping.Time : (DateTime?)null;
        var judged = solution?.Answer.Candidates.Count > 0;
        return new()
        {
            ["start"] = Time(start),
            ["time_s"] = Rows(pings, ping => Rounded((ping.Ping.Time - start)?.TotalSeconds, 1)),
            ["frequency_hz"] = Rows(pings, ping => Rounded(ping.Ping.FrequencyHz, 2)),
            ["fitted_hz"] = Rows(pings, ping => Rounded(ping.FittedHz, 2)),
            ["rejected"] = Rows(Enumerable.Range(0, pings.Length).Where(i => judged && !pings[i].Used), i => i),
        };
    }

    public static JsonObject Spectrum(Spectrum spectrum) => new()
    {
        ["first_hz"] = Rounded(spectrum.FirstHz, 2),
        ["step_hz"] = Rounded(spectrum.StepHz, 4),
        ["levels_db"] = Rows(spectrum.LevelsDb, levelDb => Rounded(levelDb, 1)),
    };

    /// <summary>A byte for each cell: 0 at the least variance and 255 at the most, on a logarithmic scale.</summary>
    public static JsonObject HeatMap(VarianceMap map)
    {
        var least = Math.Max(map.VariancesHz2.Min(), LeastVarianceHz2);
        var most = Math.Max(map.VariancesHz2.Max(), 2 * least);
        var scale = byte.MaxValue / Math.Log(most / least);
        var levels = Array.ConvertAll(map.VariancesHz2, variance => (byte)(0.5 + scale * Math.Log(Math.Max(variance / least, 1))));
        return new()
        {
            ["north"] = Rounded(map.NorthWest.Latitude, DegreeDecimals),
            ["west"] = Rounded(map.NorthWest.Longitude, DegreeDecimals),
            ["south"] = Rounded(map.SouthEast.Latitude, DegreeDecimals),
            ["east"] = Rounded(map.SouthEast.Longitude, DegreeDecimals),
            ["size"] = map.Size,
            ["least_hz2"] = Rounded(least, 4),
            ["most_hz2"] = Rounded(most, 4),
            ["levels"] = Convert.ToBase64String(levels),
        };
    }

    /// <summary>The fitted shift; before there is a fit, the pitch less its median.</summary>
    private static IEnumerable<double?> ShiftsHz(GpsFix[] points, IReadOnlyList<FittedPing> pings)
    {
        var fitted = pings.Where(ping => ping.ShiftHz is not null).ToArray();
        var heard = fitted.Length > 0 ? fitted : [.. pings];
        var medianHz = fitted.Length > 0 ? 0 : heard.Select(ping => ping.Ping.FrequencyHz).Order().ElementAtOrDefault(heard.Length / 2);
        var nearest = 0;
        foreach (var point in points)
        {
            double AwayS(int i) => i < heard.Length ? Math.Abs((heard[i].Ping.Time - point.Time).TotalSeconds) : double.MaxValue;
            while (nearest + 1 < heard.Length && AwayS(nearest + 1) <= AwayS(nearest))
                nearest++;
            yield return AwayS(nearest) > NearS ? null : heard[nearest].ShiftHz ?? heard[nearest].Ping.FrequencyHz - medianHz;
        }
    }

    /// <summary>Evenly, and with the newest kept.</summary>
    private static T[] Thinned<T>(IReadOnlyList<T> items)
    {
        var stride = items.Count / MostPoints + 1;
        return stride == 1 ? [.. items] : [.. items.Where((_, i) => i % stride == 0 || i == items.Count - 1)];
    }
}
