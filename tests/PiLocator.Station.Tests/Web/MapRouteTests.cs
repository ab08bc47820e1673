using System.Net;
using System.Net.Http.Headers;
using System.Net.Sockets;
using System.Text;
using PiLocator.Station.Web.Maps;
using static System.Net.HttpStatusCode;

namespace PiLocator.Station.Tests.Web;

public sealed class MapRouteTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task A_loaded_map_takes_the_place_of_the_settings_outlasts_a_restart_and_can_be_removed()
    {
        var pictures = await TileFiles.MakeAsync(_scratch, "© Nobody");
        var roads = File.ReadAllBytes(await TileFiles.MakeRoadAsync(_scratch, -68.55));
        await using var station = await ServedStation.StartAsync(adjust: settings => settings with { Tiles = pictures });

        Assert.Equal(NoContent, (await PutAsync(station, roads)).Status);
        await station.StopAsync();
        await station.ServeAsync();

        var tiles = (await station.JsonAsync("api/station"))["tiles"]!;
        Assert.Equal((true, 9, 14), ((bool)tiles["vector"]!, (int)tiles["min_zoom"]!, (int)tiles["max_zoom"]!));
        using var tile = await station.SendAsync(new(HttpMethod.Get, "tiles/9/158/184"));
        Assert.Equal((OK, "gzip"), (tile.StatusCode, tile.Content.Headers.ContentEncoding.Single()));
        Assert.Empty(Directory.GetDirectories(station.Settings.Data));

        using var removed = await station.SendAsync(new(HttpMethod.Delete, "api/map"));
        Assert.False((bool)(await station.JsonAsync("api/station"))["tiles"]!["vector"]!);
        Assert.True(File.Exists(pictures));
    }

    [Fact]
    public async Task What_is_no_whole_map_is_refused_with_its_cause_and_the_old_map_stays()
    {
        var database = await TileFiles.MakeRoadAsync(_scratch, -68.55);
        var good = File.ReadAllBytes(TileFiles.ToPmTiles(database));
        await using var station = await ServedStation.StartAsync();
        await PutAsync(station, good);

        (byte[] Bytes, string Cause)[] bad =
        [
            ([], "neither"), (new byte[5000], "neither"), (good[..^1], "cut short"), (good[..20], "cut short"),
            (File.ReadAllBytes(database)[..5000], "not a whole MBTiles"),
        ];
        foreach (var (bytes, cause) in bad)
        {
            var (status, text) = await PutAsync(station, bytes);
            Assert.Equal(BadRequest, status);
            Assert.Contains(cause, text);
        }

        var request = new HttpRequestMessage(HttpMethod.Get, "api/map") { Headers = { Range = new RangeHeaderValue(100, 199) } };
        using var part = await station.SendAsync(request);
        Assert.Equal(good[100..200], await part.Content.ReadAsByteArrayAsync(TestContext.Current.CancellationToken));
        Assert.Single(Directory.GetFiles(station.Settings.Data, "map.*"));
    }

    [Fact]
    public async Task A_map_over_the_stated_size_is_refused_before_it_is_sent()
    {
        await using var station = await ServedStation.StartAsync();
        using var large = File.Create(_scratch["large.pmtiles"]);
        large.SetLength((long)(await station.JsonAsync("api/station"))["most_map_bytes"]! + 1);

        using var refusal = await station.SendAsync(
            new(HttpMethod.Put, "api/map") { Content = new StreamContent(large), Headers = { ExpectContinue = true } });

        Assert.Equal(RequestEntityTooLarge, refusal.StatusCode);
        Assert.False(File.Exists(Path.Combine(station.Settings.Data, MapStore.FileName)));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_map_that_stops_arriving_leaves_nothing_behind_and_does_not_bar_the_next(bool hangsUp)
    {
        var good = File.ReadAllBytes(await TileFiles.MakeRoadAsync(_scratch, -68.55));
        await using var station = await ServedStation.StartAsync();
        var part = Path.Combine(station.Settings.Data, $"{MapStore.FileName}.part");
        var cancel = TestContext.Current.CancellationToken;
        using var phone = new TcpClient();
        await phone.ConnectAsync(station.Settings.Listen, cancel);
        var head = Encoding.ASCII.GetBytes("PUT /api/map HTTP/1.1\r\nHost: localhost\r\nContent-Length: 2000000\r\n\r\n");
        await phone.GetStream().WriteAsync(head.Concat(new byte[1_000_000]).ToArray(), cancel);
        await ServedStation.UntilAsync(() => File.Exists(part));

        if (hangsUp)
            phone.Close();
        await ServedStation.UntilAsync(() => !File.Exists(part));

        Assert.Empty(Directory.GetFiles(station.Settings.Data, "map.*"));
        Assert.Equal(NoContent, (await PutAsync(station, good)).Status);
    }

    [Fact]
    public async Task A_disk_that_fills_is_told_and_the_old_map_stays()
    {
        var good = File.ReadAllBytes(await TileFiles.MakeRoadAsync(_scratch, -68.55));
        await using var station = await ServedStation.StartAsync();
        await PutAsync(station, good);
        var map = Path.Combine(station.Settings.Data, MapStore.FileName);
        File.CreateSymbolicLink($"{map}.part", "/dev/full");

        var (status, text) = await PutAsync(station, good);

        Assert.Equal(InsufficientStorage, status);
        Assert.Contains("cannot save this map: No space", text);
        Assert.Equal(good, File.ReadAllBytes(Assert.Single(Directory.GetFiles(station.Settings.Data, "map.*"))));
    }

    private static async Task<(HttpStatusCode Status, string Text)> PutAsync(ServedStation station, byte[] bytes)
    {
        using var response = await station.SendAsync(new(HttpMethod.Put, "api/map") { Content = new ByteArrayContent(bytes) });
        return (response.StatusCode, await response.Content.ReadAsStringAsync());
    }
}
