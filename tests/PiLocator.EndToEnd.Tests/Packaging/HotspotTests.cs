using System.Text.RegularExpressions;

namespace PiLocator.EndToEnd.Tests.Packaging;

/// <summary>With a stand-in for nmcli, since the real one would take this machine off its network.</summary>
public sealed class HotspotTests
{
    private const string Profile = "pilocator-hotspot.nmconnection";

    [Fact]
    public async Task Each_station_gets_its_own_password_which_only_root_reads_and_no_command_line_shows()
    {
        using ScratchFolder one = new(), other = new();
        Directory.CreateDirectory(one["hunts"]);
        one.Write("hunts/page.key", "0123456789abcdef\n");

        var (said, otherSaid) = ((await RunAsync(one, "on")).Succeeded(), (await RunAsync(other, "on")).Succeeded());

        Assert.NotEqual(PasswordIn(otherSaid), PasswordIn(said));
        Assert.Contains($"psk={PasswordIn(said)}", File.ReadAllLines(one[Profile]));
        Assert.Equal("600\n", (await Tool.RunAsync("stat", "-c", "%a", one[Profile])).Output);
        Assert.Contains("connection up id pilocator-hotspot", File.ReadAllLines(one["calls"]));
        Assert.DoesNotContain(PasswordIn(said), File.ReadAllText(one["calls"]));
        Assert.Contains("http://10.42.0.1:4332/?key=0123456789abcdef\n", said);
    }

    [Fact]
    public async Task The_password_lasts_until_a_new_one_is_asked_for()
    {
        using var station = new ScratchFolder();
        var first = PasswordIn((await RunAsync(station, "on")).Succeeded());

        (await RunAsync(station, "off", nmcli: "echo 802-11-wireless:Home")).Succeeded();
        Assert.Contains("autoconnect=false", File.ReadAllLines(station[Profile]));
        Assert.Equal(first, PasswordIn((await RunAsync(station, "on")).Succeeded()));
        Assert.NotEqual(first, PasswordIn((await RunAsync(station, "new-password")).Succeeded()));
        Assert.Contains("autoconnect=true", File.ReadAllLines(station[Profile]));
    }

    [Fact]
    public async Task A_hotspot_that_does_not_start_says_why_and_will_not_take_the_next_boot_off_the_network()
    {
        using var station = new ScratchFolder();

        var outcome = await RunAsync(station, "on", nmcli: "[ \"$2\" != up ]");

        Assert.Equal(1, outcome.Status);
        Assert.Contains("Wi-Fi country", outcome.Errors);
        Assert.Contains("autoconnect=false", File.ReadAllLines(station[Profile]));
    }

    [Theory]
    [InlineData("off", "ethernet:unavailable", "true")]
    [InlineData("off", "ethernet:connected", "false")]
    [InlineData("off --anyway", "ethernet:unavailable", "false")]
    public async Task The_hotspot_stays_on_where_nothing_else_would_reach_the_Pi(string verb, string cable, string isOn)
    {
        using var station = new ScratchFolder();
        (await RunAsync(station, "on")).Succeeded();

        var outcome = await RunAsync(station, verb, nmcli: $"echo 802-11-wireless:pilocator-hotspot; echo {cable}");

        Assert.Contains($"autoconnect={isOn}", File.ReadAllLines(station[Profile]));
        Assert.Equal(isOn == "true", outcome.Errors.Contains("knows no other Wi-Fi", StringComparison.Ordinal));
    }

    private static string PasswordIn(string said) =>
        Assert.Single(Regex.Matches(said, "Password: ([a-z2-9]{14})\n")).Groups[1].Value;

    /// <summary>Bash takes a function from its environment before any program of that name.</summary>
    private static Task<Outcome> RunAsync(ScratchFolder station, string verb, string nmcli = "true") => Tool.RunAsync(
        "env",
        [
            $"BASH_FUNC_nmcli%%=() {{ echo \"$*\" >>\"$NM_CONNECTIONS/calls\"; {nmcli}; }}",
            $"NM_CONNECTIONS={station.Path}",
            $"STATE_DIRECTORY={station.Path}",
            Repository.PathOf("deploy/hotspot"),
            .. verb.Split(' '),
        ]);
}
