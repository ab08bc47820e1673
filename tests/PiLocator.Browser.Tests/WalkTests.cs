using Microsoft.Playwright;
using PiLocator.Core.Geodesy;
using PiLocator.Drawing.Reports;
using PiLocator.Formats.Exports;
using static Microsoft.Playwright.Assertions;

namespace PiLocator.Browser.Tests;

/// <summary>The app leads to a place by the phone's own GPS and compass, over a map that it keeps.</summary>
[Collection(nameof(App))]
public sealed class WalkTests(Chromium chromium, App app) : IClassFixture<Chromium>, IAsyncDisposable
{
    private static GeoPoint Beacon => Flight.Search.Snapshot.Answer.Candidates[0].Place;

    public async ValueTask DisposeAsync() => await chromium.ResetAsync();

    [Fact]
    public async Task The_stations_link_opens_the_app_whose_arrow_follows_the_compass_to_the_place()
    {
        var (host, address) = await app.ServeAsync();
        await using var served = host;
        await using var station = await ServedStation.StartAsync(Flight.Search.Snapshot);
        var inCar = await chromium.OpenAsync(station.Address, "window.open = (link) => { window.opened = link; }");
        await inCar.PressAsync("Share");
        await inCar.PressAsync("Walk there");
        await inCar.FillAsync("#app-address", "no such address");
        await inCar.PressAsync("Open the app");
        await inCar.SeesAsync("#app-fault", "Give the address");
        await inCar.FillAsync("#app-address", $"{address}");
        await inCar.PressAsync("Open the app");

        var page = await chromium.OpenAsync(new(await inCar.EvaluateAsync<string>("opened")), null, "geolocation");
        await page.SeesAsync("#walk-lead", "Waiting");
        await StandAsync(page, fromBeaconDeg: 270, distanceM: 150);

        await page.SeesAsync("#walk-way", @"150\sm\s*090°T\s*No compass: north is up");

        // Facing magnetic east. In Maine the compass points some 15° west of north, so true east is to the right.
        await page.EvaluateAsync("""
            setInterval(() => dispatchEvent(
              new DeviceOrientationEvent("deviceorientationabsolute", { alpha: 270, beta: 20, absolute: true })), 200)
            """);
        await page.SeesAsync("#walk-third", "Hold the phone flat");
        Assert.Equal(15, await page.AngleAsync("#walk-dial .arrow"), tolerance: 1.5);
        await StandAsync(page, fromBeaconDeg: 0, distanceM: 3);
        await page.SeesAsync("#walk-second", "Look around");
    }

    [Fact]
    public async Task A_place_can_be_typed_or_taken_from_a_GPX_and_the_map_is_there_offline()
    {
        using var scratch = new ScratchFolder();
        var roads = await TileFiles.MakeRoadAsync(scratch, Beacon.Longitude);
        File.WriteAllBytes(scratch["hunt.gpx"], Exporter.Find(".gpx")!.ToBytes(Report.Of(Flight.Search.Snapshot)));
        var (host, address) = await app.ServeAsync();
        await using var served = host;
        var page = await chromium.OpenAsync(address, null, "geolocation");
        await page.SeesAsync("#offline", "Ready for use offline");
        await page.PressAsync("Past hunts");
        await page.LoadMapAsync(roads);
        await page.SeesAsync("#map-kept", "A map of");
        await host.StopAsync(TestContext.Current.CancellationToken);
        await page.ReloadAsync();
        await page.SeesAsync("#age", "not hunting");

        await page.GetByRole(AriaRole.Link, new() { Name = "Walk to a place" }).ClickAsync();
        await page.FillAsync("#walk-text", "the old oak");
        await page.PressAsync("Lead me there");
        await Expect(page.Locator("#walk-fault")).ToBeVisibleAsync();
        await page.FillAsync("#walk-text", "N 44°57.000' W 068°33.000'");
        await page.PressAsync("Lead me there");
        await page.SeesAsync("#walk-goal", @"44.95000,\s-68.55000");

        await page.GoBackAsync();
        await page.SetInputFilesAsync("#walk-gpx", roads);
        await page.SeesAsync("#walk-fault", "not a GPX file");
        await page.SetInputFilesAsync("#walk-gpx", scratch["hunt.gpx"]);
        await StandAsync(page, fromBeaconDeg: 180, distanceM: 80);
        await page.SeesAsync("#walk-way", @"80\sm\s*000°T");
        Assert.Equal(page.ViewportSize!.Width / 2.0, await page.FindRoadAsync("#walk-map"), tolerance: 4);

        // The other kind of file, in place of the first.
        await page.Locator("#walk-foot").GetByText("Close").ClickAsync();
        await page.PressAsync("Past hunts");
        var archive = TileFiles.ToPmTiles(roads);
        await page.LoadMapAsync(archive);
        await page.SeesAsync("#map-kept", $"A map of {Math.Ceiling(new FileInfo(archive).Length / 1e3)} kB");
        await page.EvaluateAsync(FormattableString.Invariant($"location.hash = '#walk={Beacon.Latitude},{Beacon.Longitude}'"));
        Assert.Equal(page.ViewportSize!.Width / 2.0, await page.FindRoadAsync("#walk-map"), tolerance: 4);
    }

    private static async Task StandAsync(IPage page, double fromBeaconDeg, double distanceM)
    {
        // Playwright's own call would round the place to a float.
        var place = new LocalFrame(Beacon).ToPlace(Vec3.Toward(fromBeaconDeg, distanceM));
        var browser = await page.Context.NewCDPSessionAsync(page);
        await browser.SendAsync(
            "Emulation.setGeolocationOverride",
            new() { ["latitude"] = place.Latitude, ["longitude"] = place.Longitude, ["accuracy"] = 4 });
    }
}
