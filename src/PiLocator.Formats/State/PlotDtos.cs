using PiLocator.Core.Location;
using PiLocator.Core.Signals;
using PiLocator.Core.Tracks;
using static PiLocator.Formats.Answers.AnswerJson;
using static PiLocator.Formats.State.PlaceDto;

namespace PiLocator.Formats.State;

// The parts of the state that are only drawn. They come in columns, and thinned, so that a long hunt stays light.
// A column is worked out as it is written: as arrays, their thousands of numbers would be most of the station's garbage.

internal sealed record SpectrumDto(double FirstHz, double StepHz, IEnumerable<double?> LevelsDb)
{
    public static SpectrumDto Of(Spectrum spectrum) =>
        new(spectrum.FirstHz, spectrum.StepHz, spectrum.LevelsDb.Select(levelDb => Rounded(levelDb, 1)));
}

internal sealed record TrackDto(IEnumerable<double> Latitude, IEnumerable<double> Longitude, IEnumerable<double?> ShiftHz)
{
    /// <summary>A point of the track takes its colour from a ping this near in time.</summary>
    private const double NearS = 8;

    public static TrackDto Of(IReadOnlyList<GpsFix> track, IReadOnlyList<FittedPing> pings)
    {
        var points = PlotPoints.Thinned(track);
        return new(
            points.Select(fix => Math.Round(fix.Latitude, 6)),
            points.Select(fix => Math.Round(fix.Longitude, 6)),
            ShiftsHz(points, pings).Select(shiftHz => Rounded(shiftHz, 1)));
    }

    /// <summary>The fitted shift of the nearest ping; before there is a fit, its pitch less the median.</summary>
    private static IEnumerable<double?> ShiftsHz(IEnumerable<GpsFix> points, IReadOnlyList<FittedPing> pings)
    {
        var fitted = pings.Any(ping => ping.ShiftHz is not null);
        var medianHz = fitted ? 0 : pings.Select(ping => ping.Ping.FrequencyHz).Order().ElementAtOrDefault(pings.Count / 2);
        var heard = pings
            .Where(ping => !fitted || ping.ShiftHz is not null)
            .Select(ping => (ping.Ping.Time, Hz: ping.ShiftHz ?? ping.Ping.FrequencyHz - medianHz))
            .ToArray();
        double AwayS(int i, DateTime time) => i < heard.Length ? Math.Abs((heard[i].Time - time).TotalSeconds) : double.MaxValue;

        var nearest = 0;
        foreach (var point in points)
        {
            while (nearest + 1 < heard.Length && AwayS(nearest + 1, point.Time) <= AwayS(nearest, point.Time))
                nearest++;
            yield return AwayS(nearest, point.Time) > NearS ? null : heard[nearest].Hz;
        }
    }
}

/// <param name="Rejected">Indices into the columns. A ping that is ahead of the track has not been judged yet.</param>
internal sealed record PingsDto(
    string? Start,
    IEnumerable<double> TimeS,
    IEnumerable<double> FrequencyHz,
    IEnumerable<double?> FittedHz,
    IEnumerable<int> Rejected)
{
    public static PingsDto Of(Solution solution)
    {
        if (solution.Pings is not [{ Ping.Time: var start }, ..])
            return new(null, [], [], [], []);

        var pings = PlotPoints.Thinned(solution.Pings);
        return new(
            Timestamp(start),
            pings.Select(ping => Math.Round((ping.Ping.Time - start).TotalSeconds, 1)),
            pings.Select(ping => Math.Round(ping.Ping.FrequencyHz, 2)),
            pings.Select(ping => Rounded(ping.FittedHz, 2)),
            pings.Index().Where(ping => ping.Item is { Used: false, FittedHz: not null }).Select(ping => ping.Index));
    }
}

/// <param name="Levels">A byte for each cell: 0 at the least variance and 255 at the most, on a logarithmic scale.</param>
internal sealed record HeatMapDto(
    double North, double West, double South, double East, int Size, double LeastHz2, double MostHz2, byte[] Levels)
{
    /// <summary>Keeps the logarithm finite for a perfect fit.</summary>
    private const double LeastVarianceHz2 = 1e-4;

    public static HeatMapDto Of(VarianceMap map)
    {
        var least = Math.Max(map.VariancesHz2.Min(), LeastVarianceHz2);
        var most = Math.Max(map.VariancesHz2.Max(), 2 * least);
        var scale = byte.MaxValue / Math.Log(most / least);
        byte Level(double varianceHz2) => (byte)(0.5 + scale * Math.Log(Math.Max(varianceHz2 / least, 1)));

        return new(
            North: Degrees(map.NorthWest.Latitude),
            West: Degrees(map.NorthWest.Longitude),
            South: Degrees(map.SouthEast.Latitude),
            East: Degrees(map.SouthEast.Longitude),
            Size: map.Size,
            LeastHz2: Math.Round(least, 4),
            MostHz2: Math.Round(most, 4),
            Levels: Array.ConvertAll(map.VariancesHz2, Level));
    }
}

internal static class PlotPoints
{
    public const int Most = 1000;

    /// <summary>Some five minutes, which a page zooms in on.</summary>
    private const int Newest = 300;

    /// <summary>The newest whole, and the rest evenly from the first on.</summary>
    public static IEnumerable<T> Thinned<T>(IReadOnlyList<T> items)
    {
        var older = Math.Max(items.Count - Newest, 0);
        var step = older / (Most - Newest) + 1;
        return items.Where((_, i) => i >= older || i % step == 0);
    }
}
