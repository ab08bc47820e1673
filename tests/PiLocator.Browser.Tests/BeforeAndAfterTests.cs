using System.Collections.Concurrent;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using PiLocator.Core;
using PiLocator.Core.Geodesy;
using PiLocator.Core.Hunts;
using static Microsoft.Playwright.Assertions;

namespace PiLocator.Browser.Tests;

/// <summary>The station's page before and after a hunt: settings, the find, and past hunts.</summary>
public sealed class BeforeAndAfterTests(Chromium chromium) : IClassFixture<Chromium>, IAsyncDisposable
{
    public async ValueTask DisposeAsync() => await chromium.ResetAsync();

    [Fact]
    public async Task Settings_are_set_refused_beside_their_field_or_locked_and_stay_in_view()
    {
        await using var station = await ServedStation.StartAsync(
            Flight.Search.Snapshot, settings => settings with { Fixed = ["ground-elevation"] });
        var page = await chromium.OpenAsync(station.Address);
        await page.ClickAsync("#setup");

        await SetAsync(page, "frequency", "1e99");
        await page.SeesAsync("#setting-frequency .fault", "^'1e99' is not a frequency");
        Assert.Equal(433.2e6, station.Live.Current.CarrierHz);

        await SetAsync(page, "frequency", "434,65");
        await Expect(page.Locator("#setting-frequency input")).ToHaveValueAsync("434.65");
        await Expect(page.Locator("#setting-frequency .fault")).ToBeHiddenAsync();
        await page.GetByLabel("May be off by").FillAsync("800");
        await SetAsync(page, "near", "N 44°54.000' W 068°36.000'");
        await page.SeesAsync("#setup", "landing set");
        await page.CheckAsync("#setting-record input");
        await page.SeesAsync("#setup", "REC");

        var set = station.Live.Current;
        Assert.Equal((434.65e6, new(new(44.9, -68.6), 800), true), (set.CarrierHz, set.Hunt.Locate.Near, set.Record));
        await Expect(page.Locator("#setting-ground-elevation input")).ToBeDisabledAsync();
        await page.SeesAsync("#setting-ground-elevation", "Locked");
        Assert.DoesNotContain("--", await page.TextContentAsync("body"));

        await page.Locator("#setting-near").GetByText("Press it on the map").ClickAsync();
        await page.ClickAsync("#map");
        await ServedStation.UntilAsync(() => station.Live.Current.Hunt.Locate.Near != set.Hunt.Locate.Near);
        var pressed = station.Live.Current.Hunt.Locate.Near!;
        Assert.InRange(pressed.Place.DistanceM(Flight.Search.Truth.Beacon), 0, 3000);
        Assert.Equal(800, pressed.RadiusM);
    }

    [Fact]
    public async Task A_list_of_beacons_comes_from_a_spreadsheets_file_and_is_edited_and_emptied()
    {
        using var scratch = new ScratchFolder();
        File.WriteAllText(scratch["herd.csv"], "Animal;Frequency (MHz)\r\nRöschen;150,125\r\n<b>2;150,2\r\n", Encoding.Latin1);
        await using var station = await ServedStation.StartAsync();
        var page = await chromium.OpenAsync(station.Address);
        await page.ClickAsync("#setup");
        var table = page.Locator("#setting-beacon-list textarea");

        await page.SetInputFilesAsync("#setting-beacon-list input", scratch["herd.csv"]);
        await Expect(table).ToHaveValueAsync("Röschen = 150.125M\n<b>2 = 150.2M");
        await Expect(page.Locator("#setting-frequency")).ToBeHiddenAsync();
        await table.FillAsync($"{await table.InputValueAsync()}\nthird = loud\n");
        await page.ClickAsync("#setting-beacon-list .set");
        await page.SeesAsync("#setting-beacon-list .fault", "loud");
        await table.FillAsync((await table.InputValueAsync()).Replace("loud", "150.3"));
        await page.ClickAsync("#setting-beacon-list .set");
        await page.SeesAsync("#setup", "3 beacons");
        await table.FillAsync("");
        await page.ClickAsync("#setting-beacon-list .set");

        await Expect(page.Locator("#setting-frequency")).ToBeVisibleAsync();
        Assert.Null(station.Live.Current.Tuning.Beacons);
    }

    [Fact]
    public async Task Found_it_here_takes_a_typed_place_and_says_the_miss_and_whether_the_ellipse_held()
    {
        var hunt = Flight.Search.Snapshot;
        await using var station = await ServedStation.StartAsync(hunt);
        var page = await chromium.OpenAsync(station.Address);
        await page.GoToAsync("Hunts");

        await page.PressAsync("Found it here");
        await page.FillAsync("#found-place", "under the oak");
        await page.PressAsync("At that place");
        await page.SeesAsync("#found-fault", "is not a place");
        Assert.Null(station.TakeCommand());
        await page.FillAsync("#found-place", "geo:44.9,-68.6");
        await page.PressAsync("At that place");
        Assert.Equal(HuntCommand.Found(new(44.9, -68.6)), await station.NextCommandAsync());
        await page.PressAsync("Found it here");
        await page.PressAsync("Right here");
        Assert.Equal(HuntCommand.Found(), await station.NextCommandAsync());

        var fix = hunt.Answer.Candidates[0].Place;
        station.Show(hunt with { Found = fix });
        await page.SeesAsync("#miss", @"Found 0\sm from the fix, inside");
        station.Show(hunt with { Found = new LocalFrame(fix).ToPlace(Vec3.Toward(90, 300)) });
        await page.GoToAsync("Map");
        await page.SeesAsync("#outcome", @"Found 300\sm from the fix, outside");
    }

    [Fact]
    public async Task New_hunt_warns_if_this_one_is_not_being_saved_and_drops_the_plan()
    {
        var hunt = Flight.Straight.Snapshot;
        await using var station = await ServedStation.StartAsync(hunt with { Warnings = [new Warning.NotSaved("it is full")] });
        var page = await chromium.OpenAsync(station.Address);
        var questions = new ConcurrentQueue<string>();
        page.Dialog += (_, dialog) => questions.Enqueue(dialog.Message);
        await page.SeesAsync("#faults", "not being saved");
        await page.GoToAsync("Plan");
        await page.PressAsync("Make the plan");
        await page.SeesAsync("#plan-text", "flight");

        await page.GoToAsync("Hunts");
        await page.PressAsync("New hunt");
        await station.NextCommandAsync();
        station.Show(hunt with { Hunt = hunt.Hunt! with { Name = "another" } });

        Assert.Contains("will be lost", Assert.Single(questions));
        await Expect(page.Locator("#plan-files button")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task Past_hunts_say_when_and_what_they_found_tell_damage_and_leave_live_faults_heard()
    {
        const string listening = "speechSynthesis.speak = (utterance) => document.body.dataset.said += utterance.text";
        var live = Flight.Straight.Snapshot with { Hunt = Flight.Straight.Snapshot.Hunt! with { Name = "today" } };
        await using var station = await ServedStation.StartAsync(live);
        var folder = Flight.Search.SaveIn(station.Settings.Data);
        File.AppendAllText(Path.Combine(folder, "events.csv"), "2026-05-10T14:05:00.000Z,mark,north,west,,,,,,\n");
        var page = await chromium.OpenAsync(station.Address, listening);
        var devTools = await page.Context.NewCDPSessionAsync(page);
        await devTools.SendAsync("Emulation.setTimezoneOverride", new() { ["timezoneId"] = "Europe/Berlin" });
        await page.GoToAsync("Settings");
        await page.CheckAsync("#speech");

        await page.GoToAsync("Hunts");
        await page.SeesAsync("#past-hunts", @"10\.05\.2026, 16:00\s*433\.200\sMHz · fix ±\d+\sm.*Damaged");
        await page.PressAsync("Open");
        await Expect(page.Locator("#faults p", new() { HasText = "events.csv" })).ToHaveCountAsync(1);
        station.Show(live with { Radio = new(DeviceState.Missing, "No radio", "plug it in") });

        await Expect(page.Locator("#notices")).ToContainTextAsync("No radio");
        await Expect(page.Locator("body")).ToHaveAttributeAsync("data-said", new Regex("No radio"));
        await page.GoToAsync("Hunts");
        await page.PressAsync("Delete");
        await page.SeesAsync("#past-hunts", "None yet");
        await Expect(page.Locator("#past")).ToBeHiddenAsync();
    }

    [Fact]
    public async Task The_hunts_tab_fills_after_a_reload_and_after_the_link_was_down()
    {
        await using var station = await ServedStation.StartAsync(Flight.Straight.Snapshot);
        var page = await chromium.OpenAsync(station.Address);
        await page.GoToAsync("Hunts");
        await page.ReloadAsync();
        await page.SeesAsync("#downloads", "GPX");

        await page.GoToAsync("Map");
        await station.StopAsync();
        await page.GoToAsync("Hunts");
        await page.SeesAsync("#past-hunts", "does not answer");
        await page.PressAsync("ZIP");
        await page.SeesAsync("#toast", "does not answer");
        await station.ServeAsync();

        await page.SeesAsync("#past-hunts", "None yet");
        await Expect(page.Locator("#hunts")).ToContainTextAsync(new Regex("your track"));
    }

    private static async Task SetAsync(IPage page, string name, string value)
    {
        await page.Locator($"#setting-{name} input").First.FillAsync(value);
        await page.ClickAsync($"#setting-{name} .set");
    }
}
