using System.Diagnostics;
using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;
using PiLocator.Formats.Journal;
using PiLocator.Simulation;

namespace PiLocator.EndToEnd.Tests;

/// <summary>The station as a process: on serial ports, under signals, under systemd's protocol and in a terminal.</summary>
public sealed class RunTests : IDisposable
{
    private static readonly SimulatedHunt World = new(new Scene(), 1);

    private readonly ScratchFolder _folder = new();
    private readonly CancellationTokenSource _patience = new(TimeSpan.FromMinutes(3));
    private readonly List<Process> _started = [];
    private readonly Pty _gps, _counter;
    private readonly Task _sending;

    // The devices send in real time, since the station holds their times against its own clock.
    public RunTests()
    {
        _gps = new(_folder["gps"]);
        _counter = new(_folder["counter"]);
        _sending = Task.Run(async () =>
        {
            using var ticks = new PeriodicTimer(TimeSpan.FromSeconds(0.25));
            for (var began = Stopwatch.StartNew(); await ticks.WaitForNextTickAsync(_patience.Token);)
            {
                var epoch = World.GpsEpochs[(int)began.Elapsed.TotalSeconds];
                _gps.Send((epoch with { Fix = epoch.Fix with { Time = World.Scene.Start + began.Elapsed } }).ToNmea());
                _counter.Send("712.4\r\n");
            }
        });
    }

    private string[] Run =>
    [
        "run", "--gps", $"serial:{_gps.Path}@4800", "--radio", $"arduino:{_counter.Path}@9600",
        "--data", _folder["hunts"], "--listen", "127.0.0.1:0", "--display", "none",
    ];

    public void Dispose()
    {
        _patience.Cancel();
        Task.WaitAny(_sending);
        foreach (var process in _started)
        {
            process.Kill();
            process.WaitForExit();
            process.Dispose();
        }

        _gps.Dispose();
        _counter.Dispose();
        _patience.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task It_goes_on_with_its_hunt_after_a_kill_and_ends_cleanly_on_SIGTERM()
    {
        var first = Start([.. Run, "--frequency", "433,2"], "LC_ALL=de_DE.UTF-8");
        var address = (await LineAsync(first.StandardOutput, "The page is at ")).Split(' ')[^1];
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        var heard = 0;
        await UntilAsync(async () =>
            (heard = (int)JsonNode.Parse(await client.GetStringAsync($"{address}api/state"))!["pings_received"]!) >= 12);
        first.Kill();
        await first.WaitForExitAsync(_patience.Token);

        // Two seconds are eight pings.
        var hunt = Assert.Single(Directory.GetDirectories(_folder["hunts"]));
        Assert.InRange(JournalReader.Open(hunt).Pings.Count(), heard - 8, int.MaxValue);
        Assert.All(JournalReader.Open(hunt).Pings, entry => Assert.Equal(712.4, entry.Ping.FrequencyHz));

        foreach (var port in new[] { _gps, _counter })
        {
            port.Unplug();
            port.Plug();
        }

        var second = Start(Run);
        await LineAsync(second.StandardOutput, $"Hunt {Path.GetFileName(hunt)} goes on");
        Assert.Equal(0, await TerminateAsync(second));
        Assert.Single(Directory.GetDirectories(_folder["hunts"]));
    }

    [Fact]
    public async Task Each_name_that_it_makes_or_removes_is_synced_with_its_folder()
    {
        var data = _folder["hunts"];
        Directory.CreateDirectory(Path.Combine(data, "2020-01-01T000000Z"));
        var map = _folder["map.mbtiles"];
        string[] corner = ["-outsize", "256", "256", "-a_srs", "EPSG:4326", "-a_ullr", "0", "1", "1", "0"];
        (await Tool.RunAsync("gdal_create", [.. corner, "-burn", "9", _folder["map.tif"]])).Succeeded();
        (await Tool.RunAsync("gdal_translate", "-of", "MBTILES", _folder["map.tif"], map)).Succeeded();

        var station = await StartTracedAsync("-zy", "--trace=/^(openat|fsync|(mkdir|rename|unlink|rmdir).*)$");
        var address = (await LineAsync(station.StandardOutput, "The page is at ")).Split(' ')[^1];
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(address) };
        await SendAsync(HttpMethod.Patch, "settings", new StringContent("""{"gain": "25"}"""));
        await SendAsync(HttpMethod.Put, "map", new ByteArrayContent(File.ReadAllBytes(map)));
        await SendAsync(HttpMethod.Delete, "map");
        await SendAsync(HttpMethod.Delete, "hunts/2020-01-01T000000Z");
        await UntilAsync(() => Task.FromResult(Directory.GetFiles(data, "taken-up.csv", SearchOption.AllDirectories) is [_]));
        Assert.Equal(0, await TerminateAsync(station));

        var synced = new List<string>();
        foreach (var thread in Directory.GetFiles(_folder.Path, "calls.*").Select(File.ReadAllLines))
        {
            var unsynced = new List<string>();
            foreach (var call in thread.Where(call => call.Contains(data)))
            {
                if (call.StartsWith("fsync", StringComparison.Ordinal))
                {
                    var inFolder = unsynced.FindAll(path => call.Contains($"<{Path.GetDirectoryName(path)}>"));
                    synced.AddRange(inFolder.Select(path => Path.GetFileName(path)));
                    unsynced.RemoveAll(inFolder.Contains);
                }
                else if ((call.Contains("O_CREAT") || !call.StartsWith("openat", StringComparison.Ordinal))
                    && call.Split('"')[^2] is var path && Path.GetExtension(path) is not (".lock" or ".trial" or ".part"))
                {
                    unsynced.Add(path);
                }
            }

            Assert.Empty(unsynced);
        }

        Assert.Empty(((string[])["settings.json", "map.tiles", "2020-01-01T000000Z", "hunt.csv", "pings.csv"]).Except(synced));

        async Task SendAsync(HttpMethod method, string route, HttpContent? content = null)
        {
            using var response = await client.SendAsync(new(method, $"api/{route}") { Content = content }, _patience.Token);
            response.EnsureSuccessStatusCode();
        }
    }

    [Fact]
    public async Task A_card_that_takes_every_write_and_fails_at_the_sync_is_reported()
    {
        var station = await StartTracedAsync("--trace=fsync", "--inject=fsync:error=EIO");

        Assert.Contains("Input/output error", await LineAsync(station.StandardError, "is not being saved"));
    }

    [Fact]
    public async Task A_file_system_that_offers_no_sync_keeps_the_hunt()
    {
        var data = Directory.CreateDirectory(_folder["hunts"]).FullName;
        await StartTracedAsync("--trace=fsync", "--inject=fsync:error=EINVAL");

        await UntilAsync(() => Task.FromResult(
            Directory.GetFiles(data, "pings.csv", SearchOption.AllDirectories).SelectMany(File.ReadLines).Count() > 8));
    }

    [Fact]
    public async Task With_nothing_attached_it_says_what_it_waits_for_and_is_ready_and_alive_for_systemd()
    {
        using var systemd = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
        systemd.Bind(new UnixDomainSocketEndPoint(_folder["notify"]));
        var station = Start(["run", "--listen", "127.0.0.1:0", "--display", "none"], $"NOTIFY_SOCKET={_folder["notify"]}",
            $"STATE_DIRECTORY={_folder.Path}");

        var told = "";
        var message = new byte[1000];
        while (!told.Contains("READY=1") || !told.Contains("WATCHDOG=1"))
            told += Encoding.UTF8.GetString(message, 0, await systemd.ReceiveAsync(message, _patience.Token));
        await LineAsync(station.StandardError, "No GPS: waiting for a GPS");

        Assert.Equal(0, await TerminateAsync(station));
        Assert.DoesNotContain("No GPS", await station.StandardError.ReadToEndAsync(_patience.Token));
        Assert.Empty(Directory.GetDirectories(_folder["hunts"]));
    }

    [Fact]
    public async Task In_a_terminal_keys_mark_pause_and_quit()
    {
        Task<Outcome> TmuxAsync(params string[] arguments) =>
            Tool.RunAsync("tmux", ["-u", "-f", "/dev/null", "-S", _folder["tmux"], .. arguments]);
        Task ShownAsync(string text) =>
            UntilAsync(async () => (await TmuxAsync("capture-pane", "-p")).Succeeded().Contains(text));

        string[] shell = ["sh", "-c", "\"$@\"; echo status $?; read -r _", "sh"];
        (await TmuxAsync(["new-session", "-d", "-x", "80", "-y", "24", .. shell, Tool.PiLocator, .. Run])).Succeeded();
        try
        {
            await ShownAsync("712.4 Hz");
            await ShownAsync("UTC");
            foreach (var (key, shown) in new[] { ("m", "average of 1"), ("p", "PAUSED"), ("k", "--listen"), ("q", "status 0") })
            {
                await TmuxAsync("send-keys", key);
                await ShownAsync(shown);
            }

            Assert.Equal("status 0", (await TmuxAsync("capture-pane", "-p")).Succeeded().Trim());
        }
        finally
        {
            await TmuxAsync("kill-session");
        }
    }

    [Fact]
    public async Task A_bad_setting_is_one_line_and_status_2()
    {
        var outcome = await Tool.RunAsync(
            Tool.PiLocator, [.. Run, "--config", _folder.Write("a.ini", "gain = 20\nfrequncy = 433\n")]);

        Assert.Equal(new(2, "",
            $"pilocator: {_folder["a.ini"]}, line 2: frequncy: there is no such setting; did you mean frequency?\n"), outcome);
    }

    /// <param name="before">Variables, and then perhaps a program that runs it.</param>
    private Process Start(string[] arguments, params string[] before)
    {
        _started.Add(Tool.Start("env", [$"TEST_PILOCATOR_ROOT={_folder.Path}", .. before, Tool.PiLocator, .. arguments]));
        return _started[^1];
    }

    /// <summary>With -D the process that is started is the station, and with -ff each thread has a file of its calls.</summary>
    private async Task<Process> StartTracedAsync(params string[] options)
    {
        // Where ptrace is not allowed, -D would run the station all the same, untraced.
        (await Tool.RunAsync("strace", "--trace=none", "true")).Succeeded();
        return Start(Run, ["strace", "-D", "-ff", "--seccomp-bpf", "-q", "-o", _folder["calls"], .. options]);
    }

    private async Task<int> TerminateAsync(Process station)
    {
        (await Tool.RunAsync("sh", "-c", $"kill -TERM {station.Id}")).Succeeded();
        await station.WaitForExitAsync(_patience.Token);
        return station.ExitCode;
    }

    private async Task<string> LineAsync(StreamReader lines, string holding)
    {
        while (await lines.ReadLineAsync(_patience.Token) is { } line)
        {
            if (line.Contains(holding))
                return line;
        }

        throw new InvalidOperationException($"The station ended without saying '{holding}'.");
    }

    private async Task UntilAsync(Func<Task<bool>> condition)
    {
        while (!await condition())
            await Task.Delay(100, _patience.Token);
    }
}
