namespace PiLocator.EndToEnd.Tests;

public sealed class DoctorTests : IDisposable
{
    private const string Fix = "$GPRMC,140000.00,A,4454.000,N,06839.000,W,100.0,90.0,100526,,,A*74\r\n";

    private readonly ScratchFolder _root = new();

    public void Dispose() => _root.Dispose();

    [Fact]
    public async Task With_nothing_attached_it_says_what_to_plug_in()
    {
        var outcome = await DoctorAsync("");

        Assert.Equal(1, outcome.Status);
        Assert.Matches(@"fault +gps +waiting for a GPS\n +To mend it, plug one in\.\n", outcome.Output);
        Assert.EndsWith("Not ready to hunt: mend each fault.\n", outcome.Output);
    }

    [Fact]
    public async Task It_takes_the_stations_settings_and_finds_the_rest()
    {
        // Two seconds in turn, since an epoch ends when the next begins.
        using var gps = new Pty(_root["dev/ttyUSB0"])
            .Repeat(n => n % 2 == 0 ? Fix : Fix.Replace("140000", "140011", StringComparison.Ordinal));
        using var counter = new Pty(_root["counter"]).Repeat(_ => "712.4\r\n");

        var outcome = await DoctorAsync($"radio = arduino:{counter.Path}@9600", "--json", "--wait", "200");

        outcome.Succeeded();
        var details = outcome.Json["checks"]!.AsArray()
            .ToDictionary(check => $"{check!["check"]}", check => $"{check!["detail"]}");
        Assert.Equal(["ports", "groups", "dvb-driver", "librtlsdr", "disk", "gps", "radio", "beacon"], details.Keys);
        Assert.Equal($"serial:{gps.Path}@4800 has a fix at 44.90000, -68.65000", details["gps"]);
        Assert.Equal($"arduino:{counter.Path}@9600 delivers beeps, the last at 712.4 Hz", details["radio"]);
        Assert.Equal("heard 3 beeps, the last at a pitch of 712 Hz", details["beacon"]);
        Assert.Equal("ok", $"{outcome.Json["status"]}");
    }

    [Fact]
    public async Task A_silent_device_is_a_fault_when_the_wait_is_over()
    {
        using var counter = new Pty(_root["counter"]);

        var outcome = await DoctorAsync("", "--radio", $"arduino:{counter.Path}", "--wait", "1", "--json");

        var radio = outcome.Json["checks"]!.AsArray()[^1]!;
        Assert.Equal((1, "fault", "check its cable and its power"), (outcome.Status, $"{radio["status"]}", $"{radio["remedy"]}"));
    }

    [Fact]
    public async Task Settings_from_the_page_that_cannot_be_read_are_a_warning()
    {
        Directory.CreateDirectory(_root["hunts"]);
        _root.Write("hunts/settings.json", "{");

        var outcome = await DoctorAsync("", "--wait", "1");

        Assert.Matches("warning +settings .*settings.json is damaged", outcome.Output);
    }

    [Fact]
    public async Task A_wrong_source_is_a_wrong_call()
    {
        var outcome = await DoctorAsync("", "--gps", "usb");

        Assert.Equal((2, ""), (outcome.Status, outcome.Output));
        Assert.Contains("'usb' is not a GPS source; use auto, serial:PATH[@BAUD]", outcome.Errors);
    }

    private Task<Outcome> DoctorAsync(string settings, params string[] flags) => Tool.RunAsync(
        "env",
        [
            $"TEST_PILOCATOR_ROOT={_root.Path}", Tool.PiLocator, "doctor",
            "--config", _root.Write("pilocator.ini", settings), "--data", _root["hunts"], .. flags,
        ]);
}
