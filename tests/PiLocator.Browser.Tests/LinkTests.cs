using System.Net;
using PiLocator.Core.Hunts;
using static Microsoft.Playwright.Assertions;

namespace PiLocator.Browser.Tests;

/// <summary>What passes between the page and the station, and what happens when nothing does.</summary>
public sealed class LinkTests(Chromium chromium) : IClassFixture<Chromium>, IAsyncDisposable
{
    private static Snapshot Search => Flight.Search.Snapshot;

    public async ValueTask DisposeAsync() => await chromium.ResetAsync();

    [Fact]
    public async Task Each_button_sends_its_command()
    {
        var beacons = new Core.Signals.HeardBeacon[] { new(1, 700, 20, 1, 0.1, 9), new(2, 1500, 12, 2, 0.05, 9) };
        var hearing =
            Search with { Detector = new(9, null, beacons, beacons[0]), Marks = [new(default, Search.Position!.Value.Place)] };
        await using var station = await ServedStation.StartAsync(hearing);
        var page = await chromium.OpenAsync(station.Address);
        async Task<HuntCommand?> PressAsync(string tab, string button)
        {
            await page.GoToAsync(tab);
            await page.Locator($"button:enabled:visible:has-text('{button}')").First.ClickAsync();
            return await station.NextCommandAsync();
        }

        await page.SeesAsync("#places", "Average of 1 mark");
        Assert.Equal(CommandKind.Mark, (await PressAsync("Map", "Mark"))?.Kind);
        Assert.Equal(HuntCommand.Follow(2), await PressAsync("Signal", "Follow"));
        Assert.Equal(HuntCommand.Unmark, await PressAsync("Hunts", "Undo mark"));
        Assert.Equal(HuntCommand.NewHunt, await PressAsync("Hunts", "New hunt"));
        Assert.Equal(HuntCommand.Pause, await PressAsync("Hunts", "Pause"));
        station.Show(hearing with { Paused = true });
        Assert.Equal(HuntCommand.Resume, await PressAsync("Map", "Resume"));
    }

    [Fact]
    public async Task A_past_hunt_opens_and_downloads_and_gives_no_directions()
    {
        using var scratch = new ScratchFolder();
        await using var station = await ServedStation.StartAsync();
        Flight.Search.SaveIn(station.Settings.Data);
        var page = await chromium.OpenAsync(station.Address);

        await page.GoToAsync("Hunts");
        await page.PressAsync("GPX");
        await page.SeesAsync("#toast", "no hunt to download");
        await page.PressAsync("Open");

        await page.SeesAsync("#past", @"^Past hunt 1[01]\.05\.2026, \d\d:\d\d");
        Assert.InRange(Flight.Search.Truth.Beacon.DistanceM(await page.PlaceAsync()), 0, 25);
        await Expect(page.Locator("#dial")).ToHaveAttributeAsync("data-shows", "here");
        Assert.Contains(
            "<wpt", await File.ReadAllTextAsync(await page.DownloadAsync("GPX", scratch), TestContext.Current.CancellationToken));
        var located = await Tool.RunAsync(Tool.PiLocator, "locate", await page.DownloadAsync("ZIP", scratch), "--json");
        Assert.Equal("fix", (string)located.Json["status"]!);
        await page.PressAsync("Back to live");
        await page.SeesAsync("#verdict", "No fix");
    }

    [Fact]
    public async Task Old_data_is_greyed_and_the_page_comes_back_by_itself()
    {
        await using var station = await ServedStation.StartAsync(Search);
        var page = await chromium.OpenAsync(station.Address);
        await page.SeesAsync("#age", "live");

        // The server still answers: it is the hunt that has stopped.
        station.Frozen = true;
        await page.SeesAsync("#age", @"^\d+ s old");
        await page.SeesAsync("#lost", "do not steer by this");
        await Expect(page.Locator("#guidance")).ToHaveCSSAsync("filter", "grayscale(1)");

        await station.StopAsync();
        await page.PressAsync("Mark");
        await page.SeesAsync("#toast", "does not answer");
        station.Frozen = false;
        station.Show(Search with { PingsReceived = 7777 });
        await station.ServeAsync();

        await page.SeesAsync("#hearing", "7777 pings");
        await Expect(page.Locator("#lost")).ToBeHiddenAsync();
    }

    [Fact]
    public async Task A_page_from_before_an_upgrade_reloads_itself()
    {
        await using var station = await ServedStation.StartAsync(Search);
        var page = await chromium.OpenAsync(station.Address);
        var version = await page.GetAttributeAsync("#version", "content");

        await page.EvaluateAsync("document.querySelector('#version').content = 'older'");

        await Expect(page.Locator("#version")).ToHaveAttributeAsync("content", version!);
        using var response = await station.SendAsync(new(HttpMethod.Get, ""));
        Assert.True(response.Headers.CacheControl?.NoCache);
    }

    [Fact]
    public async Task The_key_is_asked_for_once_and_then_leaves_the_address()
    {
        await using var station =
            await ServedStation.StartAsync(Search, settings => settings with { Listen = new(IPAddress.Any, 0) });
        var page = await chromium.OpenAsync(station.Address);

        await page.SeesAsync("body", "Scan the QR code");
        await page.FillAsync("input", station.Key);
        await page.PressAsync("Open");

        await page.SeesAsync("#verdict", "Fix");
        Assert.Equal(station.Address.ToString(), page.Url);
        await page.ReloadAsync();
        await page.PressAsync("Mark");
        Assert.Equal(CommandKind.Mark, (await station.NextCommandAsync())?.Kind);
    }
}
