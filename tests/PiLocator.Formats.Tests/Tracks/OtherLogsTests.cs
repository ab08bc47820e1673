using System.Text;
using PiLocator.Core.Tracks;
using PiLocator.Formats.Tests.Text;
using PiLocator.Formats.Tracks;
using static PiLocator.Formats.Tests.Tracks.Flight;

namespace PiLocator.Formats.Tests.Tracks;

/// <summary>Other programs' exports, and the files that we name but do not read.</summary>
public class OtherLogsTests
{
    [Fact]
    public void Flightradar24_is_in_feet_and_knots() => AssertIsUsual(Usual.Rows(
        "Timestamp,UTC,Callsign,Position,Altitude,Speed,Direction",
        fix => $"{UnixS(fix)},{fix.Time:s}Z,N1,\"{fix.Latitude:F6},{fix.Longitude:F6}\",1119,78,212"));

    [Fact]
    public void So_it_is_after_a_spreadsheet_has_moved_its_columns_and_grouped_its_thousands() => AssertIsUsual(Usual.Rows(
        "Direction;Speed;Altitude;Position;Callsign;UTC",
        fix => $"212;78;1.119;{fix.Latitude:F6},{fix.Longitude:F6};N1;{fix.Time:s}Z"));

    [Fact]
    public void PX4s_GPS_messages_as_a_table_go_by_UTC_and_not_by_the_time_since_boot() => AssertIsUsual(Usual.Rows(
        "timestamp,latitude_deg,longitude_deg,altitude_msl_m,altitude_ellipsoid_m,time_utc_usec,vel_m_s,vel_n_m_s,cog_rad",
        fix => $"{(UnixS(fix) - 1_778_456_000) * 1_000_000},{fix.Latitude},{fix.Longitude},341,316,"
            + $"{UnixS(fix)}000000,40,-34,-2.5831"));

    [Fact]
    public void Older_PX4s_count_in_whole_numbers_and_rows_with_no_fix_or_no_time_are_passed_over() => AssertIsUsual(Usual.Rows(
        "timestamp,time_utc_usec,lat,lon,alt,alt_ellipsoid,eph,vel_m_s,cog_rad,heading,fix_type\n"
        + "1000,0,450000000,-680000000,0,0,9.0,0.0,0.0,nan,3\n2000,1778456000000000,450000000,-680000000,0,0,9.0,0.0,0.0,nan,0",
        fix => $"{(UnixS(fix) - 1_778_456_000) * 1_000_000},{UnixS(fix)}000000,{fix.Latitude * 1e7:F0},{fix.Longitude * 1e7:F0},"
            + "341000,316000,0.9,40.0,-2.5831,nan,3"));

    [Theory]
    [InlineData(60)]
    [InlineData(1780)]
    public void ArduPilots_GPS_messages_go_by_the_time_of_the_fix_and_by_one_receiver(int sinceBootS)
    {
        // GPS week 2418 began on 2026-05-10, 18 s before UTC's midnight. Each row is logged a varying time after its fix.
        const long weekBeganS = 1_778_371_200 - 18;
        string Row(GpsFix fix, int receiver) =>
            $"{UnixS(fix)}.{1 + UnixS(fix) % 3}0000000,{(sinceBootS + UnixS(fix) - UnixS(Usual.Fixes[0])) * 1_000_000},"
            + $"{receiver},3,{(UnixS(fix) - weekBeganS) * 1000},2418,14,0.8,"
            + $"{fix.Latitude + receiver * 1e-4},{fix.Longitude},341.0,40.0,212.0,0.0,0.0,1";

        AssertIsUsual(Usual.Rows(
            "timestamp,TimeUS,I,Status,GMS,GWk,NSats,HDop,Lat,Lng,Alt,Spd,GCrs,VZ,Yaw,U\n"
            + "1778456000.00000000,1000,1,1,0,0,0,99.99,45.0,-68.0,0.0,0.0,0.0,0.0,0.0,1\n"
            + "1778456001.00000000,2000,1,3,0,0,5,9.99,45.0,-68.0,0.0,0.0,0.0,0.0,0.0,1",
            fix => $"{Row(fix, 0)}\n{Row(fix, 1)}"));
    }

    [Theory]
    [InlineData("")]
    [InlineData("2026-05-10 19:59:30: ")]
    public void Gpsds_reports_are_read_with_or_without_gpspipes_stamps(string stamp) => AssertIsUsual(Usual.Rows(
        stamp + """{"class":"VERSION","release":"3.22","proto_major":3,"proto_minor":14}""",
        fix => $$"""{{stamp}}{"class":"TPV","mode":3,"time":"{{fix.Time:s}}.000Z","lat":{{fix.Latitude}},"""
            + $$""" "lon":{{fix.Longitude}},"altHAE":316,"altMSL":341,"track":212,"speed":40}"""));

    [Fact]
    public void Gpsds_last_fix_counts_though_it_is_not_whole_and_a_torn_line_is_named()
    {
        var sample = new Sample("""
            {"class":"TPV","mode":2,"time":"2026-05-10T14:03:07.000Z","lat":44.9,"lon":-68.7}
            {"class":"TPV","mode":2,"time":"2026-05-10T14:03:08.000Z","lat":44.9,"lon":-68
            """);

        Assert.Equal(new(Sample.Utc("2026-05-10 14:03:07"), 44.9, -68.7), Assert.Single(sample.Read(TrackReader.Read)));
        Assert.Contains("skipped 1 damaged line (line 2", Assert.Single(sample.Warnings));
    }

    [Theory]
    [InlineData("ULog\u0001\u00125\u0001\0\0\0\0\0\0\0\0", "a PX4 log; give the ground station's .tlog")]
    [InlineData("\u00A3\u0095\u0080\u0080YFMT\0BBnNZ\0\0\0", "an ArduPilot log; give the ground station's .tlog")]
    [InlineData("FMT, 128, 89, FMT, BBnNZ, Type,Length,Name,Format,Columns\n", "an ArduPilot log")]
    [InlineData("\0\0µb\u0001\u0002\u0001\0xyzµb\u0001\u0002\0\0yzµb\u0001", "u-blox's UBX; convert it with gpsd's gpsdecode")]
    [InlineData("1\r\n00:00:00,000 --> 00:00:00,033\r\n<font>[latitude: 44.9] [longitude: -68.7]", "subtitles, such as a DJI")]
    [InlineData("ÿØÿà\0\u0010JFIF\0\u0001\u0001", "a picture")]
    [InlineData("\u0089PNG\r\n\u001A\n\0\0\0\rIHDR", "a picture")]
    [InlineData("RIFF\u0010\0\0\0WEBPVP8 \0\0", "a picture")]
    [InlineData("\0\0\0\u0018ftypheic\0\0\0\0", "a picture")]
    public void A_file_that_is_not_read_is_named_for_what_it_is(string latin1, string named)
    {
        var sample = new Sample(Encoding.Latin1.GetBytes(latin1), "250k.cu8");

        Assert.Contains($"not a GPS log; it looks like {named}", sample.Refusal(TrackReader.Read));
        Assert.Contains($"not an IQ recording; it looks like {named}", sample.Refusal(Recordings.Heard.Iq));
    }

    [Theory]
    [InlineData("kml,track=1,points=0,lines=0")]
    [InlineData("garmin_fit")]
    [InlineData("gtrnctr")]
    public async Task The_command_that_is_advised_gives_the_track(string format)
    {
        using var folder = new ScratchFolder();
        folder.Write("flown.gpx", Usual.Gpx(_ => "<speed>40</speed>"));
        (await Tool.RunAsync("gpsbabel", "-i", "gpx", "-f", folder["flown.gpx"], "-o", format, "-F", folder["FILE"])).Succeeded();

        var advice = new Sample(File.ReadAllBytes(folder["FILE"])).Refusal(TrackReader.Read).Split("convert it with ")[1];
        (await Tool.RunAsync("env", ["-C", folder.Path, .. advice.Split(' ')])).Succeeded();

        AssertFollowsUsual(new Sample(File.ReadAllBytes(folder["track.gpx"])).Read(TrackReader.Read));
    }

    [Fact]
    public async Task The_manuals_command_makes_a_track_of_DJIs_subtitles()
    {
        using var folder = new ScratchFolder();
        folder.Write("DJI.SRT", string.Concat(Usual.Fixes.Select((fix, frame) =>
            $"{frame + 1}\n00:00:{frame:00},000 --> 00:00:{frame:00},999\n<font size=\"28\">FrameCnt: {frame + 1}\n"
            + $"{fix.Time.AddHours(2):yyyy-MM-dd HH:mm:ss.fff}\n[iso: 100] [latitude: {fix.Latitude:F6}] "
            + $"[longitude: {fix.Longitude:F6}] [rel_alt: 60.000 abs_alt: 341.000] </font>\n\n")));
        var command = File.ReadLines(Repository.PathOf("docs/formats.md")).Single(line => line.Contains("DJI.SRT"));

        (await Tool.RunAsync("env", "-C", folder.Path, "sh", "-c", command)).Succeeded();

        AssertFollowsUsual(new Sample(File.ReadAllBytes(folder["track.csv"])).ReadCleanly(TrackReader.Read));
    }

    private static long UnixS(GpsFix fix) => new DateTimeOffset(fix.Time).ToUnixTimeSeconds();

    private static void AssertIsUsual(string log)
    {
        var fixes = new Sample(log).ReadCleanly(TrackReader.Read);
        AssertFollowsUsual(fixes);
        Assert.All(fixes, fix => Assert.Equal(40, fix.SpeedMps!.Value, 0.2));
        Assert.All(fixes, fix => Assert.Equal(212, fix.CourseDeg!.Value, 0.01));
    }

    private static void AssertFollowsUsual(IReadOnlyList<GpsFix> fixes)
    {
        Assert.Equal(Usual.Fixes.Select(fix => fix.Time), fixes.Select(fix => fix.Time));
        Assert.All(Usual.Fixes.Zip(fixes), pair => Assert.InRange(pair.First.Place.DistanceM(pair.Second.Place), 0, 0.2));
        Assert.All(fixes, fix => Assert.Equal(341, fix.AltitudeM!.Value, 0.2));
    }
}
