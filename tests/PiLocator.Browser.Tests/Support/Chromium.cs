using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace PiLocator.Browser.Tests;

/// <summary>
/// Debian's Chromium, as a phone. When it closes it fails the test if a script threw, or anything was asked of another host.
/// </summary>
public sealed class Chromium : IAsyncLifetime
{
    /// <summary>Leads to this machine, but unlike localhost it is no secure context: a station on its own Wi-Fi.</summary>
    public const string PlainHost = "station.test";

    private const float PatienceMs = 120_000;

    private readonly ConcurrentQueue<string> _faults = new();
    private IPlaywright _driver = null!;

    /// <summary>A WAV file that the microphone plays, from its start each time that it is opened.</summary>
    public string? Microphone { get; init; }

    public IBrowser Browser { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        Assertions.SetDefaultExpectTimeout(PatienceMs);
        _driver = await Playwright.CreateAsync();
        Browser = await _driver.Chromium.LaunchAsync(new()
        {
            ExecutablePath = "/usr/bin/chromium",
            Args =
            [
                "--disable-gpu", "--no-proxy-server",
                $"--host-resolver-rules=MAP {PlainHost} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--use-fake-device-for-media-stream",
                .. Microphone is null ? [] : new[] { $"--use-file-for-fake-audio-capture={Microphone}%noloop" },
            ],
        });
    }

    /// <param name="script">Runs ahead of the page's own.</param>
    public async Task<IPage> OpenAsync(Uri address, string? script = null, params string[] permissions)
    {
        var context = await Browser.NewContextAsync(new()
        {
            ViewportSize = new() { Width = 360, Height = 700 },
            IsMobile = true,
            HasTouch = true,
            Locale = "de-DE",
            Permissions = permissions,
        });
        context.SetDefaultTimeout(PatienceMs);
        context.WebError += (_, error) => _faults.Enqueue(error.Error);
        context.Request += (_, request) =>
        {
            if (request.Url.StartsWith("http", StringComparison.Ordinal) && new Uri(request.Url).Authority != address.Authority)
                _faults.Enqueue($"Asked of another host: {request.Url}");
        };
        if (script is not null)
            await context.AddInitScriptAsync(script);
        var page = await context.NewPageAsync();
        page.Dialog += async (_, dialog) => await dialog.AcceptAsync();
        page.Console += (_, message) =>
        {
            if (message.Text.Contains("Content Security Policy"))
                _faults.Enqueue(message.Text);
        };
        await page.GotoAsync(address.ToString());
        return page;
    }

    /// <summary>Closes all pages, and checks them.</summary>
    public async Task ResetAsync()
    {
        foreach (var context in Browser.Contexts.ToArray())
            await context.CloseAsync();
        var faults = _faults.ToArray();
        _faults.Clear();
        Assert.True(faults.Length == 0, string.Join('\n', faults));
    }

    public async ValueTask DisposeAsync()
    {
        using var driver = _driver;
        await using var browser = Browser;
        await ResetAsync();
    }
}
