using PiLocator.Drawing.Plots;
using SkiaSharp;

namespace PiLocator.Drawing.Tests.Plots;

public class PlotTests
{
    private static readonly SKColor[] Colours = [new(0x00, 0x72, 0xb2), new(0xd5, 0x5e, 0x00), new(0x00, 0x9e, 0x73)];

    [Theory]
    [InlineData(true, 0.5)]
    [InlineData(false, 9.0 / 99)]
    public void Ten_lies_between_one_and_a_hundred_as_the_axis_says(bool log, double share)
    {
        double[] values = [1, 10, 100];
        PlotSeries[] dots = [.. values.Select(y => new PlotSeries(null, [(5, y)], SeriesStyle.LineAndPoints))];

        using var picture = SKBitmap.Decode(new Plot("", new("x"), new("y", log), dots).ToPng());

        var rows = Array.ConvertAll(Colours, wanted => picture.Where(colour => colour == wanted).Average(at => at.Y));
        Assert.True(rows[2] < rows[0]);
        Assert.Equal(share, (rows[1] - rows[0]) / (rows[2] - rows[0]), 0.01);
    }

    [Fact]
    public void Values_that_cannot_be_shown_break_the_line()
    {
        PlotSeries line = new(null, [(0, 1), (1, 2), (2, 0), (3, double.NaN), (4, 2), (5, 1)]);

        using var picture = SKBitmap.Decode(new Plot("", new("x"), new("y", Log: true), [line]).ToPng(600, 300));

        var columns = picture.Where(colour => colour.Blue - colour.Red > 100).Select(at => at.X).ToArray();
        Assert.Contains(columns, x => x < 200);
        Assert.Contains(columns, x => x > 450);
        Assert.DoesNotContain(columns, x => x is > 200 and < 450);
    }

    [Fact]
    public void A_named_series_with_no_points_still_stands_in_the_legend()
    {
        using var picture =
            SKBitmap.Decode(new Plot("Empty", new("x"), new("y", Log: true), [new("nothing", [])]).ToPng(600, 300));

        Assert.InRange(picture.Where(colour => colour.Blue - colour.Red > 100).Min(at => at.Y), 260, 300);
    }
}
