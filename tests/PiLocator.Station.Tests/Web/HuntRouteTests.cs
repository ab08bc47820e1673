using System.IO.Compression;
using System.Xml.Linq;
using PiLocator.Core.Hunts.Beacons;
using static System.Net.HttpStatusCode;

namespace PiLocator.Station.Tests.Web;

public class HuntRouteTests
{
    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Past_hunts_are_listed_newest_first_and_solved_again_when_opened()
    {
        await using var station = await ServedStation.StartAsync(Flight.Search.Snapshot);
        foreach (var name in (string[])[Flight.Search.Name, "2026-01-01T000000Z", "2026-02-01 Grüße & co"])
            Flight.Search.SaveIn(station.Settings.Data, name);
        Directory.CreateDirectory(Path.Combine(station.Settings.Data, "lost+found"));

        var hunts = (await station.JsonAsync("api/hunts"))["hunts"]!.AsArray().Select(hunt => (string)hunt!["name"]!).ToArray();
        var state = await station.JsonAsync($"api/hunts/{Uri.EscapeDataString(hunts[0])}/state");

        Assert.Equal(["2026-02-01 Grüße & co", "2026-01-01T000000Z"], hunts);
        Assert.Equal(
            Flight.Search.Truth.Beacon.Latitude, (double)state["answer"]!["candidates"]![0]!["latitude"]!, tolerance: 2e-4);
        Assert.Null(state["gps"]);
    }

    [Fact]
    public async Task A_hunt_downloads_in_every_format_that_the_station_names()
    {
        await using var station = await ServedStation.StartAsync(Flight.Search.Snapshot);
        var folder = Flight.Search.SaveIn(station.Settings.Data);
        var files = new Dictionary<string, byte[]>();

        foreach (var format in (await station.JsonAsync("api/station"))["formats"]!.AsArray().Select(format => (string)format!))
        {
            using var response = await station.SendAsync(new(HttpMethod.Get, $"api/download.{format}"));
            Assert.Equal($"{Flight.Search.Name}.{format}", response.Content.Headers.ContentDisposition?.FileNameStar);
            files[format] = await response.Content.ReadAsByteArrayAsync(Cancel);
        }

        Assert.Equal(["gpx", "kml", "geojson", "csv", "png", "html", "zip"], files.Keys);
        var waypoint =
            XDocument.Load(new MemoryStream(files["gpx"])).Descendants().First(element => element.Name.LocalName == "wpt");
        Assert.Equal(Flight.Search.Truth.Beacon.Longitude, (double)waypoint.Attribute("lon")!, tolerance: 3e-4);
        await ZipFile.ExtractToDirectoryAsync(new MemoryStream(files["zip"]), station.Outside, Cancel);
        Assert.All(Directory.GetFiles(folder), file =>
            Assert.Equal(File.ReadAllBytes(file),
                File.ReadAllBytes(Path.Combine(station.Outside, Flight.Search.Name, Path.GetFileName(file)))));
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("gpx")]
    [InlineData("kml")]
    [InlineData("geojson")]
    [InlineData("html")]
    public async Task A_list_takes_the_doubt_about_its_names_along(string format)
    {
        var now = Flight.Search.Snapshot;
        BeaconRow[] rows = [new(new("Buck", 150e6), new(1, 150e6, 24, 40), now.Answer)];
        await using var station = await ServedStation.StartAsync(now with { Beacons = new(rows, 0) { RivalErrorHz = 10_000 } });

        var (_, text) = await station.GetAsync($"api/download.{format}");

        Assert.Equal(2, text.Split("If the dongle may be 10 kHz off").Length);
    }

    [Fact]
    public async Task A_hunt_that_ends_in_the_future_is_refused_before_any_setting_changes()
    {
        var now = Flight.Search.Snapshot;
        var earlier = now.Position!.Value with { Time = now.Time!.Value.AddMinutes(-2) };
        await using var station = await ServedStation.StartAsync(now with { Time = earlier.Time, Position = earlier });
        station.Live.Change(new Dictionary<string, string> { ["frequency"] = "150" });
        Flight.Search.SaveIn(station.Settings.Data, "later");

        using var response = await ResumeAsync(station, "later");

        Assert.Equal(150e6, station.Live.Current.CarrierHz);
        Assert.Equal(Conflict, response.StatusCode);
        Assert.Contains("ends later than", await response.Content.ReadAsStringAsync(Cancel));
    }

    [Fact]
    public async Task A_hunt_with_a_file_that_cannot_be_opened_is_refused_before_any_setting_changes()
    {
        await using var station = await ServedStation.StartAsync(Flight.Search.Snapshot);
        station.Live.Change(new Dictionary<string, string> { ["frequency"] = "150" });
        Flight.Search.SaveIn(station.Settings.Data, "locked");
        var events = Path.Combine(station.Settings.Data, "locked", "events.csv");
        using var locked = File.Open(events, FileMode.Open, FileAccess.ReadWrite, FileShare.None);

        using var response = await ResumeAsync(station, "locked");

        Assert.Equal(150e6, station.Live.Current.CarrierHz);
        Assert.Contains("events.csv", await response.Content.ReadAsStringAsync(Cancel));
    }

    [Fact]
    public async Task No_route_reaches_outside_the_data_folder_or_the_key()
    {
        await using var station = await ServedStation.StartAsync();
        var inside = Flight.Search.SaveIn(station.Settings.Data, "inside");
        var outside = Flight.Search.SaveIn(station.Outside, "outside");
        Directory.CreateSymbolicLink(Path.Combine(station.Settings.Data, "link"), outside);
        File.CreateSymbolicLink(Path.Combine(inside, "linked.csv"), Path.Combine(outside, "pings.csv"));
        await File.WriteAllTextAsync(Path.Combine(station.Settings.Data, "page.key"), "secret", Cancel);

        foreach (var name in (string[])["link", "..%2Foutside", "..%5Coutside", Uri.EscapeDataString(outside), "*", "page.key"])
        {
            Assert.Equal(NotFound, (await station.GetAsync($"api/hunts/{name}/state")).Status);
            Assert.NotEqual(OK, (await station.GetAsync($"api/hunts/{name}/download.zip")).Status);
        }

        Assert.Equal(NotFound, (await station.GetAsync("page.key")).Status);
        using var zip =
            new ZipArchive(new MemoryStream(await station.Client.GetByteArrayAsync("api/hunts/inside/download.zip", Cancel)));
        Assert.Equal(
            ["events.csv", "fixes.csv", "hunt.csv", "messages.csv", "pings.csv", "report.txt", "settings.csv", "taken-up.csv"],
            zip.Entries.Select(entry => entry.Name).Order());
    }

    [Fact]
    public async Task A_hunt_of_which_nothing_is_left_is_refused_in_one_line()
    {
        await using var station = await ServedStation.StartAsync();
        foreach (var file in Directory.GetFiles(Flight.Search.SaveIn(station.Settings.Data, "torn")))
            await File.WriteAllTextAsync(file, "", Cancel);

        var (status, text) = await station.GetAsync("api/hunts/torn/state");

        Assert.Equal(BadRequest, status);
        Assert.Contains("hunt.csv", Assert.Single(text.TrimEnd().Split('\n')));
    }

    [Fact]
    public async Task Tiles_that_GDAL_wrote_are_served_where_the_web_counts_them()
    {
        using var scratch = new ScratchFolder();
        var file = await TileFiles.MakeAsync(scratch, "© Nobody");
        await using var station = await ServedStation.StartAsync(adjust: settings => settings with { Tiles = file });

        var tiles = (await station.JsonAsync("api/station"))["tiles"]!;
        var zoom = (int)tiles["max_zoom"]!;
        var x = (int)((180 - 68.55) / 360 * (1 << zoom));
        var y = (int)((1 - Math.Asinh(Math.Tan(double.DegreesToRadians(44.96))) / Math.PI) / 2 * (1 << zoom));
        using var tile = await station.SendAsync(new(HttpMethod.Get, $"tiles/{zoom}/{x}/{y}"));

        Assert.Equal(("image/png", "© Nobody"), (tile.Content.Headers.ContentType?.MediaType, (string)tiles["attribution"]!));
        Assert.Equal(NotFound, (await station.GetAsync($"tiles/{zoom}/{x}/{(1 << zoom) - 1 - y}")).Status);
        Assert.Equal(NotFound, (await station.GetAsync("tiles/99/-1/0")).Status);
    }

    [Theory]
    [InlineData(true, "neither pictures nor vector tiles")]
    [InlineData(false, "neither an MBTiles file nor")]
    public async Task A_file_of_no_use_as_tiles_is_a_warning(bool isDatabase, string cause)
    {
        using var scratch = new ScratchFolder();
        var file = scratch.Write("map.mbtiles", isDatabase ? "" : new string('x', 200));
        if (isDatabase)
            TileFiles.Execute(file, "CREATE TABLE tiles AS SELECT $value AS tile_data", new byte[] { 1, 2, 3 });

        await using var station = await ServedStation.StartAsync(adjust: settings => settings with { Tiles = file });

        Assert.Contains(cause, Assert.Single(station.Warnings));
        Assert.Null((await station.JsonAsync("api/station"))["tiles"]);
    }

    private static Task<HttpResponseMessage> ResumeAsync(ServedStation station, string hunt) => station.SendAsync(
        new(HttpMethod.Post, $"api/hunts/{hunt}/resume") { Content = new StringContent("{}", null, "application/json") });
}
