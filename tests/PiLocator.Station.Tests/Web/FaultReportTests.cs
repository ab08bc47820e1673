using System.IO.Compression;
using System.Text;
using PiLocator.Core.Geodesy;
using PiLocator.Core.Hunts;
using PiLocator.Formats.Journal;
using PiLocator.Formats.State;
using static System.Net.HttpStatusCode;

namespace PiLocator.Station.Tests.Web;

/// <summary>A hunt's zip, and what the list of past hunts says.</summary>
public class FaultReportTests
{
    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    [Fact]
    public async Task The_zip_holds_the_version_the_settings_the_truth_and_samples_unless_they_are_declined()
    {
        await using var station = await ServedStation.StartAsync();
        var folder = SaveFound(station, "found");
        await File.WriteAllBytesAsync(Path.Combine(folder, "band-1.wav"), new byte[100], Cancel);
        station.Live.Change(new Dictionary<string, string> { ["gain"] = "12" });

        var whole = await ZipAsync(station, "api/hunts/found/download.zip");
        var light = await ZipAsync(station, "api/hunts/found/download.zip?samples=no");

        Assert.Equal(["band-1.wav"], whole.Keys.Except(light.Keys));
        Assert.Matches(
            @"(?s)^PiLocator \d+\.\d+.*shows where you went.*Found at 44\.9.*Miss: [\d.]+ m, inside the 95%.*gain = 12\n",
            light["report.txt"]);
    }

    [Fact]
    public async Task There_is_a_report_with_no_hunt_and_of_a_hunt_that_cannot_be_read()
    {
        var idle = Snapshot.Empty(433.2e6) with { Gps = new(DeviceState.Missing, "No GPS", "its port is busy") };
        await using var station = await ServedStation.StartAsync(idle);
        var later = Flight.Search.SaveIn(station.Settings.Data, "later");
        await File.WriteAllTextAsync(
            Path.Combine(later, "hunt.csv"), "format_version,start,frequency_hz\n99,2026-05-10T14:00:00Z,433200000\n", Cancel);

        var none = await ZipAsync(station, "api/download.zip");
        var unread = await ZipAsync(station, "api/hunts/later/download.zip");

        Assert.Contains("No GPS. its port is busy", Assert.Single(none).Value);
        Assert.Contains("cannot be read", unread["report.txt"]);
        Assert.Contains("pings.csv", unread.Keys);
        Assert.Contains("format 99", (string?)(await station.JsonAsync("api/hunts"))["hunts"]![0]!["damage"]);
    }

    [Fact]
    public async Task A_past_hunt_is_listed_with_its_result_and_can_be_deleted_but_not_the_one_under_way()
    {
        await using var station = await ServedStation.StartAsync(Flight.Search.Snapshot);
        var current = Flight.Search.SaveIn(station.Settings.Data);
        SaveFound(station, "found");

        var hunt = (await station.JsonAsync("api/hunts"))["hunts"]!.AsArray().Single()!;
        using var refused = await station.Client.DeleteAsync($"api/hunts/{Flight.Search.Name}", Cancel);
        using var unknown = await station.Client.DeleteAsync("api/hunts/other", Cancel);
        using var deleted = await station.Client.DeleteAsync("api/hunts/found", Cancel);

        Assert.Equal(("2026-05-10T14:00:00.000Z", 433.2e6), ((string?)hunt["start"], (double?)hunt["frequency_hz"]));
        Assert.Equal(Flight.Search.Truth.Beacon.Latitude, (double)hunt["fix"]!["latitude"]!, tolerance: 2e-4);
        Assert.Equal(Flight.Search.Truth.Beacon.Latitude, (double)hunt["found"]!["latitude"]!, tolerance: 1e-6);
        Assert.Equal((Conflict, NotFound, NoContent), (refused.StatusCode, unknown.StatusCode, deleted.StatusCode));
        Assert.Equal([current], Directory.GetDirectories(station.Settings.Data));
    }

    [Fact]
    public void A_past_hunt_with_a_list_counts_its_fixed_beacons_and_gives_no_place_for_them_all()
    {
        var header = new HuntHeader(new(2026, 5, 10, 14, 0, 0, DateTimeKind.Utc), 150e6);
        var files = JournalFormat.NewFiles(header).ToDictionary();
        foreach (var (kind, id) in new[] { (EventKind.Fix, 1), (EventKind.Fix, 2), (EventKind.Fix, 1), (EventKind.Found, 2) })
        {
            var happening = new HuntEvent(header.Start, kind) { Place = new(44.9, -68.6), ErrorM = 20, TransmitterId = id };
            var (file, row) = JournalFormat.Row(header, happening);
            files[file] += row;
        }

        var listed = PastHuntDto.Of(
            header.Name, 0, () => new(header.Name, file => new MemoryStream(Encoding.UTF8.GetBytes(files[file]))));

        Assert.Equal((2, null, null), (listed.BeaconsFixed, listed.Fix, listed.Found));
    }

    private static string SaveFound(ServedStation station, string name)
    {
        var folder = Flight.Search.SaveIn(station.Settings.Data, name);
        GeoPoint truth = Flight.Search.Truth.Beacon;
        File.AppendAllText(
            Path.Combine(folder, "events.csv"), $"2026-05-10T14:05:00.000Z,found,{truth.Latitude},{truth.Longitude},,,,,,\n");
        return folder;
    }

    private static async Task<Dictionary<string, string>> ZipAsync(ServedStation station, string path)
    {
        using var zip = new ZipArchive(new MemoryStream(await station.Client.GetByteArrayAsync(path, Cancel)));
        return zip.Entries.ToDictionary(entry => entry.Name, entry => new StreamReader(entry.Open()).ReadToEnd());
    }
}
