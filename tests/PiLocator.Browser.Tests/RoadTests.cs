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

    [Fact]
    public async Task A_main_road_is_drawn_as_each_schema_names_it_and_an_unknown_schema_is_told()
    {
        using var scratch = new ScratchFolder();
        var search = Flight.Search.Snapshot;
        var longitude = search.Answer.Candidates[0].Place.Longitude;
        await using var station = await ServedStation.StartAsync(search);
        var page = await chromium.OpenAsync(station.Address);

        var unknown = await TileFiles.MakeRoadAsync(scratch, longitude, "<b>ways", "'primary' AS kind");
        await page.LoadMapAsync(unknown);
        await page.SeesAsync("#map-roadless", @"No roads can be drawn.*\(<b>ways\)");
        await page.PressAsync("Remove the map");
        await Expect(page.Locator("#map-roadless")).ToBeHiddenAsync();
        await page.LoadMapAsync(TileFiles.ToPmTiles(unknown));
        await page.SeesAsync("#map-roadless", "No roads can be drawn");

        // Protomaps, Shortbread and OpenMapTiles.
        (string Layer, string Field)[] schemas =
            [("roads", "'major_road' AS kind"), ("streets", "'primary' AS kind"), ("transportation", "'primary' AS class")];
        foreach (var (layer, field) in schemas)
        {
            await page.GoToAsync("Settings");
            await page.PressAsync("Remove the map");
            await page.SeesAsync("#map-kept", "No map");
            await page.LoadMapAsync(await TileFiles.MakeRoadAsync(scratch, longitude, layer, field));
            await page.SeesAsync("#map-kept", "A map of");
            await Expect(page.Locator("#map-roadless")).ToBeHiddenAsync();
            await page.GoToAsync("Map");
            await page.FindRoadAsync("#map");
        }
    }

    [Fact]
    public async Task Before_any_GPS_fix_a_landing_is_pressed_on_the_map_just_loaded_and_never_on_an_empty_one()
    {
        using var scratch = new ScratchFolder();
        await using var station = await ServedStation.StartAsync();
        var page = await chromium.OpenAsync(station.Address);
        async Task PressOnMapAsync()
        {
            await page.Locator("#setting-near").GetByText("Press it on the map").ClickAsync();
            await page.ClickAsync("#map", new() { Position = new() { X = 150, Y = 120 } });
        }

        await page.GoToAsync("Settings");
        await PressOnMapAsync();
        await page.SeesAsync("#pick-prompt", "The map is empty");
        await page.ClickAsync("#pick-cancel");

        await page.LoadMapAsync(await TileFiles.MakeAsync(scratch, "© Nobody"));
        await page.SeesAsync("#map-kept", "A map of");
        await PressOnMapAsync();

        await ServedStation.UntilAsync(() => station.Live.Current.Hunt.Locate.Near is not null);
        Assert.InRange(station.Live.Current.Hunt.Locate.Near!.Place.DistanceM(new(44.96, -68.55)), 0, 20_000);
    }

    [Fact]
    public async Task Pictures_in_PMTiles_are_drawn()
    {
        using var scratch = new ScratchFolder();
        var file = TileFiles.ToPmTiles(await TileFiles.MakeAsync(scratch, "© Nobody"));
        await using var station = await ServedStation.StartAsync(Flight.Search.Snapshot);
        var page = await chromium.OpenAsync(station.Address);

        await page.LoadMapAsync(file);
        await page.SeesAsync("#map-kept", "A map of");
        await page.GoToAsync("Map");

        const string IsGreen = """
            () => [...document.querySelectorAll("#map canvas.leaflet-tile-loaded")].some((tile) =>
              new Uint32Array(tile.getContext("2d").getImageData(0, 0, tile.width, tile.height).data.buffer).includes(0xff00c800))
            """;
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        while (!await page.EvaluateAsync<bool>(IsGreen))
            await Task.Delay(200, patience.Token);
    }
}
