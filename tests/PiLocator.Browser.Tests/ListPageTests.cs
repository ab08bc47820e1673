using PiLocator.Core.Hunts;
using PiLocator.Core.Hunts.Beacons;
using PiLocator.Core.Location;
using static Microsoft.Playwright.Assertions;

namespace PiLocator.Browser.Tests;

/// <summary>The page's list of beacons.</summary>
public sealed class ListPageTests(Chromium chromium) : IClassFixture<Chromium>, IAsyncDisposable
{
    public async ValueTask DisposeAsync() => await chromium.ResetAsync();

    [Fact]
    public async Task Each_beacon_has_a_row_and_a_pin_with_its_name_as_text_and_one_can_be_chosen()
    {
        var now = Flight.Straight.Snapshot;
        var heard = new Heard(1, 150e6, 24, 40) { Time = now.Time!.Value.AddSeconds(-7) };
        BeaconRow[] rows =
        [
            new(new("Buck", 150e6), heard, now.Answer),
            new(new("<i>Doe</i>", 150.01e6), heard with { Id = 2, EarlierPulsesPerMinute = 80 }, now.Answer) { IsDone = true },
            new(new("Fawn", 150.02e6), null, Answer.None(Reasons.NotHeard, 150.02e6)),
        ];
        await using var station = await ServedStation.StartAsync(now with { Beacons = new(rows, 0) { Chosen = rows[0] } });
        var page = await chromium.OpenAsync(station.Address);

        await page.SeesAsync("#led-to", "Buck · 1 of 3 done");
        await Expect(page.Locator(".pin.collar.alarm")).ToContainTextAsync("<i>Doe</i>");
        await page.GoToAsync("Beacons");
        await page.SeesAsync("#collars li.alarm", "<i>Doe</i> ±.* away150.010 MHz · 24 dB · 40/min · 7 s agoRATE CHANGED");
        await page.SeesAsync("#collars li.unheard", "Fawn.*not heard");

        await page.PressAsync("Go: <i>Doe</i>");
        Assert.Equal(new HuntCommand(CommandKind.Choose, 2), await station.NextCommandAsync());
    }
}
