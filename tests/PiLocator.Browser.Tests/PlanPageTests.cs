using System.Text.Json.Nodes;
using PiLocator.Core.Geodesy;
using PiLocator.Core.Hunts;
using static Microsoft.Playwright.Assertions;

namespace PiLocator.Browser.Tests;

/// <summary>The page's plan.</summary>
public sealed class PlanPageTests(Chromium chromium) : IClassFixture<Chromium>, IAsyncDisposable
{
    public async ValueTask DisposeAsync() => await chromium.ResetAsync();

    [Fact]
    public async Task The_predicted_landing_is_planned_for_drawn_and_downloaded()
    {
        using var scratch = new ScratchFolder();
        var landing = new GeoPoint(47.4, 8.5);
        await using var station = await ServedStation.StartAsync(Snapshot.Empty(433.2e6) with { Near = new(landing, 400) });
        var page = await chromium.OpenAsync(station.Address);

        await page.GoToAsync("Plan");
        await page.GetByLabel("Height above take-off").FillAsync("2");
        await page.PressAsync("Make the plan");
        await page.SeesAsync("#plan-fault", "Height: 2 is not between");

        await page.GetByLabel("Height above take-off").FillAsync("130");
        await page.PressAsync("Make the plan");
        await page.SeesAsync("#plan-text", "One flight.*nothing of terrain.*above 120 m");
        var download = await page.RunAndWaitForDownloadAsync(() => page.PressAsync("search.plan"));
        await download.SaveAsAsync(scratch[download.SuggestedFilename]);
        var takeOff = JsonNode.Parse(File.ReadAllText(scratch["search.plan"]))!["mission"]!["items"]![0]!["params"]!.AsArray();
        Assert.Equal([47.4, 8.5, 130], takeOff.TakeLast(3).Select(value => (double)value!));

        await page.GetByText("See it on the map").ClickAsync();
        await Expect(page.Locator("path.plan")).ToBeInViewportAsync(new() { Ratio = 0.999f });
        Assert.InRange((await page.Locator("path.plan").BoundingBoxAsync())!.Width, 100, 1000);

        await page.GoToAsync("Plan");
        await Expect(page.Locator("#plan-files")).ToBeVisibleAsync();
        await page.GetByLabel("Height above take-off").FillAsync("60");
        await Expect(page.Locator("#plan-files")).ToBeHiddenAsync();
    }

    [Fact]
    public async Task An_answer_comes_before_the_predicted_landing()
    {
        await using var station =
            await ServedStation.StartAsync(Flight.Straight.Snapshot with { Near = new(new(47.4, 8.5), 400) });
        var page = await chromium.OpenAsync(station.Address);

        await page.GoToAsync("Plan");
        await page.ChooseAsync("Airplane");
        await page.PressAsync("Make the plan");

        await page.SeesAsync("#plan-text", "51 m/s.*To tell 2 places apart");
    }
}
