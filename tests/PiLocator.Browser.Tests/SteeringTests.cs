using Microsoft.Playwright;
using PiLocator.Core;
using PiLocator.Core.Geodesy;
using PiLocator.Core.Guidance;
using PiLocator.Core.Hunts;
using PiLocator.Core.Location;
using static Microsoft.Playwright.Assertions;

namespace PiLocator.Browser.Tests;

/// <summary>The one instruction, the map under it, and the last stretch on foot.</summary>
public sealed class SteeringTests(Chromium chromium) : IClassFixture<Chromium>, IAsyncDisposable
{
    private static Snapshot Search => Flight.Search.Snapshot;

    public async ValueTask DisposeAsync() => await chromium.ResetAsync();

    [Fact]
    public async Task The_largest_words_the_arrow_the_map_and_the_voice_give_one_turn_while_the_beacon_lies_the_other_way()
    {
        var pointer = new Pointer(900, 120, 5, BearingLeads: false, new Turn(120), Arrived: false);
        var steer = new Steer(290, new Turn(-70), Purpose.SharpenFix);
        await using var station = await ServedStation.StartAsync(
            Search with { Directions = new(default, pointer, steer, "Turn left", "to sharpen the fix") });
        var page = await chromium.OpenAsync(station.Address, Hands.Ears);

        await page.SeesAsync("#whereabouts", @"^Beacon: 900\sm, at 4 o'clock");

        Assert.Equal("Turn left", await LargestAsync(page));
        Assert.DoesNotContain("right", await page.InnerTextAsync("main"));
        Assert.Equal(290, await page.AngleAsync("#dial .arrow"));
        Assert.Equal(120, await page.AngleAsync("#dial .beacon"));
        Assert.StartsWith("rotate(290)", await page.GetAttributeAsync(".pin.steer path", "transform"));
        await page.GoToAsync("Settings");
        await page.CheckAsync("#speech");
        await page.HearsAsync("Turn left, 2 9 0 true, to sharpen the fix. Beacon, 900 metres, at 4 o'clock");
    }

    [Fact]
    public async Task The_voice_says_paused_and_reads_out_no_path()
    {
        await using var station = await ServedStation.StartAsync(Search with
        {
            Paused = true,
            Radio = new(DeviceState.Missing, "No radio", "/dev/ttyUSB0 is gone"),
            Warnings = [new Warning.NotSaved("no space left on device '/var/lib/pilocator/hunts/pings.csv'")],
        });
        var page = await chromium.OpenAsync(station.Address, Hands.Ears);

        await page.GoToAsync("Settings");
        await page.CheckAsync("#speech");

        await page.HearsAsync("Paused. No radio. The hunt goes on, but is not being saved");
        Assert.DoesNotContain("/", await page.EvaluateAsync<string>("words.join()"));
    }

    [Fact]
    public async Task Before_a_beep_the_predicted_landing_is_drawn_and_led_to()
    {
        var here = Search.Position!.Value;
        var near = new Near(new LocalFrame(here.Place).ToPlace(Vec3.Toward(45, 5000)), RadiusM: 800);
        var none = Answer.None(Reasons.NoPings, 433.2e6);
        var directions = Guide.Direct(none, [here], hearing: false, near: near);
        await using var station = await ServedStation.StartAsync(
            Search with { Answer = none, Directions = directions, Findings = null, Near = near });

        var page = await chromium.OpenAsync(station.Address);

        await page.SeesAsync("#advice", @"045°T, 5.0\skm\s*to the predicted landing");
        await Expect(page.Locator(".pin.landing path")).ToBeInViewportAsync();
        await Expect(page.Locator("path.near")).ToBeVisibleAsync();
    }

    [Fact]
    public async Task An_unlikely_place_does_not_set_the_scale_and_no_label_covers_another()
    {
        var best = Search.Answer.Candidates[0] with { Probability = 0.68 };
        var twin = best with { Place = new LocalFrame(best.Place).ToPlace(new(30, 0, 0)), Probability = 0.3 };
        var far = new Candidate(new LocalFrame(best.Place).ToPlace(new(30_000, 0, 0)), 0.02, new(10_000, 900, 0));
        await using var station = await ServedStation.StartAsync(
            Search with { Answer = Search.Answer with { Status = AnswerStatus.Ambiguous, Candidates = [best, twin, far] } });
        var page = await chromium.OpenAsync(station.Address);

        await page.SeesAsync(".pin.place-a span", "A 68%");

        await Expect(page.GetByText("B 30%")).ToBeHiddenAsync();
        foreach (var subject in (string[])["All", "Route", "Beacon"])
        {
            await page.ChooseAsync(subject);
            await page.SeesAsync(".scale", @"^(\d+ m|1 km)$");
        }

        // Close in, the ellipse is clear of its pin.
        var pin = (await page.Locator(".pin.place-a path").BoundingBoxAsync())!;
        Assert.InRange(pin.Width, 1, 12);
    }

    [Fact]
    public async Task During_a_pinch_the_track_keeps_the_scale_of_the_map()
    {
        await using var station = await ServedStation.StartAsync(Search);
        var page = await chromium.OpenAsync(station.Address);
        var pin = page.Locator(".pin.fix path");
        await Expect(pin).ToBeVisibleAsync();
        var map = (await page.Locator("#map").BoundingBoxAsync())!;
        var fingers = await page.Context.NewCDPSessionAsync(page);
        Task TouchAsync(string type, int apart) => fingers.SendAsync("Input.dispatchTouchEvent", new()
        {
            ["type"] = type,
            ["touchPoints"] = new[] { -apart, apart }.Select(x => new { x = 100 + x, y = map.Y + map.Height / 2 }).ToArray(),
        });

        await TouchAsync("touchStart", 40);
        await TouchAsync("touchMove", 55);
        await TouchAsync("touchMove", 70);
        station.Show(Search with { PingsReceived = 1000 });
        await page.SeesAsync("#hearing", "^1000 pings");

        var ellipse = (await page.Locator(".ellipse").BoundingBoxAsync())!;
        var centre = (await pin.BoundingBoxAsync())!;
        Assert.Equal(centre.X + centre.Width / 2, ellipse.X + ellipse.Width / 2, tolerance: 5);
    }

    [Fact]
    public async Task On_foot_the_distance_is_largest_and_the_meter_and_its_tone_follow_the_strength()
    {
        var beacon = Search.Answer.Candidates[0].Place;
        var place = new LocalFrame(beacon).ToPlace(Vec3.Toward(0, 40));
        var here = Search.Position!.Value with { Latitude = place.Latitude, Longitude = place.Longitude, SpeedMps = 1.2 };
        var walking = Search with { Position = here, Directions = Guide.Direct(Search.Answer, [here]) };
        await using var station = await ServedStation.StartAsync(walking);
        var page = await chromium.OpenAsync(station.Address, Hands.Ears);
        await page.CheckAsync("#homing");

        foreach (var (number, levelDb) in new[] { 30, 30, 45, 45 }.Index())
        {
            station.Show(walking with { LastBeep = new(number, 700, levelDb, 0), PingsReceived = number + 2 });
            await page.SeesAsync("#hearing", $"^{number + 2} pings");
        }

        Assert.Matches(@"^40\sm$", await LargestAsync(page));
        await page.SeesAsync("#meter", @"45\sdB\s*▲ stronger");
        var tones = await page.EvaluateAsync<double[]>("tones");
        Assert.Equal(2, tones[^1] / tones[0], tolerance: 0.01);
        station.Show(walking with { LastBeep = new(3, 700, 45, 30) });
        await page.SeesAsync("#strength", "Silent");
    }

    [Fact]
    public async Task The_pings_plot_shows_the_last_minutes_and_its_counts_add_up()
    {
        await using var station = await ServedStation.StartAsync(Search with { PingsReceived = 3214 });
        var (used, rejected) = (Search.Answer.PingsUsed, Search.Answer.PingsRejected);
        var page = await chromium.OpenAsync(new(station.Address, "#signal"), """
            window.ticks = [];
            const fillText = CanvasRenderingContext2D.prototype.fillText;
            CanvasRenderingContext2D.prototype.fillText = function (text, ...at) {
              if (/^\d+:\d\d$/.test(text)) ticks.push(text);
              fillText.call(this, text, ...at);
            };
            """);

        await page.SeesAsync("#fit", $"^3214 heard: {used} used, {rejected} rejected, {3214 - used - rejected} new or not");
        await page.ChooseAsync("1 min");
        await page.EvaluateAsync("ticks.length = 0");
        station.Show(Search with { PingsReceived = 3215 });
        await page.SeesAsync("#fit", "^3215");

        // The flight lasts four minutes.
        var ticks = await page.EvaluateAsync<string[]>("ticks");
        Assert.NotEmpty(ticks);
        Assert.All(ticks, tick => Assert.Matches("^(3:|4:00)", tick));
    }

    private static Task<string> LargestAsync(IPage page) => page.EvaluateAsync<string>("""
        [...document.querySelectorAll("body :is(p, strong, button, span)")]
          .filter((each) => each.checkVisibility() && each.textContent)
          .sort((a, b) => parseFloat(getComputedStyle(b).fontSize) - parseFloat(getComputedStyle(a).fontSize))[0].textContent
        """);
}
