using PiLocator.Core.Hunts;
using static Microsoft.Playwright.Assertions;

namespace PiLocator.Browser.Tests;

/// <summary>Mark, small screens, and what differs on an iPhone.</summary>
public sealed class ThumbTests(Chromium chromium) : IClassFixture<Chromium>, IAsyncDisposable
{
    private static Snapshot Search => Flight.Search.Snapshot;

    public async ValueTask DisposeAsync() => await chromium.ResetAsync();

    [Fact]
    public async Task On_every_screen_Mark_stays_put_and_the_map_and_the_coordinates_stay_in_view()
    {
        await using var station = await ServedStation.StartAsync();
        var page =
            await chromium.OpenAsync(station.Address, "location.host && (localStorage['pilocator.coordinates'] = 'minutes')");
        var troubled = Flight.Straight.Snapshot with { Radio = new(DeviceState.Missing, "No radio", "Plug the dongle in.") };
        foreach (var (width, height) in new[] { (375, 553), (640, 300), (568, 320) })
        {
            await page.SetViewportSizeAsync(width, height);
            station.Show(Snapshot.Empty(433.2e6));
            await page.SeesAsync("#verdict", "No fix");
            var before = (await page.Locator("#mark").BoundingBoxAsync())!;

            station.Show(troubled);
            await page.SeesAsync("#verdict", "2 places");

            var after = (await page.Locator("#mark").BoundingBoxAsync())!;
            Assert.Equal((before.X, before.Y), (after.X, after.Y));
            foreach (var part in (string[])["#lead", "#whereabouts", "#mark", "#map", "#place", "nav"])
                await Expect(page.Locator(part)).ToBeInViewportAsync(new() { Ratio = 0.99f });
            Assert.InRange((await page.Locator("#map").BoundingBoxAsync())!.Height, 160, height);
            Assert.True(await page.EvalOnSelectorAsync<bool>("#place", "text => text.scrollWidth <= text.clientWidth"));
        }
    }

    [Fact]
    public async Task Two_taps_over_a_slow_link_make_one_mark_with_the_time_of_the_press_and_Undo_is_at_hand()
    {
        await using var station = await ServedStation.StartAsync(Search);
        var page = await chromium.OpenAsync(station.Address);
        var link = new TaskCompletionSource();
        await page.RouteAsync("**/api/commands", async route =>
        {
            await link.Task;
            await route.ContinueAsync();
        });
        await page.SeesAsync("#verdict", "^Fix");
        var later = Search.Time!.Value.AddMinutes(10);
        station.Show(Search with { Time = later, PingsReceived = 1000 });
        await page.SeesAsync("#hearing", "^1000 pings");

        await page.DblClickAsync("#mark");
        station.Show(Search with { Time = later.AddMinutes(10) });
        link.SetResult();

        Assert.InRange((await station.NextCommandAsync())!.Pressed!.Value, later, later.AddMinutes(2));
        await page.ClickAsync("#undo");
        Assert.Equal(HuntCommand.Unmark, await station.NextCommandAsync());
    }

    [Fact]
    public async Task A_message_leaves_the_coordinates_clear()
    {
        await using var station = await ServedStation.StartAsync(Search);
        var page = await chromium.OpenAsync(station.Address);
        await page.RouteAsync("**/api/commands", route => route.AbortAsync());

        await page.PressAsync("Mark");

        var toast = (await page.Locator("#toast:visible").BoundingBoxAsync())!;
        Assert.True(toast.Y + toast.Height <= (await page.Locator("#places").BoundingBoxAsync())!.Y);
    }

    [Fact]
    public async Task An_old_iPhone_gets_Apples_map_link_and_is_told_once_that_its_screen_may_go_dark()
    {
        await using var station = await ServedStation.StartAsync(Search);
        var page = await chromium.OpenAsync(station.Address, """
            Object.defineProperty(navigator, "userAgent", { value: "Mozilla/5.0 (iPhone; CPU iPhone OS 17_5 like Mac OS X)" });
            navigator.standalone = true;
            """);

        await page.SeesAsync("#sleepy", "may go dark");
        await page.ClickAsync("#sleepy-ok");
        await page.ReloadAsync();
        await page.PressAsync("Share");

        Assert.StartsWith("https://maps.apple.com/?ll=44.9", await page.GetAttributeAsync(".place a", "href"));
        await Expect(page.Locator("#sleepy")).ToBeHiddenAsync();
    }
}
