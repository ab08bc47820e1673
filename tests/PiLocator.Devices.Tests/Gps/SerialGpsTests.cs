using PiLocator.Devices.Gps;
using PiLocator.Devices.Tests.Rigs;

namespace PiLocator.Devices.Tests.Gps;

public sealed class SerialGpsTests
{
    [Theory]
    [InlineData("GP")]
    [InlineData("GN")]
    public async Task A_fix_comes_from_any_talker_stamped_with_its_arrival(string talker)
    {
        await using var machine = new Machine();
        var port = machine.Plug("gps", 4800).Repeat(second => Sentences.Gps(Sentences.Start.AddSeconds(second), talker));

        var report = await machine.Gps($"serial:{port.Path}@4800").Report<GpsReport>(report => report.Fix?.AltitudeM is not null);

        var fix = report.Fix!.Value;
        Assert.Equal(
            (Sentences.Latitude, Sentences.Longitude, 350, 90), (fix.Latitude, fix.Longitude, fix.AltitudeM, fix.CourseDeg));
        Assert.Equal(51.444, fix.SpeedMps!.Value, 0.001);
        Assert.Equal(machine.Clock.GetTimestamp(), report.Arrived);
    }

    [Theory]
    [InlineData(4800)]
    [InlineData(115_200)]
    public async Task The_speed_is_found(int baud)
    {
        await using var machine = new Machine();
        var port = machine.Plug("gps", baud).Repeat(Sentences.Gps);
        var gps = machine.Gps($"serial:{port.Path}");

        machine.Hurry();

        await gps.Until(() => gps.Reports.Count > 1);
        Assert.Equal($"serial:{port.Path}@{baud}", gps.Source.Name);
    }

    [Fact]
    public async Task A_wrong_speed_is_named()
    {
        await using var machine = new Machine();
        var gps = machine.Gps($"serial:{machine.Plug("gps", 9600).Repeat(Sentences.Gps).Path}@4800");

        machine.Hurry();

        Assert.Contains("leave out @4800", await gps.Fault("sends something, but no NMEA"));
        Assert.Empty(gps.Reports);
    }

    [Fact]
    public async Task Unplugging_is_a_fault_at_once_and_plugging_in_mends_it()
    {
        await using var machine = new Machine();
        var port = machine.Plug("gps").Repeat(Sentences.Gps);
        var gps = machine.Gps($"serial:{port.Path}");
        await gps.Report<GpsReport>();

        port.Unplug();
        await gps.Until(() => gps.Faults.Count >= 3);
        gps.Reports.Clear();
        port.Plug();

        await gps.Report<GpsReport>();
        Assert.Equal($"{port.Path} is not there: plug it in, or check its cable", gps.Faults.First());
        Assert.Equal(gps.Faults.First(), gps.Faults.ElementAt(2));
    }

    [Fact]
    public async Task A_port_that_stays_open_but_falls_silent_is_a_fault()
    {
        await using var machine = new Machine();
        var talking = true;
        var gps = machine.Gps($"serial:{machine.Plug("gps").Repeat(second => talking ? Sentences.Gps(second) : "").Path}");
        await gps.Report<GpsReport>();

        talking = false;
        machine.Hurry();

        Assert.Contains("check its cable", await gps.Fault("sends no NMEA"));
    }

    [Fact]
    public async Task What_waited_in_the_port_is_not_taken_for_new()
    {
        await using var machine = new Machine();
        var port = machine.Plug("gps");
        port.Send(Sentences.Gps(0));
        var gps = machine.Gps($"serial:{port.Path}");

        await gps.Until(() => port.IsOpen);
        port.Repeat(second => Sentences.Gps(100 + second));

        Assert.True((await gps.Report<GpsReport>()).Fix?.Time >= Sentences.Start.AddSeconds(100));
    }

    [Fact]
    public async Task A_receiver_without_a_fix_still_reports()
    {
        await using var machine = new Machine();

        var report = await machine.Gps($"serial:{machine.Plug("gps").Repeat(Sentences.NoFix).Path}").Report<GpsReport>();

        Assert.Null(report.Fix);
    }

    [Fact]
    public async Task A_date_from_before_a_week_rollover_is_moved_on()
    {
        await using var machine = new Machine();
        var port = machine.Plug("gps")
            .Repeat(second => Sentences.Gps(Sentences.Start.AddDays(-7 * 1024).AddSeconds(second), "GP"));

        var report = await machine.Gps($"serial:{port.Path}").Report<GpsReport>();

        Assert.Equal(Sentences.Start.Date, report.Fix?.Time.Date);
    }

    [Theory]
    [InlineData("gpsd", "set gps to gpsd")]
    [InlineData("ModemManager", "wait until it has found no modem")]
    public async Task A_busy_port_names_its_holder_and_is_read_once_free(string program, string remedy)
    {
        await using var machine = new Machine();
        var port = machine.Plug("gps").Repeat(Sentences.Gps);
        machine.Run(program, holding: port);
        var gps = machine.Gps($"serial:{port.Path}");

        Assert.Contains(remedy, await gps.Fault($"held by {program}"));
        Assert.Empty(gps.Reports);

        Directory.Delete(machine["proc"], recursive: true);
        await gps.Report<GpsReport>();
    }

    [Fact]
    public async Task A_plain_file_is_no_port()
    {
        await using var machine = new Machine();
        machine.Write("track.nmea", Sentences.Gps(0));

        Assert.Contains(
            "track.nmea", await machine.Gps($"serial:{machine["track.nmea"]}").Fault("cannot be set up as a serial port"));
    }
}
