using System.Globalization;
using System.Text.Json.Nodes;

namespace PiLocator.EndToEnd.Tests;

public class PlanTests
{
    private const string Caution = "knows nothing of terrain, obstacles or airspace";

    [Fact]
    public async Task Every_file_holds_the_same_waypoints()
    {
        using var folder = new ScratchFolder();
        string[] names = ["a.plan", "a.waypoints", "a.gpx", "a.kml", "a.png"];
        var exports = names.SelectMany(name => new[] { "--export", folder[name] });

        var outcome = await Plan(["--near", "-33.9,179.999,400", "--height", "80", "--speed", "9", "--json", .. exports]);

        outcome.Succeeded();
        var route = outcome.Json["flights"]!.AsArray().Single()!["waypoints"]!.AsArray()
            .Select(point => ((double)point!["latitude"]!, (double)point["longitude"]!)).ToArray();
        Assert.All(route, point => Assert.InRange(Math.Abs(point.Item2), 179.99, 180));

        // Take off, set the speed, fly at 80 m above home, return.
        double[][] mission =
        [
            [3, 22, 0, 0, route[0].Item1, route[0].Item2, 80],
            [2, 178, 1, 9, 0, 0, 0],
            .. route.Select(point => new[] { 3, 16, 0, 0, point.Item1, point.Item2, 80 }),
            [2, 20, 0, 0, 0, 0, 0],
        ];
        var items = JsonNode.Parse(File.ReadAllText(folder["a.plan"]))!["mission"]!["items"]!.AsArray();
        Assert.All(items, item => Assert.Equal(("SimpleItem", 7), ((string?)item!["type"], item["params"]!.AsArray().Count)));
        Assert.Equal(mission, items.Select(item => new[] { item!["frame"], item["command"] }
            .Concat(new[] { 0, 1, 4, 5, 6 }.Select(i => item["params"]![i])).Select(number => (double)number!).ToArray()));

        var lines = File.ReadAllLines(folder["a.waypoints"]);
        var rows = lines.Skip(1).Select(line => Array.ConvertAll(line.Split('\t'), Number)).ToArray();
        Assert.Equal("QGC WPL 110", lines[0]);
        Assert.Equal([0, 1, 0, 16, 0, 0, 0, 0, route[0].Item1, route[0].Item2, 0, 1], rows[0]);
        Assert.Equal(mission, rows.Skip(1).Select(row => new[] { row[2], row[3], row[4], row[5], row[8], row[9], row[10] }));

        foreach (var (name, layer) in new[] { ("a.gpx", "routes"), ("a.kml", "PiLocator search") })
        {
            var read = await Tool.RunAsync("ogr2ogr", "-f", "GeoJSON", "/vsistdout/", folder[name], layer);
            read.Succeeded();
            var points = read.Json["features"]!.AsArray().Single()!["geometry"]!["coordinates"]!.AsArray();
            Assert.Equal(route, points.Select(point => ((double)point![1]!, (double)point[0]!)));
        }
        Assert.Contains("Set your planner to heights above take-off", File.ReadAllText(folder["a.kml"]));
        Assert.All(["a.plan", "a.gpx", "a.kml"], name => Assert.Contains(Caution, File.ReadAllText(folder[name])));
        Assert.InRange(new FileInfo(folder["a.png"]).Length, 20_000, 2_000_000);
    }

    [Fact]
    public async Task A_large_area_gets_a_file_for_each_flight_and_a_high_flight_a_warning()
    {
        using var folder = new ScratchFolder();

        var outcome = await Plan("--near", "44.9,-68.6,2000", "--height", "150", "--export", folder["a.plan"]);

        Assert.Contains(Caution, outcome.Succeeded());
        Assert.Contains("too large for one flight", outcome.Errors);
        Assert.Contains("above 120 m", outcome.Errors);
        Assert.StartsWith($"{Directory.GetFiles(folder.Path).Length} flights", outcome.Output);
        Assert.True(File.Exists(folder["a-2.plan"]));
    }

    [Fact]
    public async Task A_flight_left_by_an_earlier_plan_is_named_and_kept()
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder["a-3.plan"], "earlier");

        var outcome = await Plan("--near", "44.9,-68.6,200", "--export", folder["a.plan"]);

        Assert.StartsWith("One flight", outcome.Succeeded());
        Assert.Contains("a-3.plan was there before", outcome.Errors);
        Assert.DoesNotContain("a-2.plan", outcome.Errors);
        Assert.Equal("earlier", File.ReadAllText(folder["a-3.plan"]));
    }

    [Theory]
    [InlineData("300", true)]
    [InlineData("120", false)]
    public async Task An_airplane_may_be_a_drone_and_is_told_of_the_ceiling(string heightM, bool isTold)
    {
        var outcome = await Plan("--near", "44.9,-68.6,1500", "--vehicle", "airplane", "--height", heightM);

        Assert.Equal(isTold, outcome.Succeeded().Contains("permission to fly above 120 m"));
    }

    [Theory]
    [InlineData("40", true)]
    [InlineData("15", false)]
    public async Task A_speed_that_few_drones_fly_gets_a_warning(string speedMps, bool isWarned)
    {
        var outcome = await Plan("--near", "44.9,-68.6,300", "--speed", speedMps);

        Assert.Equal((0, isWarned), (outcome.Status, outcome.Errors.Contains("over 20 m/s")));
    }

    [Fact]
    public async Task A_hunt_with_no_place_has_no_next_flight()
    {
        var outcome = await Plan(Repository.PathOf("tests/PiLocator.Formats.Tests/Journal/Fixtures/version-1"));

        Assert.Equal((1, ""), (outcome.Status, outcome.Output));
    }

    [Theory]
    [InlineData("--vehicle drone", "give --near")]
    [InlineData("--near 44.9,-68.6", "radius")]
    [InlineData("--near 44.9,-68.6,0.4", "radius must be between")]
    [InlineData("--near 44.9,-68.6,1e9", "radius must be between")]
    [InlineData("--near 44.9,-68.6,50000", "choose a smaller one")]
    [InlineData("--near 44.9,-68.6,400 --height -5", "--height: -5 is not between")]
    [InlineData("--near 44.9,-68.6,400 --height 4000", "a lower height")]
    [InlineData("--near 44.9,-68.6,400 --range 90", "not heard from 100 m up")]
    [InlineData("--near 44.9,-68.6,400 --takeoff -44.9,111.4", "too far")]
    [InlineData("--near 44.9,-68.6,400 --vehicle car", "not one of drone, airplane")]
    [InlineData("--near 44.9,-68.6,400 --export a.html", "must end in one of .plan")]
    public async Task What_makes_no_sense_gets_one_line_and_status_2(string call, string cause)
    {
        var outcome = await Plan(call.Split(' '));

        Assert.Equal((2, ""), (outcome.Status, outcome.Output));
        Assert.Contains(cause, Assert.Single(outcome.Errors.TrimEnd().Split('\n')));
    }

    private static Task<Outcome> Plan(params string[] arguments) => Tool.RunAsync(Tool.PiLocator, ["plan", .. arguments]);

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
