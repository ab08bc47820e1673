using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;
using PiLocator.Core;
using PiLocator.Core.Geodesy;
using PiLocator.Core.Hunts;
using PiLocator.Core.Location;
using PiLocator.Formats.State;
using static System.Net.HttpStatusCode;

namespace PiLocator.Station.Tests.Web;

public class StateTests
{
    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    private static JsonNode Search => field ??= Parse(Flight.Search.Snapshot);

    [Fact]
    public async Task Before_any_device_has_spoken_the_state_says_so()
    {
        await using var station = await ServedStation.StartAsync();

        var state = await station.JsonAsync("api/state");

        Assert.Equal(("none", 0), ((string)state["answer"]!["status"]!, (int)state["pings_received"]!));
        Assert.Equal("missing", (string)state["gps"]!["state"]!);
        Assert.Null(state["vehicle"]);
    }

    [Fact]
    public async Task The_state_holds_the_answer_and_counts_every_ping()
    {
        await using var station = await ServedStation.StartAsync(Flight.Search.Snapshot);

        var state = await station.JsonAsync("api/state");

        var place = state["answer"]!["candidates"]![0]!;
        Assert.InRange(Flight.Search.Truth.Beacon.DistanceM(new((double)place["latitude"]!, (double)place["longitude"]!)), 0, 25);
        Assert.Equal(Flight.Search.Truth.Observe().Pings.Count, (int)state["pings_received"]!);
        Assert.Equal((int)state["answer"]!["pings_rejected"]!, state["pings"]!["rejected"]!.AsArray().Count);
    }

    [Fact]
    public void Every_field_is_in_the_manual()
    {
        var state = Parse(WithEverything());
        state["answer"] = null;
        var manual = File.ReadAllText(Repository.PathOf("docs/page.md"));

        Assert.All(NamesIn(state), name => Assert.Contains($"`{name}`", manual));
    }

    [Fact]
    public void Every_field_that_was_released_is_still_there_with_its_type()
    {
        var released =
            File.ReadAllLines(Repository.PathOf("tests/PiLocator.Station.Tests/Web/Fixtures/released-state-fields.txt"));

        Assert.Empty(released.Except(TypedPaths(Parse(WithEverything()), path: "")));
    }

    [Fact]
    public void The_track_is_shifted_up_where_it_closes_on_the_true_beacon()
    {
        var track = Search["track"]!;
        var rangesM = Column(track, "latitude").Zip(Column(track, "longitude"))
            .Select(point => Flight.Search.Truth.Beacon.DistanceM(new(point.First!.Value, point.Second!.Value))).ToArray();

        var plain = Column(track, "shift_hz").Index().Where(point => point is { Index: > 0, Item: > 40 or < -40 }).ToArray();

        Assert.True(plain.Length > 100);
        Assert.All(plain, point => Assert.Equal(point.Item > 0, rangesM[point.Index] < rangesM[point.Index - 1]));
    }

    [Fact]
    public void The_heat_map_is_least_in_the_cell_of_the_true_beacon()
    {
        var map = Search["heat_map"]!;
        var (levels, size, beacon) =
            (Convert.FromBase64String((string)map["levels"]!), (int)map["size"]!, Flight.Search.Truth.Beacon);
        double Cell(double degrees, string from, string to) =>
            size * (degrees - (double)map[from]!) / ((double)map[to]! - (double)map[from]!);

        var (row, column) = Math.DivRem(Array.IndexOf(levels, (byte)0), size);

        Assert.Equal(Cell(beacon.Latitude, "north", "south"), row + 0.5, tolerance: 1.5);
        Assert.Equal(Cell(beacon.Longitude, "west", "east"), column + 0.5, tolerance: 1.5);
        Assert.Equal(255, levels.Max());
    }

    [Fact]
    public void A_long_track_is_thinned_and_keeps_its_newest_point()
    {
        var first = Flight.Search.Snapshot.Track[0];
        var snapshot =
            Flight.Search.Snapshot with { Track = [.. Enumerable.Range(0, 2000).Select(i => first with { Latitude = i / 1e3 })] };

        var latitudes = Column(Parse(snapshot)["track"]!, "latitude");

        Assert.InRange(latitudes.Length, PlotPoints.Most / 2, PlotPoints.Most + 1);
        Assert.Equal(1.999, latitudes[^1]);
    }

    [Fact]
    public async Task A_state_comes_compressed_and_is_not_sent_twice()
    {
        await using var station = new ServedStation { Frozen = true };
        await station.ServeAsync();

        using var first = await station.SendAsync(new(HttpMethod.Get, "api/state"), ("Accept-Encoding", "gzip"));
        await using var unpacked = new GZipStream(await first.Content.ReadAsStreamAsync(Cancel), CompressionMode.Decompress);

        Assert.NotNull((await JsonNode.ParseAsync(unpacked, cancellationToken: Cancel))!["answer"]);
        Assert.Equal(NotModified, (await station.GetAsync("api/state", ("If-None-Match", $"{first.Headers.ETag}"))).Status);
    }

    [Fact]
    public async Task Commands_reach_the_hunt_and_what_cannot_be_obeyed_does_not()
    {
        var hearing =
            Flight.Search.Snapshot with { Position = null, Detector = new(9, null, [new(2, 700, 20, 1, 0.1, 8)], null) };
        await using var station = await ServedStation.StartAsync(hearing);

        foreach (var wrong in (string[])["", "[]", "null", """{"command": 1}""", """{"command": "fly"}""",
            """{"command": "follow", "beacon": 1e99}"""])
            Assert.Equal(BadRequest, await station.CommandAsync(wrong));
        Assert.Equal(Conflict, await station.CommandAsync("""{"command": "mark"}"""));
        Assert.Equal(Conflict, await station.CommandAsync("""{"command": "follow", "beacon": 3}"""));
        Assert.Null(station.TakeCommand());

        Assert.Equal(Accepted, await station.CommandAsync("""{"command": "follow", "beacon": 2}"""));
        Assert.Equal(HuntCommand.Follow(2), station.TakeCommand());
    }

    /// <summary>A hunt in which nothing is unknown.</summary>
    private static Snapshot WithEverything()
    {
        var search = Flight.Search.Snapshot;
        return search with
        {
            Answer = search.Answer with { Reason = Reasons.Mirror },
            Directions = search.Directions with { Compass = new(VariationDeg: 15), Steer = new(90, null, default) },
            Detector = new(9, new(0, 1, [0], 0), [new(1, 700, 20, 1, 0.1, 8)], null),
            NoiseFloorDb = -80,
            FreeBytes = 1000,
            Warnings = [new Warning.DiskNearlyFull()],
            Marks = [new(default, default)],
            Truth = new GeoPoint(),
        };
    }

    /// <summary>Each value that is not null, as "answer.candidates.latitude:number".</summary>
    private static IEnumerable<string> TypedPaths(JsonNode? json, string path) => json switch
    {
        null => [],
        JsonObject fields => fields.SelectMany(field => TypedPaths(field.Value, $"{path}.{field.Key}".TrimStart('.'))),
        JsonArray rows => rows.SelectMany(row => TypedPaths(row, path)),
        _ => json.GetValueKind() switch
        {
            JsonValueKind.String => [$"{path}:string"],
            JsonValueKind.Number => [$"{path}:number"],
            _ => [$"{path}:boolean"],
        },
    };

    private static JsonNode Parse(Snapshot snapshot) => JsonNode.Parse(snapshot.ToJson(Showing.Live))!;

    private static double?[] Column(JsonNode table, string name) => [.. table[name]!.AsArray().Select(cell => (double?)cell)];

    private static IEnumerable<string> NamesIn(JsonNode? json) => json switch
    {
        JsonObject fields => fields.SelectMany(field => NamesIn(field.Value).Prepend(field.Key)),
        JsonArray rows => rows.Take(1).SelectMany(NamesIn),
        _ => [],
    };
}
