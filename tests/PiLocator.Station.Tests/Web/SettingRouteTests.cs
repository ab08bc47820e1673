using System.Net;
using System.Text.Json.Nodes;
using PiLocator.Station.Settings;
using static System.Net.HttpStatusCode;

namespace PiLocator.Station.Tests.Web;

public class SettingRouteTests
{
    [Fact]
    public async Task A_change_holds_outlasts_a_restart_and_an_empty_value_is_the_default()
    {
        await using var station = await ServedStation.StartAsync();
        var usual = (await station.JsonAsync("api/settings")).ToJsonString();

        var (status, _) = await PatchAsync(
            station, """{"frequency": "434,65", "near": "N 44°54' W 68°36' ± 2 km", "gain": "25", "record": "on"}""");
        await station.StopAsync();
        await station.ServeAsync();

        var values = await station.JsonAsync("api/settings");
        Assert.Equal(OK, status);
        Assert.Equal(
            ["434.65M", "44.9,-68.6,2000", "25", "yes"],
            ((string[])["frequency", "near", "gain", "record"]).Select(name => (string?)values[name]));
        Assert.Equal((434.65e6, 250), (station.Live.Current.Tuning.CarrierHz, station.Live.Current.Tuning.GainTenthsDb));
        Assert.Empty(Directory.GetDirectories(station.Settings.Data));
        Assert.Equal(usual, (await PatchAsync(station, """{"frequency": "", "near": "", "gain": "", "record": ""}""")).Text);
    }

    [Theory]
    [InlineData("""{"gain": "20", "frequency": "1e99"}""", "frequency: '1e99' is not a frequency")]
    [InlineData("""{"frequency": "434650"}""", "write it in megahertz")]
    [InlineData("""{"near": "here\nand there"}""", "is not a place")]
    [InlineData("""{"gain": "loud\nlouder"}""", "is not a number")]
    [InlineData("""{"ground-elevation": "1,500"}""", "1500 or 1.5")]
    [InlineData("""{"near": "44.9, -68.6 ± 2,000"}""", "2000 or 2")]
    [InlineData("""{"gain": 20}""", "object of strings")]
    [InlineData("""{"gain": null}""", "object of strings")]
    [InlineData("""["gain"]""", "object of strings")]
    [InlineData("gain = 20", "object of strings")]
    [InlineData("""{"data": "elsewhere"}""", "not a setting that can be changed here")]
    [InlineData("""{"tiles": "map.mbtiles"}""", "not a setting that can be changed here")]
    [InlineData("""{"beacons": "list.csv"}""", "not a setting that can be changed here")]
    [InlineData("""{"beacon-list": "list.csv"}""", "is not NAME = FREQUENCY")]
    [InlineData("""{"bias-tee": "yes"}""", "not a setting that can be changed here")]
    [InlineData("""{"radio": "alsa"}""", "not a setting that can be changed here")]
    [InlineData("""{"listen": "127.0.0.1:0"}""", "not a setting that can be changed here")]
    public async Task A_wrong_change_is_refused_in_one_line_and_changes_nothing(string body, string cause)
    {
        await using var station = await ServedStation.StartAsync();
        var before = station.Live.Current;

        var (status, text) = await PatchAsync(station, body);

        Assert.Equal(BadRequest, status);
        Assert.Contains(cause, Assert.Single(text.TrimEnd().Split('\n')));
        Assert.Same(before, station.Live.Current);
    }

    [Fact]
    public async Task What_a_flag_fixes_is_locked()
    {
        var flagged = SettingsLoader.Load(null, new Dictionary<string, string>(), [new("--frequency", "frequency", "150")]);
        await using var station =
            await ServedStation.StartAsync(adjust: settings => flagged with { Data = settings.Data, Listen = settings.Listen });

        var fields = (await station.JsonAsync("api/settings/fields"))["fields"]!.AsArray();

        Assert.Equal(
            ["frequency", "beacon-list"],
            fields.Where(field => (bool)field!["locked"]!).Select(field => (string?)field!["name"]));
        Assert.Equal(BadRequest, (await PatchAsync(station, """{"frequency": "151"}""")).Status);
        Assert.Equal(OK, (await PatchAsync(station, (await station.JsonAsync("api/settings")).ToJsonString())).Status);
        Assert.DoesNotContain("--", new JsonArray([.. fields.Select(field => field!.DeepClone())]).ToJsonString());
    }

    [Fact]
    public void The_pages_word_beats_the_files_until_the_file_is_changed_and_a_flag_beats_both()
    {
        using var folder = new ScratchFolder();
        double Gain(string inFile, params GivenSetting[] flags) => Start(inFile, flags).Current.Tuning.GainDb ?? 0;
        LiveSettings Start(string inFile, params GivenSetting[] flags) => new(SettingsLoader.Load(
            folder.Write("a.ini", $"data = hunts\ngain = {inFile}"), new Dictionary<string, string>(), flags));

        Start("30").Change(new Dictionary<string, string> { ["gain"] = "20" });

        Assert.Equal(
            [20, 10, 20, 35], [Gain("30"), Gain("30", new GivenSetting("--gain", "gain", "10")), Gain("30"), Gain("35")]);
    }

    [Fact]
    public void A_list_from_the_page_does_not_take_the_place_of_a_frequency_that_a_flag_gives()
    {
        using var folder = new ScratchFolder();
        LiveSettings Start(params GivenSetting[] flags) =>
            new(SettingsLoader.Load(folder.Write("a.ini", "data = hunts"), new Dictionary<string, string>(), flags));

        Start().Change(new Dictionary<string, string> { ["beacon-list"] = "deer = 150.1" });

        Assert.Equal(434.65e6, Start(new GivenSetting("--frequency", "frequency", "434.65")).Current.CarrierHz);
        Assert.Equal(150.1e6, Start().Current.CarrierHz);
    }

    [Theory]
    [InlineData("""{"ppm": {"value": "many", "replaces": "0"}, "gain": {"value": "25", "replaces": "40"}}""", 25, true)]
    [InlineData("""{"gain": {"value": "25", "replaces": "40"}, "later": {"value": "", "replaces": ""}}""", 25, false)]
    [InlineData("""{"gain": {"value": "25", "repl""", 40, true)]
    [InlineData("""{"gain": {"value": "loud", "replaces": "40"}}""", 40, true)]
    public void The_saved_file_is_read_and_a_damaged_one_is_a_warning(string saved, int gainDb, bool isDamaged)
    {
        using var data = new ScratchFolder();
        data.Write("settings.json", saved);

        var live = new LiveSettings(new() { Data = data.Path });

        Assert.Equal((10 * gainDb, isDamaged), (live.Current.Tuning.GainTenthsDb, live.Trouble is not null));
    }

    [Fact]
    public void A_disk_that_cannot_keep_a_change_does_not_stop_it()
    {
        using var scratch = new ScratchFolder();
        var live = new LiveSettings(new() { Data = Path.Combine(scratch.Write("a file", ""), "hunts") });

        live.Change(new Dictionary<string, string> { ["frequency"] = "150.1" });

        Assert.Equal(150.1e6, live.Current.CarrierHz);
        Assert.Contains("will not outlast a restart", live.Trouble);
    }

    private static async Task<(HttpStatusCode Status, string Text)> PatchAsync(ServedStation station, string body)
    {
        using var response =
            await station.SendAsync(new(HttpMethod.Patch, "api/settings") { Content = new StringContent(body) });
        return (response.StatusCode, await response.Content.ReadAsStringAsync());
    }
}
