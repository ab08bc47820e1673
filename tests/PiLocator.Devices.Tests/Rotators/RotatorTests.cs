using System.Net;
using System.Net.Sockets;
using System.Text;
using PiLocator.Devices.Rotators;
using PiLocator.Space.Time;
using PiLocator.Space.Tracking;

namespace PiLocator.Devices.Tests.Rotators;

public class RotatorTests
{
    private static readonly Instant Start = Instant.FromUtc(new(2026, 5, 10));

    private readonly List<string> _warnings = [];
    private int _second;

    [Fact]
    public async Task The_dummy_turns_to_the_satellite_as_far_as_its_own_limits_allow()
    {
        using var server = new DummyRotctld("max_el=2");
        await server.StartAsync();
        using var rotator = await OpenAsync(server.Port, new(357, 30));

        await FollowUntilAsync(rotator, new(-3, 2));

        Assert.Empty(_warnings);
    }

    [Fact]
    public async Task When_rotctld_goes_away_it_says_so_once_and_goes_on_when_it_is_back()
    {
        using var server = new DummyRotctld();
        await server.StartAsync();
        using var rotator = await OpenAsync(server.Port, new(3, 2));
        await FollowUntilAsync(rotator, new(3, 2));

        server.Dispose();
        for (var step = 0; step < 3; step++)
            Assert.Equal((null, null), await rotator.FollowAsync(Start + _second++));
        Assert.NotNull(rotator.Fault);
        await server.StartAsync();
        await FollowUntilAsync(rotator, new(3, 2));

        Assert.Null(rotator.Fault);
        Assert.Collection(
            _warnings, gone => Assert.StartsWith("no rotctld answers", gone), back => Assert.Equal("the rotator is back", back));
    }

    [Fact]
    public async Task A_rotator_that_falls_behind_is_reported_and_can_be_stopped()
    {
        using var server = new DummyRotctld();
        await server.StartAsync();
        using var rotator = await OpenAsync(server.Port, new(170, 5));

        // Half a minute of commands goes by at once, so the dummy has hardly moved.
        while (_second < 30)
            await rotator.FollowAsync(Start + _second++);
        await rotator.StopAsync();

        Assert.Contains("behind its commands", Assert.Single(_warnings));
        using var watcher = new Rotctld(new("127.0.0.1", server.Port), TimeSpan.FromMinutes(1));
        await watcher.OpenAsync();
        var stoppedAt = await watcher.PositionAsync();
        await Task.Delay(100, TestContext.Current.CancellationToken);
        Assert.Equal(stoppedAt, await watcher.PositionAsync());
    }

    [Fact]
    public async Task An_order_beyond_the_limits_is_a_fault()
    {
        using var server = new DummyRotctld();
        await server.StartAsync();
        using var client = new Rotctld(new("127.0.0.1", server.Port), TimeSpan.FromMinutes(1));

        Assert.Equal((new Look(-180, 0), new Look(450, 90)), await client.OpenAsync());
        Assert.Contains("RPRT -1", (await Assert.ThrowsAsync<DeviceException>(() => client.PointAsync(new(500, 0)))).Message);
    }

    [Theory]
    [InlineData("0\n1\n-180.000000\n180.000000\n0.000000\n90.000000\n", 180)]
    [InlineData("RPRT -4\n", 360)]
    public async Task Older_and_simpler_servers_give_their_limits_or_the_usual_ones(string state, double mostAzimuthDeg) =>
        Assert.Equal(new(mostAzimuthDeg, 90), (await OpenScriptedAsync(state, TimeSpan.FromMinutes(1))).Most);

    [Theory]
    [InlineData("")]
    [InlineData("this\nis\nnot\na\nrotator\nat all\n")]
    public Task A_server_that_is_silent_or_something_else_is_a_fault(string state) =>
        Assert.ThrowsAsync<DeviceException>(() => OpenScriptedAsync(state, TimeSpan.FromMilliseconds(200)));

    private static async Task<(Look Least, Look Most)> OpenScriptedAsync(string state, TimeSpan patience)
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        using var client = new Rotctld(new("127.0.0.1", ((IPEndPoint)listener.LocalEndpoint).Port), patience);
        var opening = client.OpenAsync();
        using var peer = await listener.AcceptSocketAsync();
        await peer.SendAsync(Encoding.ASCII.GetBytes(state));
        return await opening;
    }

    private async Task<Rotator> OpenAsync(int port, Look satellite)
    {
        var rotator = new Rotator(
            new("127.0.0.1", port), Mount.Unlimited, (mount, at) => new(mount, _ => satellite, Start + 300, at), _warnings.Add)
        {
            Patience = TimeSpan.FromMinutes(1),
        };
        await rotator.OpenAsync();
        return rotator;
    }

    private async Task FollowUntilAsync(Rotator rotator, Look wanted)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        while ((await rotator.FollowAsync(Start + _second++)).Reported != wanted)
            await Task.Delay(50, patience.Token);
    }
}
