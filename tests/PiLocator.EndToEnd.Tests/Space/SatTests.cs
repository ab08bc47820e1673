using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;
using PiLocator.Core.Geodesy;
using PiLocator.Space.Tracking;

namespace PiLocator.EndToEnd.Tests.Space;

/// <summary>Against the truth of the examples, which Skyfield worked out.</summary>
public class SatTests
{
    private static readonly string[] Locate =
        ["sat", "locate", "--elements", Example("elements.tle"), "--frequency", "401.65M", "--json"];
    private static readonly string[] Track = ["sat", "track", "--elements", Example("elements.tle"), "--site", "44.9,-68.67,40"];

    [Fact]
    public async Task A_known_clock_error_and_a_rough_place_give_the_buoy_from_one_pass()
    {
        using var folder = new ScratchFolder();
        var late = folder.Write("late.csv", File.ReadAllText(Example("pass-1.csv")).Replace("T14:", "T15:"));

        var answer = (await Tool.RunAsync(
            Tool.PiLocator, [.. Locate, "--doppler", late, "--clock-error", "3600", "--near", "44,-67"])).Json;

        var place = answer["candidates"]![0]!;
        Assert.Equal(("fix", 1), ((string?)answer["status"], (int)answer["pings_rejected"]!));
        Assert.InRange(new GeoPoint(43.5, -66).DistanceM(new((double)place["latitude"]!, (double)place["longitude"]!)), 0, 500);
        Assert.Equal(216, (double)answer["passes"]![0]!["bias_hz"]!, 3.0);
    }

    [Fact]
    public async Task Too_few_samples_give_no_fix_and_old_elements_a_warning()
    {
        using var folder = new ScratchFolder();
        var two = folder.Write(
            "two.csv", string.Join('\n', File.ReadLines(Example("pass-1.csv")).Take(3)).Replace("2026-05", "2026-07"));

        var outcome = await Tool.RunAsync(Tool.PiLocator, [.. Locate, "--doppler", two]);

        Assert.Equal((1, "none"), (outcome.Status, (string?)outcome.Json["status"]));
        Assert.Contains("61 days old", outcome.Errors);
    }

    [Fact]
    public async Task Elements_over_a_year_old_give_no_place()
    {
        using var folder = new ScratchFolder();
        var late = folder.Write("late.csv", File.ReadAllText(Example("pass-1.csv")).Replace("2026-05", "2027-07"));

        var outcome = await Tool.RunAsync(Tool.PiLocator, [.. Locate, "--doppler", late]);

        Assert.Equal((2, ""), (outcome.Status, outcome.Output));
        Assert.Contains("426 days old", outcome.Errors);
    }

    [Fact]
    public async Task A_span_may_be_given_by_its_dates()
    {
        var outcome =
            await Tool.RunAsync(Tool.PiLocator, [.. Track, "--from", "2026-05-10", "--to", "2026-05-11", "--step", "86400"]);

        Assert.Matches(@"^time,.*\n2026-05-10T00:00:00.000Z,.*\n2026-05-11T00:00:00.000Z,.*\n$", outcome.Succeeded());
    }

    [Theory]
    [InlineData("--angles", "time,frequency_hz\n", "there is no column azimuth_deg or elevation_deg in 'time,frequency_hz'\n")]
    [InlineData("--angles", "$GPRMC,140307,V,,,,,,,100526,,,N*4E\n", "it looks like an NMEA log\n")]
    [InlineData("--doppler", "time,lat,lon\n", "there is no column frequency_hz in 'time,lat,lon'\n")]
    public async Task A_wrong_file_is_not_sent_to_a_flag_of_another_command(string flag, string text, string ending)
    {
        using var folder = new ScratchFolder();

        var outcome =
            await Tool.RunAsync(Tool.PiLocator, [.. flag == "--angles" ? Track : Locate, flag, folder.Write("a", text)]);

        Assert.Equal(2, outcome.Status);
        Assert.EndsWith(ending, outcome.Errors);
    }

    [Fact]
    public async Task A_satellite_below_the_horizon_is_said_to_be()
    {
        var outcome =
            await Tool.RunAsync(Tool.PiLocator, [.. Track, "--from", "2026-05-11T01:00Z", "--to", "2026-05-11T01:00:02Z"]);

        Assert.Equal((1, 4), (outcome.Status, outcome.Output.Trim().Split('\n').Length));
        Assert.Contains("below the horizon all that time; it next rises at 2026-05-11T01:46:19", outcome.Errors);
    }

    [Fact]
    public async Task Live_it_takes_angles_on_standard_input_outlasts_rotctld_and_stops_on_a_signal()
    {
        using var server = new DummyRotctld();
        await server.StartAsync();
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        using var live = Tool.Start(
            Tool.PiLocator, [.. Track, "--rotator", $"127.0.0.1:{server.Port}", "--rehearse", "--from", "2026-05-11T01:52Z",
                "--step", "0.1"]);
        try
        {
            await live.StandardInput.WriteAsync($"nonsense\n{File.ReadAllText(Example("angles.csv"))}");
            await live.StandardInput.FlushAsync(patience.Token);
            await RowAsync(live, cells => cells[5] is not ("" or "0.0000" or "rotator_azimuth_deg"), patience.Token);
            server.Dispose();
            await RowAsync(live, cells => cells[5] == "", patience.Token);
            await server.StartAsync();
            var last = await RowAsync(live, cells => cells[5] is not ("" or "0.0000"), patience.Token);
            (await Tool.RunAsync("sh", "-c", $"kill -TERM {live.Id}")).Succeeded();
            await live.StandardOutput.ReadToEndAsync(patience.Token);
            await live.WaitForExitAsync(patience.Token);

            var offline = await Tool.RunAsync(
                Tool.PiLocator, [.. Track, "--angles", Example("angles.csv"), "--from", last[0], "--to", last[0], "--json"]);
            Assert.Equal(0, live.ExitCode);
            Assert.InRange(LookOf(offline.Json["angles"]![0]!).AngleToDeg(new(Number(last[1]), Number(last[2]))), 0, 0.01);
            var told = await live.StandardError.ReadToEndAsync(patience.Token);
            Assert.Matches("(?s)turn from -180° to 450°.*off the satellite", told);
            Assert.Matches("(?s)line 1: 'nonsense'.*no rotctld answers.*is back.*from 88 angles", told);
        }
        finally
        {
            live.Kill();
        }
    }

    [Fact]
    public async Task A_rotator_that_is_not_there_at_the_start_is_an_error()
    {
        using var server = new DummyRotctld();
        await server.StartAsync();
        server.Dispose();

        var outcome = await Tool.RunAsync(
            Tool.PiLocator, [.. Track, "--rotator", $"127.0.0.1:{server.Port}", "--rehearse", "--from", "2026-05-11T01:52Z"]);

        Assert.Equal(2, outcome.Status);
        Assert.StartsWith("pilocator: no rotctld answers", outcome.Errors);
    }

    [Fact]
    public async Task After_the_signal_is_lost_it_points_within_a_tenth_of_a_degree()
    {
        Look[] truth = [new(141.202, 41.719), new(55.502, 68.313), new(0.008, 35.699)];

        var result = (await Tool.RunAsync(Tool.PiLocator,
            [.. Track, "--angles", Example("angles.csv"), "--from", "2026-05-11T01:52Z", "--to", "2026-05-11T01:56Z", "--step",
                "120", "--json"])).Json;

        Assert.All(truth.Index(), each => Assert.InRange(LookOf(result["angles"]![each.Index]!).AngleToDeg(each.Item), 0, 0.1));
        Assert.Equal(12, (double)result["correction"]!["along_track_s"]!, 0.3);
    }

    private static string Example(string name) => Repository.PathOf($"examples/satellite/{name}");

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    private static Look LookOf(JsonNode row) => new((double)row["azimuth_deg"]!, (double)row["elevation_deg"]!);

    private static async Task<string[]> RowAsync(Process live, Func<string[], bool> wanted, CancellationToken patience)
    {
        while (await live.StandardOutput.ReadLineAsync(patience) is { } row)
        {
            if (wanted(row.Split(',')))
                return row.Split(',');
        }

        throw new InvalidOperationException($"It ended early: {await live.StandardError.ReadToEndAsync(patience)}");
    }
}
