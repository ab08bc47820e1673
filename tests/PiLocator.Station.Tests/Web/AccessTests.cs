using System.Net;
using System.Net.Sockets;
using System.Text;
using PiLocator.Core.Hunts;
using PiLocator.Station.Web;
using static System.Net.HttpStatusCode;

namespace PiLocator.Station.Tests.Web;

public class AccessTests
{
    private const string Mark = """{"command": "mark"}""";

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    [Fact]
    public async Task On_loopback_no_key_is_asked_or_made()
    {
        await using var station = await ServedStation.StartAsync();

        Assert.Equal(OK, (await station.GetAsync("api/state")).Status);
        Assert.Null(station.Link.WithKey);
        Assert.False(Directory.Exists(station.Settings.Data));
    }

    [Fact]
    public async Task On_any_other_address_every_route_needs_the_key()
    {
        await using var station = await OpenToAllAsync();
        string[] paths = ["", "page.js", "api/state", "api/station", "api/hunts", "api/hunts/x/state", "api/download.gpx",
            "tiles/0/0/0", "api/map", "nowhere"];

        foreach (var path in paths)
        {
            Assert.Equal(Unauthorized, (await station.GetAsync(path)).Status);
            Assert.Equal(Unauthorized, (await station.GetAsync($"{path}?key=0000000000000000")).Status);
            Assert.Equal(Unauthorized, (await station.GetAsync(path, ("Authorization", $"Bearer {station.Key[..^1]}"))).Status);
        }

        Assert.Equal(Unauthorized, await station.CommandAsync(Mark));
        Assert.Null(station.TakeCommand());
        Assert.Equal(OK, (await station.GetAsync("api/state", ("Authorization", $"Bearer {station.Key}"))).Status);
    }

    [Fact]
    public async Task The_link_trades_the_key_for_a_cookie_that_outlasts_a_restart()
    {
        await using var station = await OpenToAllAsync();

        using var response = await station.SendAsync(new(HttpMethod.Get, $"?key={station.Key}"));
        var cookie = response.Headers.GetValues("Set-Cookie").Single();
        await station.StopAsync();
        await station.ServeAsync();

        Assert.Equal((Redirect, "./"), (response.StatusCode, response.Headers.Location?.OriginalString));
        Assert.Contains("httponly", cookie);
        Assert.Equal(OK, (await station.GetAsync("api/state", ("Cookie", cookie.Split(';')[0]))).Status);
        Assert.DoesNotContain(station.Key, station.Link.Address);
    }

    [Fact]
    public void Each_station_has_a_key_of_its_own_that_only_its_user_can_read()
    {
        using ScratchFolder first = new(), second = new();
        second.Write(StationKey.FileName, "");

        var key = StationKey.LoadOrMake(first.Path);
        var other = StationKey.LoadOrMake(second.Path);

        Assert.NotEqual(key.Text, other.Text);
        Assert.False(other.Matches(""));
        Assert.True(key.Matches(key.Text.ToUpperInvariant()));
        Assert.True($"http://192.168.100.100:4332/?key={key.Text}".Length <= 53, "A version 3 QR code holds 53 bytes.");
        if (!OperatingSystem.IsWindows())
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(first[StationKey.FileName]));
    }

    [Fact]
    public void A_key_that_cannot_be_kept_still_guards_this_run()
    {
        using var scratch = new ScratchFolder();

        var key = StationKey.LoadOrMake(Path.Combine(scratch.Write("file", ""), "hunts"));

        Assert.Equal(16, key.Text.Length);
        Assert.Contains("cannot be kept", key.Warning);
    }

    [Fact]
    public async Task Only_addresses_and_its_own_names_are_answered()
    {
        await using var station = await ServedStation.StartAsync(adjust: settings => settings with { PageName = "hunt.test" });

        foreach (var host in
            (string[])["localhost:1", "[::1]:4332", "192.0.2.1", $"{Environment.MachineName}.local", "HUNT.test."])
            Assert.Equal(OK, (await station.GetAsync("api/state", ("Host", host))).Status);
        foreach (var host in (string[])["example.test", "localhost.example.test", "127.0.0.1.example.test", "xn--"])
            Assert.Equal(Forbidden, (await station.GetAsync("api/state", ("Host", host))).Status);
    }

    [Fact]
    public async Task Another_origin_cannot_give_a_command()
    {
        await using var station = await ServedStation.StartAsync(Flight.Search.Snapshot);

        foreach (var origin in (string[])["http://example.test", "null", "http://127.0.0.1:1"])
            Assert.Equal(Forbidden, await station.CommandAsync(Mark, ("Origin", origin)));
        Assert.Equal(Forbidden, await station.CommandAsync(Mark, ("Sec-Fetch-Site", "cross-site")));
        using var form = await station.SendAsync(new(HttpMethod.Post, "api/commands") { Content = new StringContent(Mark) });
        Assert.Equal(UnsupportedMediaType, form.StatusCode);
        Assert.Null(station.TakeCommand());

        Assert.Equal(Accepted, await station.CommandAsync(Mark, ("Origin", station.Address.GetLeftPart(UriPartial.Authority))));
        Assert.Equal(HuntCommand.Mark, station.TakeCommand());
    }

    [Fact]
    public async Task Large_requests_are_refused()
    {
        await using var station = await ServedStation.StartAsync(Flight.Search.Snapshot);

        Assert.Equal(RequestEntityTooLarge, await station.CommandAsync(Mark.PadRight(WebServer.MostBodyBytes + 1)));
        Assert.Equal(RequestHeaderFieldsTooLarge,
            (await station.GetAsync("api/state", ("Cookie", new('a', WebServer.MostHeaderBytes)))).Status);
        Assert.Null(station.TakeCommand());
    }

    [Fact]
    public async Task A_connection_beyond_the_cap_is_closed()
    {
        await using var station = await ServedStation.StartAsync();
        var clients = new List<TcpClient>();
        for (var i = 0; i < WebServer.MostConnections + 10; i++)
            clients.Add(await AskAsync(station, "api/station", times: 1));

        var answered = await Task.WhenAll(clients.Select(IsAnsweredAsync));
        clients.ForEach(client => client.Dispose());

        Assert.Equal(WebServer.MostConnections, answered.Count(yes => yes));
    }

    [Fact]
    public async Task A_page_that_has_stalled_holds_up_neither_twenty_others_nor_the_end()
    {
        await using var station = await ServedStation.StartAsync(Flight.Search.Snapshot);

        // It asks for tens of megabytes, and reads nothing.
        using var stalled = await AskAsync(station, "api/state", times: 700);
        await ServedStation.UntilAsync(() => stalled.Available > 0);
        foreach (var count in (int[])[1000, 2000])
        {
            station.Show(Flight.Search.Snapshot with { PingsReceived = count });
            await Task.WhenAll(Enumerable.Range(0, 20).Select(async _ =>
            {
                while ((int)(await station.JsonAsync("api/state"))["pings_received"]! != count)
                    await Task.Delay(100, Cancel);
            })).WaitAsync(TimeSpan.FromMinutes(1), Cancel);
        }

        await station.StopAsync().WaitAsync(TimeSpan.FromSeconds(20), Cancel);
    }

    [Fact]
    public async Task A_busy_port_is_a_warning_until_it_is_free_and_a_demo_takes_another()
    {
        await using var holder = await ServedStation.StartAsync();
        await using var demo =
            await ServedStation.StartAsync(adjust: settings => settings with { Listen = holder.Settings.Listen, IsDemo = true });
        await using var station = new ServedStation(settings => settings with { Listen = holder.Settings.Listen });

        await station.BeginAsync();
        await ServedStation.UntilAsync(() => station.Warnings.Any(notice => notice.Contains("already in use")));
        await holder.StopAsync();
        await ServedStation.UntilAsync(() => station.Link.Address is not null);

        Assert.NotEqual(holder.Address, demo.Address);
        Assert.Equal(holder.Link.Address, station.Link.Address);
        Assert.Empty(station.Warnings);
    }

    private static Task<ServedStation> OpenToAllAsync() =>
        ServedStation.StartAsync(Flight.Search.Snapshot, settings => settings with { Listen = new(IPAddress.Any, 0) });

    private static async Task<TcpClient> AskAsync(ServedStation station, string path, int times)
    {
        var client = new TcpClient { ReceiveBufferSize = 4096 };
        await client.ConnectAsync(IPAddress.Loopback, station.Address.Port, Cancel);
        var requests = string.Concat(Enumerable.Repeat($"GET /{path} HTTP/1.1\r\nHost: localhost\r\n\r\n", times));
        await client.Client.SendAsync(Encoding.ASCII.GetBytes(requests), Cancel);
        return client;
    }

    private static async Task<bool> IsAnsweredAsync(TcpClient client)
    {
        try
        {
            return await client.Client.ReceiveAsync(new byte[1], Cancel) > 0;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
