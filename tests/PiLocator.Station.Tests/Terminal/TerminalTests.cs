using Microsoft.Extensions.Time.Testing;
using PiLocator.Core;
using PiLocator.Core.Geodesy;
using PiLocator.Core.Guidance;
using PiLocator.Core.Hunts;
using PiLocator.Core.Location;
using PiLocator.Core.Signals;
using PiLocator.Core.Tracks;
using PiLocator.Station.Terminal;
using PiLocator.Station.Wiring;
using Spectre.Console;

namespace PiLocator.Station.Tests.Terminal;

public sealed class TerminalTests
{
    private static readonly DateTime Now = new(2026, 5, 10, 14, 3, 7, DateTimeKind.Utc);
    private static readonly LocalFrame Here = new(new GeoPoint(45, -68, 300));

    /// <summary>Northward at 50 m/s, with the beacon 870 m to the east.</summary>
    private static readonly Snapshot Flying = With(AnswerStatus.Fix, Place(870, 6.1));

    [Fact]
    public void At_80_by_24_the_screen_shows_it_all_at_a_glance()
    {
        var screen = string.Join(
            '\n', Draw(Flying with { Marks = [new(Now, Here.Origin)], Warnings = [new Warning.DiskNearlyFull()] }));

        string[] expected =
        [
            "→ Turn right, 090°T, to the beacon", "Beacon  870 m",
            "44.999999, -67.98896", "±6.1 m by ±4.0 m", "average of 1",
            "GPS     ok, 50 m/s", "noise -81 dBFS/Hz", "712.4 Hz, 24 dB", "512 used, 31 rejected", "The disk is nearly full.",
            "q quit",
        ];
        Assert.All(expected, text => Assert.Contains(text, screen));
    }

    [Fact]
    public void The_picture_is_north_up_with_the_beacon_east_of_the_vehicle_and_the_track_behind_it()
    {
        var picture = Draw(Flying).Skip(2).SkipLast(4).Select(line => line[52..]).ToArray();
        var row = Array.FindIndex(picture, line => line.Contains('↑'));

        Assert.InRange(picture[row].IndexOf('X') - picture[row].IndexOf('↑'), 8, 26);
        Assert.InRange(picture[row + 3][picture[row].IndexOf('↑')], '\u2801', '\u28FF');
        Assert.Equal(0, row);
    }

    [Fact]
    public void A_beacon_that_begins_to_move_is_news_and_the_screen_shows_its_course()
    {
        var walking = With(AnswerStatus.Fix, Place(870, 6.1) with { Velocity = new(0.3, 268) });
        walking = walking with { Answer = walking.Answer with { LastPing = Now } };
        var log = new StatusLog(new FakeTimeProvider());
        log.On(Flying, null);

        var screen = string.Join('\n', Draw(walking));

        Assert.Contains("Moving  0.30 m/s to 268°T, at 14:03:07 UTC", screen);
        Assert.Contains("←X", screen);
        Assert.Contains("±6.1 m, moving 0.30 m/s to 268°T, at 14:03:07 UTC", Assert.Single(log.On(walking, null)).Text);
    }

    [Fact]
    public void A_warning_whose_figure_is_refitted_is_said_once()
    {
        var log = new StatusLog(new FakeTimeProvider());

        Assert.Contains(log.On(Flying with { Warnings = [new Warning.ClockRate(0.003)] }, null), line => line.IsFault);
        Assert.Empty(log.On(Flying with { Warnings = [new Warning.ClockRate(0.0032)] }, null));
    }

    [Fact]
    public void A_second_fault_of_the_GPS_is_news_and_a_new_figure_for_the_first_is_not()
    {
        var log = new StatusLog(new FakeTimeProvider());
        log.On(Flying with { Warnings = [new Warning.GpsStep(Now, 5, 80), new Warning.GpsUnsteady(Now, 30)] }, null);
        Warning[] refitted = [new Warning.GpsStep(Now, 6, 90), new Warning.GpsUnsteady(Now, 40)];

        Assert.Empty(log.On(Flying with { Warnings = refitted }, null));
        Assert.Single(log.On(Flying with { Warnings = [.. refitted, new Warning.GpsStep(Now.AddMinutes(2), 5, 80)] }, null));
    }

    [Fact]
    public void An_ambiguous_answer_shows_both_places_and_no_fix()
    {
        var screen = string.Join('\n', Draw(With(AnswerStatus.Ambiguous, Place(870, 20), Place(-870, 20))));

        Assert.Matches(@"(?s)Either +44.999999, -67.98896.*or +44.999999, -68.01103", screen);
        Assert.DoesNotContain("Fix ", screen);
    }

    [Theory]
    [InlineData(80, 24)]
    [InlineData(200, 60)]
    [InlineData(60, 15)]
    [InlineData(20, 8)]
    [InlineData(72, 9)]
    public void It_fits_any_terminal_and_a_devices_words_stay_words(int width, int height)
    {
        var lines = Draw(
            Flying with { Gps = new(DeviceState.Missing, "No GPS", "[red]\e[2J" + new string('x', 400)) }, width, height);

        Assert.Equal(height, lines.Length);
        Assert.All(lines, line => Assert.True(line.Length <= width && !line.Contains('\e'), line));
    }

    [Fact]
    public async Task The_keys_QR_code_fits_24_rows_and_a_scanner_reads_it()
    {
        const string link = "http://192.168.100.200:4332/?key=0123456789abcdef0123456789abcdef";
        var page = new PageLink();
        page.Set("http://192.168.100.200:4332/", link);
        var lines = new TerminalScreen(80, 24, ColorSystemSupport.NoColors).DrawKey(page);

        // Light letters on a dark terminal, four pixels to a module.
        var rows = lines.SkipLast(2).SelectMany(
            line => new[] { "█▀", "█▄" }.Select(lit => line.Select(letter => lit.Contains(letter) ? "0 0 0 0 " : "1 1 1 1 ")));
        var pixels = rows.SelectMany(row => Enumerable.Repeat(string.Concat(row), 4)).ToArray();
        using var scratch = new ScratchFolder();
        var picture = scratch.Write("key.pbm", $"P1\n{pixels[0].Length / 2} {pixels.Length}\n{string.Join('\n', pixels)}\n");

        Assert.InRange(lines.Length, 1, 24);
        Assert.Equal(link, (await Tool.RunAsync("zbarimg", "--quiet", "--raw", "--nodbus", picture)).Succeeded().Trim());
    }

    [Fact]
    public void A_plain_line_comes_only_when_something_has_changed()
    {
        var log = new StatusLog(new FakeTimeProvider());

        Assert.Contains(new(
            "Fix 44.999999, -67.988966 ±6.1 m: 870 m, bearing 090°T (512 pings used, 31 rejected)"), log.On(Flying, null));
        Assert.Empty(log.On(With(AnswerStatus.Fix, Place(872, 5.5)), null));
        Assert.StartsWith("Fix", Assert.Single(log.On(With(AnswerStatus.Fix, Place(900, 5.5)), null)).Text);
        Assert.Contains(new("Paused"), log.On(Flying with { Paused = true }, null));
        Assert.Contains(new("Warning: hot", IsFault: true),
            log.On(Flying with { Warnings = [new Warning.Message("hot")] }, null));
        Assert.Empty(log.On(Flying with { Warnings = [new Warning.Message("hot")] }, null));
    }

    [Theory]
    [InlineData(false, "begins")]
    [InlineData(true, "goes on, with 543 pings")]
    public void A_hunt_goes_on_only_if_it_was_taken_up_however_many_pings_it_has_when_first_seen(bool resumed, string words) =>
        Assert.Contains(
            new($"Hunt 2026-05-10T140307Z {words}"),
            new StatusLog(new FakeTimeProvider())
                .On(Flying with { Hunt = new(Now, 433.2e6), Time = Now, Resumed = resumed }, null));

    [Fact]
    public void A_beacon_that_falls_silent_or_is_heard_again_gets_a_line()
    {
        var log = new StatusLog(new FakeTimeProvider());
        string[] SaidAt(double nowS, double heardS)
        {
            var beacon = new HeardBeacon(1, 712, 20, 1, 0.1, heardS);
            var detector = new DetectorStatus(nowS, null, [beacon], beacon);
            return [.. log.On(Flying with { Detector = detector }, null).Select(line => line.Text)];
        }

        SaidAt(10, 10);
        Assert.Empty(SaidAt(20, 10));
        Assert.Equal(["Following beacon 1: 712 Hz, every 1.00 s, silent"], SaidAt(50, 10));
        Assert.Equal(["Following beacon 1: 712 Hz, every 1.00 s, 20 dB"], SaidAt(60, 60));
    }

    [Fact]
    public void A_loose_cable_cannot_flood_the_log_and_its_last_state_is_told_in_the_end()
    {
        var clock = new FakeTimeProvider();
        var (log, lost) = (new StatusLog(clock), Flying with { Gps = new(DeviceState.Missing, "No GPS", "gone") });
        var said = Enumerable.Range(0, 3660).SelectMany(second =>
        {
            clock.Advance(TimeSpan.FromSeconds(1));
            return log.On(second % 2 == 0 && second < 3600 ? Flying : lost, null);
        }).ToArray();

        Assert.InRange(said.Length, 10, 140);
        Assert.Equal("No GPS: gone", said[^1].Text);
    }

    private static string[] Draw(Snapshot snapshot, int width = 80, int height = 24) =>
        new TerminalScreen(width, height, ColorSystemSupport.NoColors).Draw(snapshot, new());

    private static Candidate Place(double eastM, double errorM) => new(Here.ToPlace(new(eastM, 0, 0)), 1, new(errorM, 4, 0));

    private static Snapshot With(AnswerStatus status, params Candidate[] candidates)
    {
        GpsFix[] track = [.. Enumerable.Range(-30, 31).Select(
            s => new GpsFix(Now.AddSeconds(s), Here.ToPlace(new(0, 50 * s, 0)).Latitude, -68, 300, 50, 0))];
        var answer = new Answer(status, null, 512, 31, 0.5, candidates, 433.2e6);
        return new(answer, Guide.Direct(answer, track))
        {
            Findings = new(new(Now, 433.2e6), new(answer, [])),
            Position = track[^1],
            Track = track,
            PingsReceived = 543,
            Gps = new(DeviceState.Working, "GPS ok", "gpsd"),
            Radio = new(DeviceState.Working, "Radio ok", "rtlsdr"),
            NoiseFloorDb = -81,
            LastBeep = new(1, 712.4, 24, 0.3),
        };
    }
}
