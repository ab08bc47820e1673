using CsCheck;
using PiLocator.Devices.Gps;
using PiLocator.Devices.Tests.Rigs;
using PiLocator.Formats.Gpsd;

namespace PiLocator.Devices.Tests.Gps;

public sealed class GpsdTests
{
    private const string Place = """ "class":"TPV","device":"a","mode":3,"lat":44.9,"lon":-68.65 """;
    private const string Whole =
        $$"""{{{Place}},"time":"2026-05-10T14:00:00.200Z","altMSL":350,"speed":5,"track":90,"velD":-1.5}""";

    [Fact]
    public async Task A_real_gpsd_gives_each_fix_once_and_its_end_is_noticed()
    {
        await using var machine = new Machine();
        var address = Daemon.FreeAddress();
        var gpsd = machine.Own(Daemon.Gpsd(address, machine, machine.Plug("gps").Repeat(Sentences.Gps)));
        var gps = machine.Gps($"gpsd:{address}");

        await gps.Until(() => gps.Reports.Count(report => report.Fix is not null) >= 10);
        gps.Faults.Clear();
        gpsd.Stop();

        var fixes = gps.Reports.Select(report => report.Fix).OfType<Core.Tracks.GpsFix>().ToArray();
        Assert.Distinct(fixes.Select(fix => fix.Time));
        var last = fixes[^1];
        Assert.Equal(
            (Sentences.Latitude, Sentences.Longitude, 350, 90), (last.Latitude, last.Longitude, last.AltitudeM, last.CourseDeg));
        Assert.Equal(51.444, last.SpeedMps!.Value, 0.001);
        Assert.Equal((Sentences.Start.Date, null), (last.Time.Date, last.ClimbMps));

        // HDOP 0.9, as on a serial port.
        Assert.Equal(0.9 * 2 * 1.51, last.AccuracyM!.Value, 0.01);

        // In Maine the compass points some 15 degrees west.
        Assert.InRange(last.VariationDeg!.Value, -18, -13);
        await gps.Fault("no gpsd answers");
    }

    [Fact]
    public async Task A_gpsd_without_a_receiver_is_a_fault()
    {
        await using var machine = new Machine();
        var address = Daemon.FreeAddress();
        machine.Own(Daemon.Gpsd(address, machine, null));
        var gps = machine.Gps($"gpsd:{address}");

        await gps.Until(() => new GpsdGps(address, machine.Clock).ReceiversAsync(default).Result is []);
        machine.Hurry();

        Assert.Contains("cgps", await gps.Fault("reports no GPS"));
    }

    [Fact]
    public void A_fix_told_in_parts_is_given_once_with_its_first_arrival()
    {
        var decoder = new GpsdDecoder();

        Assert.Empty(decoder.Push($$"""{{{Place}},"time":"2026-05-10T14:00:00.200Z","altMSL":350}""", 1));
        var report = Assert.Single(decoder.Push(Whole, 2));
        Assert.Empty(decoder.Push(Whole, 3));

        Assert.Equal(new(new(Sentences.Start.AddSeconds(0.2), 44.9, -68.65, 350, 5, 90, 1.5), 1), report);
    }

    [Theory]
    [InlineData(""" "class":"SKY","hdop":2 """, """ "eph":38 """, 6.04)]
    [InlineData(""" "class":"SKY","hdop":2 """, """ "eph":9.5,"status":2 """, 6.04)]
    [InlineData(""" "class":"SKY" """, """ "epx":18,"epy":24 """, 6.04)]
    [InlineData(""" "class":"SKY","hdop":2 """, """ "eph":12.3 """, 12.3)]
    [InlineData(""" "class":"SKY" """, """ "eph":2.5 """, 2.5)]
    [InlineData(""" "class":"SKY" """, """ "eph":40 """, 40)]
    [InlineData(""" "class":"SKY","hdop":2 """, """ "eph":40 """, 40)]
    [InlineData(""" "class":"SKY","hdop":1.8 """, """ "eph":38 """, 6.04)]
    [InlineData(""" "class":"SKY","hdop":2 """, """ "eph":38.019 """, 6.04302)]
    [InlineData(""" "class":"GST","lat":4,"lon":4 """, """ "eph":38 """, 6.04)]
    public void The_accuracy_is_the_receivers_own_or_that_of_its_HDOP(string report, string errors, double accuracyM)
    {
        var decoder = new GpsdDecoder();
        decoder.Push(Whole.Replace("00.200", "00.000"), 0);
        decoder.Push($$"""{"device":"a",{{report}}}""", 0);

        var fix = Assert.Single(decoder.Push($"{Whole[..^1]},{errors}}}", 0)).Fix!.Value;

        Assert.Equal(accuracyM, fix.AccuracyM!.Value, 1e-6);
    }

    [Fact]
    public void A_fix_that_never_gets_whole_is_given_when_the_next_begins()
    {
        var decoder = new GpsdDecoder();
        decoder.Push($$"""{{{Place}},"time":"2026-05-10T13:59:59Z"}""", 1);

        Assert.Equal([1, 2], decoder.Push(Whole, 2).Select(report => report.Arrived));
    }

    [Fact]
    public void A_second_receiver_waits_until_the_first_has_lost_its_fix()
    {
        var decoder = new GpsdDecoder();
        var other = Whole.Replace("\"a\"", "\"b\"").Replace("00.200", "01.000");
        decoder.Push(Whole, 0);

        Assert.Empty(decoder.Push(other, 0));
        decoder.Push("""{"class":"TPV","device":"a","mode":1}""", 0);
        Assert.NotNull(Assert.Single(decoder.Push(other, 0)).Fix);
    }

    [Fact]
    public void An_unknown_mode_between_fixes_is_no_loss_of_the_fix_unless_it_lasts()
    {
        const string unknown = """{"class":"TPV","device":"a","mode":0}""";
        var decoder = new GpsdDecoder();
        string[] lines = [Whole, unknown, Whole.Replace("00.200", "01.200"), unknown, unknown, Whole.Replace("00.200", "02.200")];

        Assert.Equal([true, true, true], lines.SelectMany(line => decoder.Push(line, 0)).Select(report => report.Fix.HasValue));
        Assert.Null(Assert.Single(Enumerable.Range(0, 4).SelectMany(_ => decoder.Push(unknown, 0))).Fix);
    }

    [Theory]
    [InlineData("\"mode\":3", "\"mode\":1")]
    [InlineData("\"mode\":3", "\"mode\":3,\"status\":5")]
    [InlineData("\"lat\":44.9,\"lon\":-68.65", "\"lat\":0,\"lon\":0")]
    [InlineData("44.9", "144.9")]
    public void A_guess_or_a_zero_is_no_fix(string from, string to) =>
        Assert.Null(Assert.Single(new GpsdDecoder().Push(Whole.Replace(from, to), 0)).Fix);

    [Fact]
    public void A_damaged_line_never_throws_nor_leaves_the_earth() =>
        Gen.Select(Gen.Int[0, Whole.Length - 6], Gen.Int[0, 5], Gen.OneOf("", "null", "1e999", "[", "\"", "-", "9", "{}", ","))
            .Sample(
            (at, cut, put) => new GpsdDecoder().Push(Whole.Remove(at, cut).Insert(at, put), 0)
                .All(report =>
                    report.Fix is null or { Latitude: >= -90 and <= 90, SpeedMps: null or < 1e9, AltitudeM: null or < 1e9 }),
            seed: "0N0XIzNsQ0O2", iter: 3000, threads: 1);
}
