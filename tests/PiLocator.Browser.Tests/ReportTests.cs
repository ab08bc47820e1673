using System.Text.Json.Nodes;
using PiLocator.Core.Geodesy;

namespace PiLocator.Browser.Tests;

/// <summary>What the downloads of the page hold.</summary>
public sealed class ReportTests(Chromium chromium) : IClassFixture<Chromium>, IAsyncDisposable
{
    public async ValueTask DisposeAsync() => await chromium.ResetAsync();

    [Fact]
    public async Task The_report_is_in_the_chosen_units_and_the_GeoJSON_has_the_pings_that_the_solver_did_not_need()
    {
        using var scratch = new ScratchFolder();
        var search = Flight.Search.Snapshot;
        var solution = search.Findings!.Solution;
        var thinned = solution with { Pings = [.. solution.Pings.Skip(100)] };
        await using var station = await ServedStation.StartAsync(search with { Findings = new(search.Hunt!, thinned) });
        Flight.Search.SaveIn(station.Settings.Data);
        var page = await chromium.OpenAsync(station.Address);
        await page.GoToAsync("Settings");
        await page.ChooseAsync("Aviation");

        var report = File.ReadAllText(await page.DownloadAsync("HTML", scratch));
        var features = JsonNode.Parse(File.ReadAllText(await page.DownloadAsync("GEOJSON", scratch)))!["features"]!.AsArray();

        Assert.Matches(@"altitude \d+ ft\s+95% ellipse: \S+ ft along", report);
        var pings = features.Where(feature => (string?)feature!["properties"]!["kind"] == "ping").ToArray();
        Assert.Equal(search.PingsReceived, pings.Length);
        var first = pings.MinBy(ping => (string)ping!["properties"]!["time"]!)!["geometry"]!["coordinates"]!;
        Assert.InRange(new GeoPoint((double)first[1]!, (double)first[0]!).DistanceM(solution.Pings[0].HeardAt!.Value), 0, 10);
    }
}
