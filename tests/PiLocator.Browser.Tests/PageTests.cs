using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using PiLocator.Core;
using PiLocator.Core.Hunts;
using PiLocator.Core.Location;
using static Microsoft.Playwright.Assertions;

namespace PiLocator.Browser.Tests;

/// <summary>What the page shows.</summary>
public sealed class PageTests(Chromium chromium) : IClassFixture<Chromium>, IAsyncDisposable
{
    private static Snapshot Search => Flight.Search.Snapshot;

    public async ValueTask DisposeAsync() => await chromium.ResetAsync();

    [Fact]
    public async Task The_demo_prints_an_address_whose_page_ends_on_the_beacon()
    {
        using var demo = Tool.Start(Tool.PiLocator, "demo", "--stay", "--speed", "60", "--listen", "127.0.0.1:0");
        try
        {
            var address = Match.Empty;
            while (!address.Success && await demo.StandardError.ReadLineAsync(TestContext.Current.CancellationToken) is { } line)
                address = Regex.Match(line, @"http://\S+/");
            var page = await chromium.OpenAsync(new(address.Value));

            await page.SeesAsync("#demo", @"really lay at the ✕, 1?\d\sm from");
            await page.SeesAsync("#verdict", "^Fix");
            await page.SeesAsync("#age", "^ended$");
            await page.GoToAsync("Signal");
            await page.SeesAsync("#beacons", "Following");
            await page.SeesAsync("#noise", @"Noise floor: -\d+ dB");
        }
        finally
        {
            demo.Kill();
        }
    }

    [Fact]
    public async Task A_fix_and_the_way_to_it_fit_a_small_phone_without_scrolling()
    {
        await using var station = await ServedStation.StartAsync(Search);
        var (beacon, hunter) = (Flight.Search.Truth.Beacon, Search.Position!.Value);

        var page = await chromium.OpenAsync(station.Address);

        await page.SeesAsync("#verdict", @"^Fix ±\d+\sm");
        Assert.InRange(beacon.DistanceM(await page.PlaceAsync()), 0, 25);
        Assert.Equal(hunter.Place.BearingDeg(beacon), Hands.Number(await page.InnerTextAsync("#remark")), tolerance: 3);
        var arrowDeg = await page.AngleAsync("#dial .arrow");
        Assert.Equal(
            0, Math.IEEERemainder(hunter.CourseDeg!.Value + arrowDeg - hunter.Place.BearingDeg(beacon), 360), tolerance: 5);
        foreach (var part in
            (string[])["#lead", "#advice", "#map", ".scale", ".pin.fix svg", ".pin.moving svg", "#mark", "#place", "nav"])
            await Expect(page.Locator(part)).ToBeInViewportAsync(new() { Ratio = 0.99f });
        await Expect(page.Locator(".heat-map")).ToBeVisibleAsync();
        await Expect(page.Locator("path[stroke='#e60f00']")).ToBeVisibleAsync();
    }

    [Fact]
    public async Task The_ellipse_is_drawn_to_scale_and_a_long_one_gives_only_a_rough_distance()
    {
        var far = Search.Answer.Candidates[0] with { Ellipse95 = new(SemiMajorM: 900, SemiMinorM: 300, AzimuthDeg: 90) };
        var pointer = Search.Directions.Pointer! with { BearingLeads = true, BearingDeg = 10, BearingErrorDeg = 4 };
        var directions = Search.Directions with { Pointer = pointer, Compass = new(VariationDeg: 15) };
        await using var station = await ServedStation.StartAsync(
            Search with { Answer = Search.Answer with { Candidates = [far] }, Directions = directions });
        var page = await chromium.OpenAsync(station.Address);

        await page.SeesAsync("#whereabouts", "^Beacon: about");
        await page.SeesAsync("#remark", "^Bearing 355°M ±4°");
        await page.SeesAsync("#verdict", @"^Rough ±900\sm");
        await page.ChooseAsync("Beacon");

        var scale = await page.InnerTextAsync(".scale");
        var metresPerPixel =
            Hands.Number(scale) * (scale.Contains("km") ? 1000 : 1) / (await page.Locator(".scale").BoundingBoxAsync())!.Width;
        var pixels =
            await page.EvalOnSelectorAsync<double[]>(".ellipse", "path => [path.getBBox().width, path.getBBox().height]");
        Assert.Equal(1800, pixels[0] * metresPerPixel, tolerance: 40);
        Assert.Equal(600, pixels[1] * metresPerPixel, tolerance: 30);
    }

    [Fact]
    public async Task A_mirror_is_shown_as_two_places_and_never_as_a_fix()
    {
        await using var station = await ServedStation.StartAsync(Flight.Straight.Snapshot);

        var page = await chromium.OpenAsync(station.Address);

        await page.SeesAsync("#verdict", "^2 places");
        await page.SeesAsync("#whereabouts", "^2 places fit: too soon to walk");
        await page.SeesAsync("#place-name", @"Place A, \d+%");
        await Expect(page.Locator(".pin.place-b svg")).ToBeInViewportAsync();
        await Expect(page.Locator(".pin.fix")).ToHaveCountAsync(0);
        await page.PressAsync("Share");
        await Expect(page.Locator(".place .coordinates:visible")).ToHaveCountAsync(2);
        await Expect(page.Locator(".place button:disabled")).ToHaveCountAsync(2);
        Assert.DoesNotMatch("--[a-z]", await page.TextContentAsync("body"));
    }

    [Fact]
    public async Task A_beacon_that_moves_is_shown_and_spoken_with_its_course_and_the_age_of_its_place()
    {
        var fix = Search.Answer.Candidates[0] with { Velocity = new(1.2, 90) };
        Snapshot Aged(double ageS) =>
            Search with { Answer = Search.Answer with { Candidates = [fix], LastPing = Search.Time!.Value.AddSeconds(-ageS) } };
        await using var station = await ServedStation.StartAsync(Aged(3));
        var page = await chromium.OpenAsync(station.Address, Hands.Ears);

        await page.SeesAsync("#verdict", @"^Moving ±\d+\sm");
        await page.SeesAsync("#remark", @"^4.3\skm/h towards 090°T. It was there 3 s ago");
        await Expect(page.Locator("body")).ToHaveAttributeAsync("data-status", "fix");
        foreach (var part in (string[])["#remark", "#place", "#mark", ".pin.course path"])
            await Expect(page.Locator(part)).ToBeInViewportAsync(new() { Ratio = 0.99f });
        var ring = (await page.Locator(".pin.fix path").BoundingBoxAsync())!;
        var arrow = (await page.Locator(".pin.course path").BoundingBoxAsync())!;
        Assert.True(arrow.X > ring.X + ring.Width / 2 && arrow.Width > arrow.Height, "The arrow points east.");

        // Unheard for three minutes, it has gone over 200 m.
        station.Show(Aged(180));
        await Expect(page.Locator("body")).ToHaveAttributeAsync("data-status", "rough");
        await ChooseAsync(page, "Aviation");
        await page.SeesAsync("#remark", @"2.3\skt towards 090°T. It was there 3 min ago");
        await page.GoToAsync("Settings");
        await page.CheckAsync("#speech");
        await page.HearsAsync("The beacon is moving, 2.3 knots towards 0 9 0 true. Its place is 3 minutes old");

        station.Show(Search);
        await Expect(page.Locator(".pin.course")).ToHaveCountAsync(0);
        await Expect(page.Locator("body")).ToHaveAttributeAsync("data-status", "fix");

        // After a restart the saved answer comes before the GPS's time.
        station.Show(Aged(3) with { Time = null, Position = null });
        await Expect(page.Locator("body")).ToHaveAttributeAsync("data-status", "rough");
        await Expect(page.Locator("#remark")).ToContainTextAsync($"at {Aged(3).Answer.LastPing:HH:mm:ss} UTC");
        await Expect(page.Locator("#pause")).ToBeDisabledAsync();
    }

    [Fact]
    public async Task Coordinates_come_in_three_forms_and_copy_without_HTTPS()
    {
        var south = new Candidate(new(-33.9999999, 151.2093), 1, new(30.48, 10, 0));
        await using var station = await ServedStation.StartAsync(
            Search with { Answer = Search.Answer with { Candidates = [south] } },
            settings => settings with { PageName = Chromium.PlainHost });
        var transform = await Tool.PipeAsync(
            Encoding.ASCII.GetBytes("151.2093 -33.9999999\n"),
            "gdaltransform", "-s_srs", "+proj=longlat +datum=WGS84", "-t_srs", "EPSG:32756");
        var utm = transform.Succeeded().Split(' ').Select(Hands.Number).ToArray();
        var page = await chromium.OpenAsync(new UriBuilder(station.Address) { Host = Chromium.PlainHost }.Uri);

        await page.SeesAsync(".coordinates", @"^-34.00000,\s151.20930$");
        await Expect(page.GetByText("Map app", new() { Exact = true }))
            .ToHaveAttributeAsync("href", "geo:-34.000000,151.209300?q=-34.000000,151.209300");
        await ChooseAsync(page, "UTM");
        await page.SeesAsync(".coordinates", $@"^56H {utm[0]:F0}E\s{utm[1]:F0}N$");
        await ChooseAsync(page, "Minutes");
        await ChooseAsync(page, "Aviation");
        await page.ReloadAsync();
        await page.SeesAsync("#verdict", @"±100\sft");
        await page.PressAsync("Share");
        await page.PressAsync("Copy");
        await page.PressAsync("Close");

        await page.EvaluateAsync("document.body.appendChild(document.createElement('input')).focus()");
        await page.Keyboard.PressAsync("Control+V");
        await Expect(page.Locator("body > input")).ToHaveValueAsync("S 34°00.000' E 151°12.558'");
        Assert.Contains("Only an HTTPS page", await page.TextContentAsync("#awake"));
    }

    [Fact]
    public async Task Tiles_lie_under_the_track_and_what_others_wrote_stays_text()
    {
        const string Markup = "<img id=intruder src=x>";
        using var scratch = new ScratchFolder();
        var tiles = await TileFiles.MakeAsync(scratch, $"<a href=https://example.test>© Nobody</a>{Markup}");
        var troubled =
            Search with { Warnings = [new Warning.Message(Markup)], Radio = new(DeviceState.Missing, "No radio", Markup) };
        await using var station = await ServedStation.StartAsync(troubled, settings => settings with { Tiles = tiles });
        Flight.Search.SaveIn(station.Settings.Data, Markup);

        var page = await chromium.OpenAsync(station.Address);

        await Expect(page.Locator(".leaflet-tile-loaded").First).ToBeVisibleAsync();
        await page.SeesAsync(".leaflet-control-attribution", "^© Nobody$");
        await page.SeesAsync("#faults", $"No radio. {Markup}");
        await page.GoToAsync("Hunts");
        await page.SeesAsync("#past-hunts", Markup);
        await Expect(page.Locator("#intruder")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task Tone_and_speech_are_off_until_they_are_asked_for()
    {
        await using var station = await ServedStation.StartAsync(Search);
        var page = await chromium.OpenAsync(station.Address, Hands.Ears);
        async Task PingAsync(int number, double hz)
        {
            station.Show(Search with { LastBeep = new(number, hz, 20, 0), PingsReceived = number });
            await page.SeesAsync("#hearing", $"^{number} pings");
        }

        await PingAsync(1000, 750);
        Assert.Equal(0, await page.EvaluateAsync<int>("tones.length + words.length"));
        await page.GoToAsync("Settings");
        await page.CheckAsync("#tone");
        await page.CheckAsync("#speech");
        await PingAsync(1001, 790);
        await PingAsync(1002, 720);

        var tones = await page.EvaluateAsync<double[]>("tones");
        Assert.Equal(2, tones.Length);
        Assert.Equal(70, tones[0] - tones[1], tolerance: 0.1);
        await page.HearsAsync(@"to the beacon. Beacon, [\d.]+ (kilo)?metres, at \d+ o'clock");
    }

    private static async Task ChooseAsync(IPage page, string setting)
    {
        await page.GoToAsync("Settings");
        await page.ChooseAsync(setting);
        await page.GoToAsync("Map");
    }
}
