using System.Text.Json.Nodes;
using PiLocator.Core.Geodesy;

namespace PiLocator.EndToEnd.Tests;

public class SimulateTests
{
    [Theory]
    [InlineData("--vehicle airplane")]
    [InlineData("--vehicle drone --recording iq --frequency 868.3")]
    public async Task The_commands_that_it_suggests_find_its_beacon(string flags)
    {
        using var scratch = new ScratchFolder();
        var folder = scratch["Ann's $hunt"];
        var said = (await Tool.RunAsync(Tool.PiLocator, ["simulate", "--out", folder, "--duration", "180", .. flags.Split(' ')])).Succeeded();
        var beacon = PlaceOf(JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "truth.json")))!);

        var suggested = said.Split('\n').Where(line => line.StartsWith("  pilocator locate", StringComparison.Ordinal)).ToArray();
        Assert.Equal(2, suggested.Length);
        foreach (var command in suggested)
        {
            var outcome = await Tool.RunAsync("sh", "-c", $"PATH=\"${{0%/*}}:$PATH\"; {command} --json", Tool.PiLocator);
            outcome.Succeeded();
            Assert.Equal("fix", (string?)outcome.Json["status"]);
            Assert.InRange(beacon.DistanceM(PlaceOf(outcome.Json["candidates"]![0]!)), 0, 25);
        }
    }

    [Fact]
    public async Task It_writes_over_its_own_files_but_never_a_real_log()
    {
        using var scratch = new ScratchFolder();
        string[] call = ["simulate", "--duration", "10", "--out", scratch.Path];
        (await Tool.RunAsync(Tool.PiLocator, call)).Succeeded();
        (await Tool.RunAsync(Tool.PiLocator, call)).Succeeded();

        File.Delete(scratch["truth.json"]);
        scratch.Write("gps.nmea", "mine");
        var refused = await Tool.RunAsync(Tool.PiLocator, call);
        Assert.Equal((2, "mine"), (refused.Status, File.ReadAllText(scratch["gps.nmea"])));
        Assert.Contains("gps.nmea is there already", refused.Errors);
    }

    [Fact]
    public async Task The_pings_of_another_hunt_get_advice_that_fits_a_ping_log()
    {
        using var scratch = new ScratchFolder();
        (await Tool.RunAsync(Tool.PiLocator, "simulate", "--out", scratch["one"], "--seed", "2", "--duration", "120")).Succeeded();
        (await Tool.RunAsync(Tool.PiLocator, "simulate", "--out", scratch["other"])).Succeeded();

        var outcome =
            await Tool.RunAsync(Tool.PiLocator, "locate", "--gps", scratch["one/gps.nmea"], "--pings", scratch["other/pings.csv"]);

        Assert.Equal(1, outcome.Status);
        Assert.Contains("Check that the beeps are of this hunt", outcome.Output);
        Assert.DoesNotContain("--start", outcome.Output);
    }

    private static GeoPoint PlaceOf(JsonNode json) => new((double)json["latitude"]!, (double)json["longitude"]!, 0);
}
