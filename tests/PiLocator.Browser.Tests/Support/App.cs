using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.FileProviders;

namespace PiLocator.Browser.Tests;

/// <summary>The phone app as deploy/build-app makes it. PHONE_APP names a folder that holds one already.</summary>
public sealed class App : IAsyncLifetime
{
    private readonly ScratchFolder _scratch = new();

    public string Folder => Environment.GetEnvironmentVariable("PHONE_APP") ?? _scratch["the app"];

    public async ValueTask InitializeAsync()
    {
        if (!Directory.Exists(Folder))
            (await Tool.RunAsync(Repository.PathOf("deploy/build-app"), Folder)).Succeeded();
    }

    public ValueTask DisposeAsync()
    {
        _scratch.Dispose();
        return default;
    }

    /// <summary>On a plain file server, under a sub-path.</summary>
    internal async Task<(WebApplication Host, Uri Address)> ServeAsync(string? folder = null)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        var host = builder.Build();
        var files =
            new FileServerOptions { FileProvider = new PhysicalFileProvider(folder ?? Folder), RequestPath = "/some/where" };

        // So that what works offline is the app's doing, and not the browser's cache.
        files.StaticFileOptions.OnPrepareResponse = file => file.Context.Response.Headers.CacheControl = "no-store";
        host.UseFileServer(files);
        await host.StartAsync();
        return (host, new($"{host.Urls.First()}/some/where/"));
    }
}

/// <summary>The tests of the app share one build of it.</summary>
[CollectionDefinition(nameof(App))]
public sealed class SharedApp : ICollectionFixture<App>;
