using PiLocator.Core;
using PiLocator.Core.Geodesy;
using PiLocator.Core.Hunts;
using PiLocator.Core.Location;
using PiLocator.Drawing.Panels;
using PiLocator.Formats.Answers;
using SkiaSharp;

namespace PiLocator.Drawing.Tests.Panels;

public class PanelRendererTests
{
    /// <summary>As long as a link with an IPv4 address gets.</summary>
    private const string Link = "http://192.168.100.100:43320/?key=0123456789abcdef";

    /// <summary>The hunter goes east, so a beacon due east is straight up; standing still, north is.</summary>
    [Theory]
    [InlineData(90, 40, 0)]
    [InlineData(180, 40, 90)]
    [InlineData(30, 40, 300)]
    [InlineData(250, 40, 160)]
    [InlineData(250, 0, 250)]
    public void The_arrow_on_the_OLED_points_at_the_beacon(double bearingDeg, double speedMps, double expectedDeg)
    {
        using var picture = Draw(128, 64, Snapshots.Toward(bearingDeg, 500, speedMps: speedMps));

        var (middleY, radius) = speedMps == 0 ? (26.5, 14.5) : (21, 20);
        bool IsLit(double ahead, double aside)
        {
            var at = (Vec3.Toward(expectedDeg, ahead) + Vec3.Toward(expectedDeg + 90, aside)) * radius;
            return picture.GetPixel((int)(21 + at.X), (int)(middleY - at.Y)) == SKColors.White;
        }

        // Lit from tail to tip, with the wide head in front and only the shaft behind.
        Assert.True(IsLit(0.8, 0) && IsLit(-0.8, 0) && IsLit(0.15, 0.4) && IsLit(0.15, -0.4));
        Assert.False(IsLit(-0.3, 0.4) || IsLit(-0.3, -0.4));
    }

    [Fact]
    public void While_there_is_a_mirror_the_arrow_shows_the_way_to_steer_and_not_the_likelier_place()
    {
        var unsure = Snapshots.Toward(30, 500).WithMirror();
        var steer = unsure.Directions.Steer! with { Turn = new(90) };

        using var picture = Draw(128, 64, unsure with { Directions = unsure.Directions with { Steer = steer } });

        Assert.Equal((SKColors.White, SKColors.Black), (picture.GetPixel(37, 21), picture.GetPixel(7, 13)));
    }

    [Theory]
    [InlineData(128, 64)]
    [InlineData(240, 320)]
    public async Task A_scanner_reads_the_key_from_the_panel(int width, int height)
    {
        using var folder = new ScratchFolder();
        using var screen = new PanelRenderer(width, height);
        screen.Draw(new(Snapshot.Empty(433.2e6), Units.Metric), View.Key, Link, tick: 0);
        File.WriteAllBytes(folder["key.png"], PanelRenderer.ToPng(screen.Pixels, width, scale: 3));

        var read = await Tool.RunAsync("zbarimg", "--quiet", "--raw", "--nodbus", folder["key.png"]);

        Assert.Equal(Link, read.Succeeded().Trim());
    }

    [Fact]
    public void A_lasting_warning_takes_turns_with_the_advice()
    {
        var warned = Snapshots.Toward(30, 870) with { Warnings = [new Warning.Message("The disk is full")] };

        var bands = Enumerable.Range(0, 10).Select(tick =>
        {
            using var picture = Draw(240, 320, warned, tick: tick);
            return picture.GetPixel(238, 133).Red > 150 ? '!' : '.';
        });

        Assert.Equal("....!....!", string.Concat(bands));
    }

    [Theory]
    [InlineData(128, 64, false)]
    [InlineData(128, 64, true)]
    [InlineData(240, 320, false)]
    [InlineData(240, 320, true)]
    public void The_speed_and_the_time_of_a_beacon_that_moves_reach_the_panel(int width, int height, bool placeView)
    {
        var still = Snapshots.Toward(30, 870);
        var walking = still.Answer.Walking();
        var running = walking with { Candidates = [walking.Candidates[0] with { Velocity = new(3, 135) }] };
        SKColor[] Frames(Answer answer) => [.. Enumerable.Range(0, 4).SelectMany(tick =>
        {
            using var picture = Draw(width, height, still with { Answer = answer }, placeView ? View.Place : View.Arrow, tick);
            return picture.Pixels;
        })];

        Assert.Equal(Frames(walking), Frames(walking));
        Assert.NotEqual(Frames(walking), Frames(running));
        Assert.NotEqual(Frames(walking), Frames(walking with { LastPing = Hunts.Noon.AddSeconds(1) }));
    }

    [Fact]
    public void The_TFT_draws_the_track_over_the_heat_map()
    {
        var flying =
            Snapshots.Working(Hunts.Flight.Answer, Hunts.Flight.Tracks[0]) with { Findings = new(null!, Hunts.Flight.Solution) };

        using var picture = Draw(240, 320, flying);

        Assert.InRange(picture.Where(colour => colour is { Red: > 240, Green: > 160, Blue: < 130 }).Length, 200, 20_000);
        Assert.InRange(picture.Where(colour => colour.Blue - colour.Red > 80).Length, 50, 5000);
    }

    [Theory]
    [InlineData(128, 64)]
    [InlineData(240, 320)]
    public void Every_view_of_every_state_shows_something(int width, int height)
    {
        var wordy = Snapshots.Toward(0, 49_000, 30_000) with
        {
            Warnings = [new Warning.Message(new('x', 300)), new Warning.Message(""), new Warning.Message("a\nb 🎈")],
            Marks = [new(Hunts.Noon, new(-89.9, 179.9))],
        };
        Snapshot[] states = [Snapshot.Empty(433.2e6), Snapshots.Toward(0, 0, speedMps: 0), wordy, wordy.WithMirror()];
        foreach (var snapshot in states)
        {
            foreach (var (view, tick) in Enum.GetValues<View>().SelectMany(view => new[] { (view, 0), (view, 5) }))
            {
                using var picture = Draw(width, height, snapshot, view, tick);
                Assert.NotEmpty(picture.Where(colour => colour.Green < 64));
                Assert.NotEmpty(picture.Where(colour => colour.Green > 192));
            }
        }
    }

    private static SKBitmap Draw(int width, int height, Snapshot snapshot, View view = View.Arrow, int tick = 0)
    {
        using var screen = new PanelRenderer(width, height);
        screen.Draw(new(snapshot, Units.Metric), view, link: null, tick);
        return SKBitmap.Decode(PanelRenderer.ToPng(screen.Pixels, width, scale: 1));
    }
}
