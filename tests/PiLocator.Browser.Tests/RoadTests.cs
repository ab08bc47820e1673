using static Microsoft.Playwright.Assertions;

namespace PiLocator.Browser.Tests;

/// <summary>A map with roads, on the station's page.</summary>
public sealed class RoadTests(Chromium chromium) : IClassFixture<Chromium>, IAsyncDisposable
{
    public async ValueTask DisposeAsync() => await chromium.ResetAsync();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_road_through_the_beacon_is_loaded_from_the_page_and_drawn_through_it(bool asPmTiles)
    {
        using var scratch = new ScratchFolder();
        var search = Flight.Search.Snapshot;
        var file = await TileFiles.MakeRoadAsync(scratch, search.Answer.Candidates[0].Place.Longitude);
        await using var station = await ServedStation.StartAsync(search);
        var page = await chromium.OpenAsync(station.Address);

        await page.LoadMapAsync(asPmTiles ? TileFiles.ToPmTiles(file) : file);
        await page.SeesAsync("#map-kept", @"A map of \d+ kB");
        await page.LoadMapAsync(scratch.Write("photo.jpg", "no map"));
        await page.SeesAsync("#map-fault", "neither an MBTiles file nor");
        await page.GoToAsync("Map");
        await page.ReloadAsync();

        var pin = (await page.Locator(".pin.fix path").BoundingBoxAsync())!;
        Assert.Equal(pin.X + pin.Width / 2, await page.FindRoadAsync("#map"), tolerance: 3);
        await page.GoToAsync("Settings");
        await page.SeesAsync("#map-terms", "up to 1.0 GB");
        await page.PressAsync("Remove the map");
        await Expect(page.Locator("#map .base-map")).ToHaveCountAsync(0);
    }
}
