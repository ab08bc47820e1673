namespace PiLocator.EndToEnd.Tests;

public class ExportTests
{
    [Fact]
    public async Task Locate_writes_each_file_asked_for_and_its_GPX_serves_as_a_GPS_log_that_is_never_overwritten()
    {
        using var folder = new ScratchFolder();
        (await Tool.RunAsync(Tool.PiLocator, "simulate", "--out", folder.Path, "--duration", "120")).Succeeded();
        string[] names = ["a.gpx", "a.kml", "a.geojson", "a.png", "a.html"];
        string[] locate = ["locate", "--json", "--pings", folder["pings.csv"]];
        var exports = names.SelectMany(name => new[] { "--export", folder[name] });

        var first = await Tool.RunAsync(Tool.PiLocator, [.. locate, "--gps", folder["gps.nmea"], .. exports]);

        first.Succeeded();
        Assert.All(names, name => Assert.InRange(new FileInfo(folder[name]).Length, 2000, 2_000_000));
        var gpx = File.ReadAllText(folder["a.gpx"]);
        Assert.Contains($"<wpt lat=\"{(double)first.Json["candidates"]![0]!["latitude"]!:F7}"[..^3], gpx);

        var refused =
            await Tool.RunAsync(Tool.PiLocator, [.. locate, "--gps", folder["a.gpx"], "--export", $"{folder.Path}/./a.gpx"]);
        Assert.Equal((2, gpx), (refused.Status, File.ReadAllText(folder["a.gpx"])));
        Assert.Contains("is also an input", refused.Errors);

        var again = await Tool.RunAsync(Tool.PiLocator, [.. locate, "--gps", folder["a.gpx"]]);
        Assert.Equal("fix", (string?)again.Json["status"]);
    }

    [Theory]
    [InlineData("hunt.kmz", "must end in one of .gpx")]
    [InlineData("no/such/folder/hunt.gpx", "does not exist")]
    public async Task A_wrong_name_is_refused_before_any_log_is_read(string name, string cause)
    {
        var outcome =
            await Tool.RunAsync(Tool.PiLocator, "locate", "--gps", "missing.nmea", "--pings", "missing.csv", "--export", name);

        Assert.Equal(2, outcome.Status);
        Assert.Contains(cause, Assert.Single(outcome.Errors.TrimEnd().Split('\n')));
    }
}
