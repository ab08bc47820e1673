using System.Text.Json.Nodes;
using System.Xml.Linq;
using PiLocator.Core.Geodesy;

namespace PiLocator.EndToEnd.Tests;

public sealed class CollarsTests : IDisposable
{
    private const string Odd = "=<b>Doe</b>";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_recording_gives_one_table_in_every_format_and_so_do_its_pings_and_its_mirror()
    {
        var truth = (await RunAsync("simulate", "--collars", "5", "--duration", "150", "--out", _folder.Path, "--json")).Json;
        var iq = _folder[(string)truth["recording"]!];
        var list = _folder["collars.csv"];
        var loud = truth["beacons"]!.AsArray().First(collar => !(bool)collar!["silent"]!)!;
        File.WriteAllText(list, File.ReadAllText(list).Replace((string)loud["name"]!, Odd) + "Elk,164.500,\n");
        loud["name"] = Odd;
        string[] locate = ["locate", "--gps", _folder["gps.nmea"], "--beacons", list, "--json"];
        string[] files = [.. "csv gpx kml geojson html png".Split(' ').Select(extension => _folder[$"all.{extension}"])];

        var direct = await RunAsync([.. locate, "--iq", iq, .. files.Select(file => $"--export={file}")]);
        File.WriteAllText(_folder["log.csv"], (await RunAsync("pings", "--iq", iq, "--beacons", list)).Output);
        var logged = await RunAsync([.. locate, "--pings", _folder["log.csv"]]);
        var unlisted = await Tool.RunAsync(Tool.PiLocator, [.. locate[..3], "--pings", _folder["log.csv"]]);
        SwapIAndQ(iq);
        var mirrored = await RunAsync([.. locate, "--iq", iq]);

        Assert.All([direct, logged, mirrored], outcome => AssertTrue(outcome.Json, truth["beacons"]!.AsArray()));
        Assert.Contains("outside the band, and are not listened for: Elk", direct.Errors);
        Assert.Contains("I and Q swapped", mirrored.Errors);
        Assert.Contains("give their list with --beacons", unlisted.Errors);
        var rows = File.ReadAllLines(_folder["all.csv"]);
        Assert.Equal(1 + 7, rows.Length);
        Assert.Contains(rows, row => row.StartsWith($"'{Odd},150", StringComparison.Ordinal));
        Assert.All(files[1..3], file => Assert.Contains(XDocument.Load(file).Descendants(), element => element.Value == Odd));
        var features = JsonNode.Parse(File.ReadAllText(_folder["all.geojson"]))!["features"]!.AsArray();
        Assert.Equal(5, features.Count(feature => (string?)feature!["properties"]!["kind"] == "fix"));
        Assert.Contains("=&lt;b&gt;Doe", File.ReadAllText(_folder["all.html"]));
        Assert.DoesNotContain(Odd, File.ReadAllText(_folder["all.html"]));
    }

    [Fact]
    public async Task The_demo_places_them_all_and_its_one_journal_does_so_again()
    {
        var demo = await RunAsync(
            "demo", "--collars", "5", "--speed", "1000", "--display", "none", "--listen", "127.0.0.1:0", "--data", _folder.Path,
                "--json");
        var again = await RunAsync("locate", Assert.Single(Directory.GetDirectories(_folder.Path)), "--json");

        var truth = demo.Json["beacons"]!.AsArray().Select(row => row!["truth"]).ToArray();
        Assert.All([demo, again], outcome => AssertTrue(outcome.Json, truth));
        Assert.Matches(@"\d of 5 done", demo.Errors);
    }

    [Fact]
    public async Task Without_a_list_the_nearest_is_followed_and_the_answer_says_where_it_was_heard()
    {
        var truth = (await RunAsync("simulate", "--collars", "4", "--duration", "120", "--out", _folder.Path, "--json")).Json;
        var labelMHz = File.ReadAllLines(_folder["collars.csv"])[3].Split(',')[1];

        var answer = (await RunAsync(
            "locate", "--gps", _folder["gps.nmea"], "--iq", _folder[(string)truth["recording"]!], "--frequency", labelMHz,
                "--json")).Json;

        AssertAt(truth["beacons"]![2]!, answer);
        Assert.InRange(Math.Abs((double)answer["heard_hz"]! - (double)answer["frequency_hz"]!), 1, 4300);
    }

    private static async Task<Outcome> RunAsync(params string[] arguments)
    {
        var outcome = await Tool.RunAsync(Tool.PiLocator, arguments);
        outcome.Succeeded();
        return outcome;
    }

    private static void AssertTrue(JsonNode table, IEnumerable<JsonNode?> truth)
    {
        foreach (var collar in truth.OfType<JsonNode>())
        {
            var row = table["beacons"]!.AsArray().Single(each => (string?)each!["name"] == (string?)collar["name"])!;
            Assert.Equal((bool)collar["changes_rate"]!, (bool)row["rate_changed"]!);
            if ((bool)collar["silent"]!)
                Assert.Equal("not_heard", (string?)row["answer"]!["reason_code"]);
            else
                AssertAt(collar, row["answer"]!);
        }
    }

    private static void AssertAt(JsonNode collar, JsonNode answer)
    {
        var fix = Assert.Single(answer["candidates"]!.AsArray())!;
        Assert.InRange(Place(fix).DistanceM(Place(collar)), 0, 1.5 * (double)fix["ellipse95"]!["semi_major_m"]!);
    }

    private static GeoPoint Place(JsonNode place) => new((double)place["latitude"]!, (double)place["longitude"]!);

    private static void SwapIAndQ(string path)
    {
        var bytes = File.ReadAllBytes(path);
        for (var i = 0; i < bytes.Length; i += 2)
            bytes.AsSpan(i, 2).Reverse();
        File.WriteAllBytes(path, bytes);
    }
}
