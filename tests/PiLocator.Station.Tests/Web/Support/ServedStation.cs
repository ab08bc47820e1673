using System.Net;
using System.Text.Json.Nodes;
using PiLocator.Core;
using PiLocator.Core.Hunts;
using PiLocator.Station.Settings;
using PiLocator.Station.Web;
using PiLocator.Station.Wiring;

namespace PiLocator.Tests;

/// <summary>
/// The real web server on a free port. The test stands in for the hunt: it posts the snapshots, and takes the commands.
/// </summary>
internal sealed class ServedStation : IAsyncDisposable
{
    private readonly ScratchFolder _scratch = new();
    private readonly Inbox _inbox = new();
    private readonly SnapshotBoard _board;
    private readonly Timer _heartbeat;
    private volatile Snapshot _snapshot;
    private WebServer? _server;

    public ServedStation(Func<StationSettings, StationSettings>? adjust = null)
    {
        Settings = new() { Data = _scratch["hunts"], Listen = new(IPAddress.Loopback, 0) };
        Settings = adjust?.Invoke(Settings) ?? Settings;
        _board = new(Settings);
        _snapshot = _board.Latest;
        _heartbeat = new(_ => Beat(), null, 500, 500);
    }

    public StationSettings Settings { get; private set; }

    /// <summary>Null until it is served.</summary>
    public LiveSettings Live { get; private set; } = null!;

    public Notices Notices { get; } = new(TimeProvider.System);

    public IEnumerable<string> Warnings => Notices.Current.Select(warning => warning.ToText(Audience.CommandLine));

    public PageLink Link { get; private set; } = new();

    /// <summary>Always through the loopback interface, whatever it listens on.</summary>
    public Uri Address => new($"http://127.0.0.1:{Settings.Listen.Port}/");

    public string Key => Link.WithKey!.Split("key=")[1];

    public HttpClient Client { get; private set; } = new();

    /// <summary>The server answers, but the hunt behind it posts nothing new.</summary>
    public bool Frozen { get; set; }

    /// <summary>The folder that holds the data folder.</summary>
    public string Outside => _scratch.Path;

    public static async Task<ServedStation> StartAsync(
        Snapshot? showing = null, Func<StationSettings, StationSettings>? adjust = null)
    {
        var station = new ServedStation(adjust);
        if (showing is not null)
            station.Show(showing);
        await station.ServeAsync();
        return station;
    }

    public static async Task UntilAsync(Func<bool> condition)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        while (!condition())
            await Task.Delay(20, patience.Token);
    }

    public void Show(Snapshot snapshot)
    {
        _snapshot = snapshot;
        Beat();
    }

    public Task BeginAsync()
    {
        Link = new();
        Live = new(Settings);
        _server = new(Live, _board, _inbox, Notices, Link, TimeProvider.System);
        return _server.StartAsync(CancellationToken.None);
    }

    /// <summary>After a stop, on the same port.</summary>
    public async Task ServeAsync()
    {
        await BeginAsync();
        await UntilAsync(() => Link.Address is not null);
        Settings = Settings with { Listen = new(Settings.Listen.Address, new Uri(Link.Address!).Port) };
        Client.Dispose();
        var plain = new SocketsHttpHandler { AllowAutoRedirect = false, UseCookies = false, UseProxy = false };
        Client = new(plain) { BaseAddress = Address };
    }

    public async Task StopAsync()
    {
        await (_server?.StopAsync(CancellationToken.None) ?? Task.CompletedTask);
        _server?.Dispose();
        _server = null;
    }

    public async Task<(HttpStatusCode Status, string Text)> GetAsync(string path, params (string Name, string Value)[] headers)
    {
        using var response = await SendAsync(new(HttpMethod.Get, path), headers);
        return (response.StatusCode, await response.Content.ReadAsStringAsync());
    }

    public async Task<JsonNode> JsonAsync(string path) => JsonNode.Parse(await Client.GetStringAsync(path))!;

    public async Task<HttpStatusCode> CommandAsync(string body, params (string Name, string Value)[] headers)
    {
        using var response = await SendAsync(
            new(HttpMethod.Post, "api/commands") { Content = new StringContent(body, null, "application/json") }, headers);
        return response.StatusCode;
    }

    public Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, params (string Name, string Value)[] headers)
    {
        foreach (var (name, value) in headers)
            request.Headers.Add(name, value);
        return Client.SendAsync(request);
    }

    /// <summary>Null if none is waiting.</summary>
    public HuntCommand? TakeCommand() => _inbox.Reader.TryRead(out var input) ? ((HuntInput.Command)input).Value : null;

    public async Task<HuntCommand?> NextCommandAsync()
    {
        await UntilAsync(() => _inbox.Reader.TryPeek(out _));
        return TakeCommand();
    }

    public async ValueTask DisposeAsync()
    {
        await _heartbeat.DisposeAsync();
        await StopAsync();
        Client.Dispose();
        _scratch.Dispose();
    }

    private void Beat()
    {
        lock (_board)
        {
            if (!Frozen)
                _board.Post(_snapshot with { });
        }
    }
}
