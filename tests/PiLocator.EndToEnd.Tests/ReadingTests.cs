using System.Globalization;
using System.IO.Compression;
using System.Text;
using PiLocator.Simulation;
using PiLocator.Simulation.Vehicles;

namespace PiLocator.EndToEnd.Tests;

public class ReadingTests
{
    private static readonly string Nmea = new SimulatedHunt(Scene.For(VehicleKind.Airplane) with { DurationS = 120 }, 1).Nmea();

    // GPSBabel 1.8 writes RMC before GGA, and reads that back with each position an epoch late. So the NMEA is our own.
    [Theory]
    [InlineData(null, "nmea", 4)]
    [InlineData("gpx,gpxver=1.0", "gpx", 4)]
    [InlineData("gpx,gpxver=1.1", "gpx", 3)]
    [InlineData("igc", "igc", 2)]
    [InlineData("unicsv,utc=0", "unicsv,utc=0", 4)]
    public async Task It_agrees_with_GPSBabel(string? writtenAs, string readAs, int values)
    {
        using var folder = new ScratchFolder();
        var flight = folder.Write(writtenAs is null ? "log" : "flight.nmea", Nmea);
        if (writtenAs is not null)
            await BabelAsync("nmea", flight, writtenAs, folder["log"]);
        var theirs = Rows(await BabelAsync(readAs, folder["log"], "unicsv,utc=0,prec=8", "-")).DistinctBy(row => row["Time"])
            .ToList();
        var ours = Rows((await Tool.RunAsync(Tool.PiLocator, "fixes", "--gps", folder["log"])).Succeeded());

        Assert.Equal(120, ours.Count);
        Assert.Equal(
            theirs.Select(row => $"{row["Date"].Replace('/', '-')}T{row["Time"]}.000Z"), ours.Select(row => row["time"]));
        (string Theirs, string Ours, double Tolerance)[] columns =
        [
            ("Latitude", "latitude", 2e-8), ("Longitude", "longitude", 2e-8),
            ("Altitude", "altitude_m", 0.051), ("Speed", "speed_m_s", 0.006),
        ];
        foreach (var (their, our, tolerance) in columns[..values])
            Assert.All(theirs.Zip(ours), rows => Assert.Equal(Number(rows.First[their]), Number(rows.Second[our]), tolerance));
    }

    [Fact]
    public async Task Running_out_of_memory_is_called_that()
    {
        using var folder = new ScratchFolder();
        var rows = Enumerable.Range(0, 140_000).Select(second => $"{1_778_456_000 + second},45,-68\n");
        var log = folder.Write("long.csv", string.Concat(rows.Prepend("time,lat,lon\n")));

        var outcome = await Tool.RunAsync("env", "DOTNET_GCHeapHardLimit=0x1000000", Tool.PiLocator, "fixes", "--gps", log);

        Assert.Equal(2, outcome.Status);
        Assert.Contains("out of memory; close other programs", outcome.Errors);
    }

    [Fact]
    public async Task Standard_input_may_be_packed_and_even_cut_off()
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
            gzip.Write(Encoding.ASCII.GetBytes(Nmea));

        var outcome = await Tool.PipeAsync(packed.ToArray()[..^500], Tool.PiLocator, "fixes", "--gps", "-", "--json");
        Assert.InRange(outcome.Json["fixes"]!.AsArray().Count, 90, 119);
        Assert.Contains("warning: standard input: the gzip file is cut off", outcome.Errors);
    }

    [Fact]
    public async Task A_German_locale_changes_nothing()
    {
        const string log = "$GPRMC,140307.25,A,4454.0000,N,06840.5000,W,36.0,212.4,100526,,\n";
        var outcome = await Tool.PipeAsync(
            Encoding.ASCII.GetBytes(log), "env", "LC_ALL=de_DE.UTF-8", Tool.PiLocator, "fixes", "--gps", "-");
        Assert.Equal(
            "time,latitude,longitude,altitude_m,speed_m_s,course_deg\n"
                + "2026-05-10T14:03:07.250Z,44.90000000,-68.67500000,,18.520,212.4\n",
            outcome.Succeeded());
    }

    [Fact]
    public async Task All_columns_adds_the_climb_the_variation_and_the_accuracy()
    {
        const string log = "time,latitude,longitude,altitude_m,speed_m_s,course_deg,climb_m_s,variation_deg,accuracy_m\n"
            + "2026-05-10T14:03:07.250Z,44.90000000,-68.67500000,120.0,18.520,212.4,-1.500,-15.5,4.0\n";
        var outcome = await Tool.PipeAsync(Encoding.ASCII.GetBytes(log), Tool.PiLocator, "fixes", "--gps", "-", "--all-columns");
        Assert.Equal(log, outcome.Succeeded());
    }

    [Theory]
    [InlineData(null, "log: no such file")]
    [InlineData("", "log: the file is empty")]
    [InlineData("time,frequency_hz\n", "it looks like a ping log, which goes in --pings")]
    public async Task Bad_input_gets_one_line_and_status_2(string? text, string cause)
    {
        using var folder = new ScratchFolder();
        var outcome =
            await Tool.RunAsync(Tool.PiLocator, "fixes", "--gps", text is null ? folder["log"] : folder.Write("log", text));
        Assert.Equal((2, ""), (outcome.Status, outcome.Output));
        Assert.EndsWith(cause, Assert.Single(outcome.Errors.TrimEnd().Split('\n')));
    }

    [Fact]
    public async Task Without_ffmpeg_a_FLAC_file_gets_a_line_that_says_so()
    {
        using var folder = new ScratchFolder();
        var flac = folder.Write("memo.flac", "fLaC\0\0\0\x22");
        var outcome = await Tool.RunAsync("env", $"PATH={folder.Path}", Tool.PiLocator, "pings", "--audio", flac);
        Assert.Equal(2, outcome.Status);
        Assert.Contains("needs ffmpeg, which is not installed", Assert.Single(outcome.Errors.TrimEnd().Split('\n')));
    }

    private static async Task<string> BabelAsync(string from, string input, string to, string output) =>
        (await Tool.RunAsync("gpsbabel", "-t", "-i", from, "-f", input, "-o", to, "-F", output)).Succeeded();

    private static List<Dictionary<string, string>> Rows(string csv)
    {
        var lines = csv.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(',')).ToList();
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
