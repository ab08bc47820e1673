using System.Text;
using CsCheck;
using PiLocator.Core.Geodesy;
using PiLocator.Core.Tracks;
using PiLocator.Formats.Tests.Text;
using PiLocator.Formats.Tracks;
using PiLocator.Simulation.Receivers;
using static PiLocator.Formats.Tests.Nmea.NmeaDecoderTests;

namespace PiLocator.Formats.Tests.Tracks;

public class TrackReaderTests
{
    private static readonly Flight Usual = Flight.Usual;

    [Theory]
    [InlineData("nmea", 0.02)]
    [InlineData("nmea with a prefix, in UTF-16", 0.02)]
    [InlineData("gpx 1.0", 0.001)]
    [InlineData("gpx 1.1", 0.001)]
    [InlineData("igc", 1.4)]
    [InlineData("g1000", 0.01)]
    [InlineData("tlog 1", 0.01)]
    [InlineData("tlog 2", 0.01)]
    [InlineData("csv", 0.001)]
    [InlineData("csv, unsorted, doubled and packed", 0.001)]
    public void Any_flight_reads_back(string format, double toleranceM) => Flight.Any.ForAll(
        flight =>
            AssertSame(flight, Written(flight, format).ReadCleanly(TrackReader.Read), toleranceM, hasVelocity: format != "igc"),
        draws: 25);

    [Theory]
    [InlineData("speed", 1)]
    [InlineData("speed", 3.6)]
    [InlineData("speed", 1.943844)]
    [InlineData("speed", 2.236936)]
    [InlineData("Speed (km/h)", 3.6)]
    [InlineData("ground_speed_kts", 1.943844)]
    [InlineData("speed_m_s", 3.6)]
    public void A_speeds_unit_is_told_by_its_name_and_by_the_positions(string name, double perMps) => AssertSame(
        Usual, Table($"alt (ft),{name},heading", fix => $"{fix.AltitudeM / 0.3048},{fix.SpeedMps * perMps},212")
            .ReadCleanly(TrackReader.Read));

    [Fact]
    public void A_speed_that_fits_no_unit_is_left_out()
    {
        var sample = Table("speed", fix => $"{fix.SpeedMps * 100}");
        Assert.All(sample.Read(TrackReader.Read), fix => Assert.Null(fix.SpeedMps));
        Assert.Contains("speeds are left out", Assert.Single(sample.Warnings));
    }

    [Theory]
    [InlineData("course")]
    [InlineData("heading")]
    public void A_course_that_is_magnetic_or_crabbed_is_left_out(string name)
    {
        var sample = Table(name, fix => $"{fix.CourseDeg + 8}");
        Assert.All(sample.Read(TrackReader.Read), fix => Assert.Null(fix.CourseDeg));
        Assert.Contains("courses are left out", Assert.Single(sample.Warnings));
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(25, false)]
    public void On_a_sparse_winding_track_only_courses_that_are_all_turned_are_left_out(double turnDeg, bool areKept)
    {
        var frame = new LocalFrame(new(45, -68));
        var rows = new List<string> { TrackTable.Header };
        var at = default(Vec3);
        for (var second = 0; second < 3000; second++)
        {
            var courseDeg = 70 * Math.Sin(second / 6.1) + 100 * Math.Sin(second / 31.0);
            at += Vec3.Toward(courseDeg, 9);
            var place = frame.ToPlace(at);
            var time = DateTime.UnixEpoch.AddYears(56).AddSeconds(second);
            var loggedDeg = Angles.Wrap360(courseDeg + turnDeg);
            if (second % 14 == 0)
                rows.Add(TrackTable.ToRow(new(time, place.Latitude, place.Longitude, null, 9, loggedDeg)));
        }

        var fixes = new Sample(string.Join('\n', rows)).Read(TrackReader.Read);

        Assert.All(fixes, fix => Assert.Equal(areKept, fix.CourseDeg is not null));
    }

    [Fact]
    public void A_step_of_the_position_is_named_and_left_out()
    {
        var fixes = Usual.Fixes.Select((fix, i) => i is >= 10 and < 20 ? fix with { Latitude = fix.Latitude + 0.001 } : fix);
        var sample = new Sample(string.Join('\n', [TrackTable.Header, .. fixes.Select(TrackTable.ToRow)]));

        Assert.Equal(Usual.Fixes.Count - 10, sample.Read(TrackReader.Read).Count);
        Assert.Contains("111 m out for 10 s", sample.Warnings[0]);
    }

    [Fact]
    public void A_bare_altitude_beside_knots_is_not_taken_for_metres() =>
        Assert.Contains(
            "may be feet", Table("altitude,speed", fix => $"1119,{fix.SpeedMps * 1.943844}").Refusal(TrackReader.Read));

    [Fact]
    public void A_G1000_that_is_set_to_true_north_is_not_turned_again() =>
        AssertSame(Usual, new Sample(Usual.G1000(trackPlusDeg: 0)).ReadCleanly(TrackReader.Read));

    [Theory]
    [InlineData("lat;lon", "44,9;-68,675")]
    [InlineData("lat;lon", "44.9N;68.675w")]
    [InlineData("lat;lon", "N 44 54.0;W 68 40.5")]
    [InlineData("lat;lon", "44°54'00\"N;68°40'30\"W")]
    [InlineData("lat;lon", "44:54:00;-68:40:30")]
    [InlineData("lat;lon", "44.9°;291.325°")]
    [InlineData("latitudeE7;longitudeE7", "449000000;-686750000")]
    [InlineData("Latitude;N/S;Longitude;E/W", "44.9;N;68.675;W")]
    public void A_position_has_many_spellings(string names, string cells)
    {
        var fix = Assert.Single(new Sample($"time;{names}\n1778421787;{cells}\n").ReadCleanly(TrackReader.Read));
        Assert.Equal((44.9, -68.675), (Math.Round(fix.Latitude, 9), Math.Round(fix.Longitude, 9)));
    }

    [Fact]
    public void An_IGC_logs_extensions_add_digits_and_its_void_fixes_are_dropped()
    {
        var fix = Assert.Single(new Sample("""
            HFDTEDATE:100526,01
            I033636LAD3737LOD3838TDS
            B1403064454000S06840500WV0032000000000
            B1403074454000S06840500WA0032000000635
            """).ReadCleanly(TrackReader.Read));
        Assert.Equal((Sample.Utc("2026-05-10 14:03:07.5"), 320.0), (fix.Time, fix.AltitudeM!.Value));
        Assert.Equal((-44.90001, -68.675005), (Math.Round(fix.Latitude, 9), Math.Round(fix.Longitude, 9)));
    }

    [Fact]
    public void An_IGC_fix_without_height_counts_if_it_has_moved() => Assert.Equal(
        [(6, 341), (7, null)],
        new Sample("""
            HFDTE100526
            B1403064454000S06840500WA0032000341
            B1403074454010S06840500WV0032000000
            B1403084454010S06840500WV0032000000
            """).ReadCleanly(TrackReader.Read).Select(fix => (fix.Time.Second, fix.AltitudeM)));

    [Fact]
    public void A_drawn_track_beside_the_recorded_one_is_left_out()
    {
        var drawn = string.Concat(Enumerable.Repeat("""<trkpt lat="1" lon="2"/>""", 100));
        var sample = new Sample(Usual.Gpx(_ => "").Replace("</gpx>", $"<trk><trkseg>{drawn}</trkseg></trk></gpx>"));
        AssertSame(Usual, sample.Read(TrackReader.Read), hasVelocity: false);
        Assert.Equal(["sample: 100 of 160 points have no time, and are left out"], sample.Warnings);
    }

    [Theory]
    [InlineData("nmea", "skipped 1 damaged line")]
    [InlineData("gpx 1.1", "cut off")]
    [InlineData("igc", "skipped 1 damaged line")]
    [InlineData("g1000", "skipped 1 damaged row")]
    [InlineData("tlog 2", "skipped 1 damaged message")]
    public void A_log_that_a_power_cut_ended_is_read_up_to_there(string format, string warning)
    {
        var whole = Bytes(Usual, format);
        var torn = new Sample([.. whole[..^(format is "igc" or "tlog 2" ? 12 : 40)], .. new byte[4096]]);
        var fixes = torn.Read(TrackReader.Read);
        Assert.InRange(fixes.Count, 59, 60);
        Assert.Equal(new Sample(whole).Read(TrackReader.Read).Take(59), fixes.Take(59));
        Assert.Contains(warning, Assert.Single(torn.Warnings));
    }

    [Fact]
    public void A_leap_is_dropped_with_a_warning()
    {
        var sample = new Sample(
            Usual.Rows("time,lat,lon", fix => $"{fix.Time:s},{fix.Latitude + (fix.Time.Second == 5 ? 1 : 0)},{fix.Longitude}"));
        Assert.Equal(59, sample.Read(TrackReader.Read).Count);
        Assert.Contains("dropped 1 of 60 fixes", Assert.Single(sample.Warnings));
    }

    [Fact]
    public void An_entity_is_never_resolved()
    {
        using var folder = new ScratchFolder();
        var declared = $"""<!DOCTYPE gpx [<!ENTITY inside "41"><!ENTITY outside SYSTEM "{folder.Write("height", "41")}">]>""";
        foreach (var entity in new[] { "&inside;", "&outside;" })
        {
            var gpx =
                $"""{declared}<gpx><trkpt lat="1" lon="2"><ele>3{entity}</ele><time>2026-05-10T14:03:07Z</time></trkpt></gpx>""";
            Assert.Contains($"ele '{entity}' is not a number", new Sample(gpx).Refusal(TrackReader.Read));
        }
    }

    public static TheoryData<string, string> Unusable => new()
    {
        { " \n", "sample: the file is empty" },
        { Lines("GPRMC,140307,V,,,,,,,100526,,,N"), "no valid fix" },
        { Lines(Gga("140307")), "positions but no date" },
        { "B1403074454000S06840500WA0032000341\n", "line 1: a fix comes before any date" },
        { """<gpx><wpt lat="1" lon="2"/></gpx>""", "no track" },
        { """<gpx><trkpt lat="1" lon="2"/></gpx>""", "has no times" },
        { "<gpx>\n<trk></rte>\n</gpx>", "line 2: damaged XML" },
        { "<gpx>" + string.Concat(Enumerable.Repeat("<a>", 65)), "limit of 64 levels" },
        { "<kml></kml>", "gpsbabel -t -i kml" },
        { "time,lat,lon\n1778421787,4454.0,-6840.5\n", "line 2: latitude '4454.0' is not in degrees" },
        { "time,frequency_hz\n1778421787,700\n", "it looks like a ping log, which goes in --pings" },
        { "fLaC\0\0\0\x22\x10\0\x10\0", "it looks like a sound recording, which goes in --audio" },
        { new string('\x7F', 100), "raw samples go in --iq" },
    };

    [Theory]
    [MemberData(nameof(Unusable))]
    public void An_unusable_file_is_refused_with_its_cause(string text, string cause) =>
        Assert.Contains(cause, new Sample(text).Refusal(TrackReader.Read));

    [Fact]
    public void An_endless_tag_is_refused() =>
        Assert.Contains(
            "longer than the limit", new Sample($"<gpx><trk{new string(' ', 300_000)}/></gpx>").Refusal(TrackReader.Read));

    private static Sample Table(string names, Func<GpsFix, string> cells) =>
        new(Usual.Rows($"time,lat,lon,{names}", fix => $"{fix.Time:s},{fix.Latitude},{fix.Longitude},{cells(fix)}"));

    private static Sample Written(Flight flight, string format) => new(Bytes(flight, format));

    private static byte[] Bytes(Flight flight, string format)
    {
        var nmea = flight.Rows("START", fix => new GpsEpoch(0, fix, Valid: true).ToNmea().TrimEnd());
        var rows = flight.Fixes.Select(TrackTable.ToRow).ToList();
        return format switch
        {
            "nmea" => Utf8(nmea),
            "nmea with a prefix, in UTF-16" => Encoding.Unicode.GetBytes("\uFEFF" + nmea.Replace("$", "78466634,$")),
            "gpx 1.0" => Utf8(flight.Gpx(fix => $"<course>{fix.CourseDeg}</course><speed>{fix.SpeedMps}</speed>")),
            "gpx 1.1" => Utf8(flight.Gpx(fix =>
                $"<extensions><app:speed>{fix.SpeedMps * 3.6}</app:speed>"
                + $"<app:bearing>{fix.CourseDeg}</app:bearing></extensions>")),
            "igc" => Utf8(flight.Igc()),
            "g1000" => Utf8(flight.G1000()),
            "tlog 1" => flight.Tlog(1),
            "tlog 2" => flight.Tlog(2),
            "csv" => Utf8(flight.Rows(TrackTable.Header, TrackTable.ToRow)),
            _ => Sample.Gzip(Utf8(string.Join('\n', [TrackTable.Header, .. rows[20..], .. rows[..40]]))),
        };
    }

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static void AssertSame(Flight flight, IReadOnlyList<GpsFix> read, double toleranceM = 0.01, bool hasVelocity = true)
    {
        Assert.Equal(flight.Fixes.Select(fix => fix.Time), read.Select(fix => fix.Time));
        foreach (var (truth, fix) in flight.Fixes.Zip(read))
        {
            Assert.InRange(truth.Place.DistanceM(fix.Place), 0, toleranceM);
            Assert.Equal(truth.Place.AltitudeM, fix.Place.AltitudeM, 0.02);
            Assert.Equal(hasVelocity ? flight.SpeedMps : -1, fix.SpeedMps ?? -1, 0.01);
            Assert.Equal(0, Angles.Wrap180(hasVelocity ? fix.CourseDeg!.Value - flight.CourseDeg : fix.CourseDeg ?? 0), 0.05);
        }
    }
}
