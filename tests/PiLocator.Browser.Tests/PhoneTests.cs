using System.IO.Compression;
using Microsoft.Playwright;
using PiLocator.Formats.Journal;
using PiLocator.Simulation;
using static Microsoft.Playwright.Assertions;

namespace PiLocator.Browser.Tests;

/// <summary>The phone app. Its accuracy and its load over a whole flight are <see cref="PhoneFlight"/>'s to measure.</summary>
[Collection(nameof(App))]
public sealed class PhoneTests(App app, Chromium chromium) : IClassFixture<Chromium>, IAsyncDisposable
{
    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    public async ValueTask DisposeAsync() => await chromium.ResetAsync();

    [Fact]
    public void It_is_under_five_megabytes_compressed()
    {
        using var packed = new MemoryStream();
        ZipFile.CreateFromDirectory(app.Folder, packed);

        Assert.InRange(packed.Length, 1_000_000, 5_000_000);
    }

    [Fact]
    public async Task Offline_it_hunts_with_the_microphone_through_a_reload_and_locate_reads_the_download()
    {
        using var scratch = new ScratchFolder();
        var flight = new SimulatedHunt(new() { DurationS = 300, BeepPeriodS = 0.5 }, seed: 2);
        await using var phone = new Chromium { Microphone = FakeFlight.WriteSound(flight, scratch["radio.wav"], 30, 16_000) };
        await phone.InitializeAsync();
        var (host, address) = await app.ServeAsync();
        var page = await phone.OpenAsync(address, FakeFlight.Onlooker, "microphone", "geolocation", "screen-wake-lock");
        await page.SeesAsync("#offline", "Ready for use offline");
        await host.DisposeAsync();
        await page.ReloadAsync();

        await page.PressAsync("Start hunting");
        using var landing = new CancellationTokenSource();
        var flying = FakeFlight.FlyAsync(page, flight, placeOnly: true, landing.Token);
        await page.SeesAsync("#hearing", @"^\d\d+ pings");
        await page.PressAsync("Mark");
        await page.SeesAsync("#places", "1 mark");
        Assert.False(await page.EvaluateAsync<bool>(
            "['echoCancellation', 'noiseSuppression', 'autoGainControl'].some(on => microphone.getSettings()[on])"));
        await Expect(page.Locator("#awake")).ToContainTextAsync("stays on");

        // As in a phone call: it stops, and will not be resumed.
        await page.EvaluateAsync("audio.resume = async () => {}; audio.suspend()");
        await page.SeesAsync("#faults", "Sound suspended");
        var before = await FakeFlight.StateAsync(page);
        await page.ReloadAsync();

        await page.SeesAsync("#places", "1 mark");
        var after = await FakeFlight.StateAsync(page);
        Assert.Equal((string)before["hunt"]!["name"]!, (string)after["hunt"]!["name"]!);
        Assert.InRange((int)after["pings_received"]!, 10, 1000);
        var zip = await page.DownloadAsync("ZIP", scratch);
        var journal = JournalReader.Open(zip);
        Assert.Equal([4], journal.Fixes.Select(entry => entry.Fix.AccuracyM).Distinct());
        Assert.Matches(@"^\d+\.\d+\.\d+", journal.Header.WrittenBy);
        var located = await Tool.RunAsync(Tool.PiLocator, "locate", zip, "--json", "--export", scratch["hunt.gpx"]);
        Assert.True(located.Status is 0 or 1, located.Errors);
        Assert.Contains("<trkpt", await File.ReadAllTextAsync(scratch["hunt.gpx"], landing.Token));

        var second = await page.Context.NewPageAsync();
        await second.GotoAsync(page.Url);
        await second.FillAsync("#frequency", "150");
        await second.PressAsync("Start hunting");
        await second.SeesAsync("#trouble", "another tab");
        await second.ReloadAsync();
        await Expect(second.Locator("#setup")).ToContainTextAsync("433.200");
        await second.CloseAsync();

        await page.CheckAsync("#with-samples");
        using (var report = ZipFile.OpenRead(await page.DownloadAsync("ZIP", scratch)))
        {
            Assert.Superset(
                new HashSet<string> { "report.txt", "messages.csv", "sound.wav" }, report.Entries.Select(Name).ToHashSet());
        }

        // Stopped and started within the hour, it may be at another beacon.
        await page.PressAsync("Stop");
        await page.PressAsync("Start hunting");
        await page.PressAsync("No, begin a new hunt");
        await page.SeesAsync("#past-hunts", @"433\.200");
        await Expect(page.Locator("#places")).Not.ToContainTextAsync("1 mark");
        await Expect(page.Locator("#pause")).ToBeEnabledAsync();

        // Taken up again, it is the one that a reload goes on with, though another began later.
        await page.PressAsync("Stop");
        await page.PressAsync("Past hunts");
        await Expect(page.Locator("#past-hunts li")).ToHaveCountAsync(2);
        await page.Locator("#past-hunts").GetByText("Go on with it").Last.ClickAsync();
        await page.SeesAsync("#places", "1 mark");
        await Expect(page.Locator("#pause")).ToBeEnabledAsync();
        await page.DownloadAsync("ZIP", scratch);
        await page.ReloadAsync();
        await Expect(page.Locator("#places")).ToContainTextAsync("1 mark");
        Assert.Equal((string)before["hunt"]!["name"]!, (string)(await FakeFlight.StateAsync(page))["hunt"]!["name"]!);

        await landing.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => flying);
        await page.PressAsync("Stop");
        await page.SeesAsync("#verdict", "No fix");
        await page.PressAsync("Past hunts");
        await Expect(page.Locator("#past-hunts li")).ToHaveCountAsync(2);

        // The last sound was heard in the older hunt, and stays out of the newer one's zip.
        await page.Locator("#past-hunts").GetByText("Open").First.ClickAsync();
        await Expect(page.Locator("#past")).ToBeVisibleAsync();
        await page.GoToAsync("Hunts");
        await page.CheckAsync("#with-samples");
        using (var newer = ZipFile.OpenRead(await page.DownloadAsync("ZIP", scratch)))
            Assert.DoesNotContain("sound.wav", newer.Entries.Select(Name));

        await page.PressAsync("Delete");
        await Expect(page.Locator("#past-hunts li")).ToHaveCountAsync(1);
    }

    [Fact]
    public async Task A_stored_hunt_of_format_1_is_shown_before_the_GPS_has_a_fix_and_goes_on()
    {
        using var scratch = new ScratchFolder();
        await using var host = await OpenAsync(permissions: ["microphone", "geolocation"]);
        var page = host.Page;
        await page.SeesAsync("#offline", "Ready for use offline");

        // The fixture, as if the first release had stored it some minutes ago.
        var began = DateTime.UtcNow.AddMinutes(-5);
        var hunt = $"{began:yyyy-MM-dd'T'HHmm}07Z";
        var pieces = Directory.GetFiles(Repository.PathOf("tests/PiLocator.Formats.Tests/Journal/Fixtures/version-1"))
            .Select(path => new
            {
                hunt,
                file = Path.GetFileName(path),
                text = File.ReadAllText(path).Replace("2026-05-10T14:03", $"{began:yyyy-MM-dd'T'HH:mm}"),
            });
        await page.EvaluateAsync(
            """
            pieces => new Promise(done => {
              const request = indexedDB.open("pilocator", 1);
              request.onupgradeneeded = () => {
                request.result.createObjectStore("pieces", { autoIncrement: true }).createIndex("hunt", "hunt");
                request.result.createObjectStore("hunts", { keyPath: "name" });
              };
              request.onsuccess = () => {
                const change = request.result.transaction(["pieces", "hunts"], "readwrite");
                for (const piece of pieces) change.objectStore("pieces").add(piece);
                change.objectStore("hunts").put({ name: pieces[0].hunt, bytes: 1000 });
                change.oncomplete = () => done();
              };
            })
            """,
            pieces.ToArray());

        await page.FillAsync("#frequency", "434.65");
        await page.PressAsync("Start hunting");
        await page.PressAsync("Yes, go on with it");
        await page.SeesAsync("#faults", "This is the last hunt");
        await page.SeesAsync("#places", "1 mark");

        await page.Context.SetGeolocationAsync(new() { Latitude = 44.9f, Longitude = -68.67f, Accuracy = 5 });
        await Expect(page.Locator("#faults")).Not.ToContainTextAsync("This is the last hunt");
        var journal = JournalReader.Open(await page.DownloadAsync("ZIP", scratch));
        Assert.Equal((1, 2, 1), (journal.Header.FormatVersion, journal.Pings.Count(), journal.Settings.Count()));
        Assert.InRange(journal.Fixes.Count(), 3, 10);
        Assert.Empty(journal.Warnings);
    }

    [Fact]
    public async Task It_locates_from_a_recording_whose_start_it_is_not_told_and_names_a_wrong_file()
    {
        using var scratch = new ScratchFolder();
        var flight = new SimulatedHunt(new() { DurationS = 150 }, seed: 3);
        var sound = FakeFlight.WriteSound(flight, scratch["radio.wav"], 25, 8000);
        var track = scratch.Write("flight.nmea", flight.Nmea());
        await using var host = await OpenAsync();
        var page = host.Page;

        await page.GetByText("Open a recording").ClickAsync();
        await LocateAsync(page, sound, track: sound);
        await page.SeesAsync("#trouble", "^radio.wav: ");
        byte[] photo = [0xFF, 0xD8, 0xFF, 0xE0, 0, 16, .. "JFIF\0"u8, .. RandomBytes(20_000)];
        await File.WriteAllBytesAsync(scratch["photo.jpg"], photo, Cancel);
        await LocateAsync(page, scratch["photo.jpg"], track);
        await page.SeesAsync("#trouble", "^photo.jpg: [^-]*picture[^-]*$");
        await LocateAsync(page, sound, track);

        await page.SeesAsync("#faults", "start is a guess.* 14:00:00 UTC.*one hunt");
        await page.SeesAsync("#past", "not kept");
        await page.SeesAsync("#verdict", "^Fix");
        Assert.InRange(flight.Beacon.DistanceM(await page.PlaceAsync()), 0, 40);
        Assert.Contains(
            "<kml", await File.ReadAllTextAsync(await page.DownloadAsync("KML", scratch), TestContext.Current.CancellationToken));
    }

    [Fact]
    public async Task Without_HTTPS_it_says_why_it_cannot_hunt_and_the_demo_still_runs()
    {
        await using var host = await OpenAsync(Chromium.PlainHost);

        await host.Page.SeesAsync("#trouble", "HTTPS");
        await host.Page.PressAsync("Try the demo");

        await host.Page.SeesAsync("#demo", "simulated");
        await Expect(host.Page.Locator(".coordinates").First).ToBeVisibleAsync();
    }

    [Fact]
    public async Task It_plans_the_search_of_an_area_before_any_hunt()
    {
        await using var host = await OpenAsync(Chromium.PlainHost);

        await host.Page.PressAsync("Plan a flight");
        await host.Page.PressAsync("Make the plan");
        await host.Page.SeesAsync("#plan-fault", "give the area");
        await host.Page.GetByLabel("Another area").FillAsync("44.9, -68.6, 400");
        await host.Page.PressAsync("Make the plan");

        await host.Page.SeesAsync("#plan-text", "One flight");
        await host.Page.SeesAsync("#plan-files", "search.waypoints");
    }

    [Fact]
    public async Task Its_settings_outlast_a_visit_begin_from_the_first_releases_frequency_and_are_not_the_demos()
    {
        await using var host = await OpenAsync(Chromium.PlainHost);
        await host.Page.EvaluateAsync("localStorage['pilocator.frequency'] = '150.1'");
        await host.Page.ReloadAsync();
        await Expect(host.Page.Locator("#frequency")).ToHaveValueAsync("150.1");

        await host.Page.FillAsync("#frequency", "1e99");
        await host.Page.PressAsync("Predicted landing");
        await host.Page.SeesAsync("#trouble", "is not a frequency");
        await host.Page.FillAsync("#frequency", "434.65");
        await host.Page.PressAsync("Predicted landing");
        await host.Page.Locator("#setting-near input").First.FillAsync("19T 526220 4972032");
        await host.Page.ClickAsync("#setting-near .set");
        await host.Page.SeesAsync("#setup", "landing set");

        var later = await host.Page.Context.NewPageAsync();
        await later.GotoAsync(host.Page.Url);
        await later.SeesAsync("#setup", @"^434\.650\sMHz · landing set$");
        await later.PressAsync("Try the demo");
        await later.SeesAsync("#setup", @"^433\.200\sMHz$");
        var question = new TaskCompletionSource<IDialog>();
        later.Dialog += async (_, dialog) =>
        {
            question.SetResult(dialog);
            await dialog.DismissAsync();
        };
        await later.GoToAsync("Hunts");
        await later.PressAsync("New hunt");
        Assert.Contains("not kept", (await question.Task).Message);
    }

    [Fact]
    public async Task A_newer_version_on_the_host_takes_the_place_of_the_kept_one()
    {
        using var scratch = new ScratchFolder();
        (await Tool.RunAsync("cp", "-R", app.Folder, scratch["app"])).Succeeded();
        var (host, address) = await app.ServeAsync(scratch["app"]);
        await using var served = host;
        var page = await chromium.OpenAsync(address);
        await page.SeesAsync("#offline", "Ready for use offline");
        var version = (await page.GetAttributeAsync("#version", "content"))!;

        foreach (var name in (string[])["app/index.html", "app/offline.js"])
            scratch.Write(name, File.ReadAllText(scratch[name]).Replace(version, "newer"));
        await page.ReloadAsync();

        await Expect(page.Locator("#version")).ToHaveAttributeAsync("content", "newer");
        Assert.EndsWith("newer", Assert.Single(await page.EvaluateAsync<string[]>("caches.keys()")));
    }

    [Fact]
    public async Task Each_refused_permission_is_explained()
    {
        await using var host = await OpenAsync(permissions: ["notifications"]);
        var page = host.Page;

        await page.PressAsync("Start hunting");
        await page.SeesAsync("#trouble", "microphone was refused");
        await page.Context.GrantPermissionsAsync(["microphone"]);
        await page.PressAsync("Start hunting");

        await page.SeesAsync("#trouble", "location was refused");
        await page.SeesAsync("#power", "Start");
    }

    private static string Name(ZipArchiveEntry entry) => entry.Name;

    private static byte[] RandomBytes(int count)
    {
        var bytes = new byte[count];
        new Random(1).NextBytes(bytes);
        return bytes;
    }

    private static async Task LocateAsync(IPage page, string sound, string track)
    {
        await page.SetInputFilesAsync("#recording", sound);
        await page.SetInputFilesAsync("#track", track);
        await page.PressAsync("Locate the beacon");
    }

    private async Task<Visit> OpenAsync(string hostName = "127.0.0.1", params string[] permissions)
    {
        var (host, address) = await app.ServeAsync();
        return new(host,
            await chromium.OpenAsync(new UriBuilder(address) { Host = hostName }.Uri, "Math.random = () => 3e-6", permissions));
    }

    private sealed record Visit(IAsyncDisposable Host, IPage Page) : IAsyncDisposable
    {
        public ValueTask DisposeAsync() => Host.DisposeAsync();
    }
}
