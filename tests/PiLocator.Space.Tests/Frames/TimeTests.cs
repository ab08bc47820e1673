using System.Globalization;
using PiLocator.Formats.Space;
using PiLocator.Space.Time;
using static PiLocator.Space.Tests.Known;

namespace PiLocator.Space.Tests.Frames;

public class TimeTests
{
    [Fact]
    public async Task Leap_seconds_are_those_of_erfa()
    {
        const string script =
            "import erfa\nfor y in range(1972, 2022):\n for m in range(1, 13): print(y, m, int(erfa.dat(y, m, 1, 0)))";
        var months = (await Tool.RunAsync("/usr/bin/python3", "-c", script)).Succeeded().Trim().Split('\n');

        Assert.Equal(600, months.Length);
        foreach (var month in months.Select(
            line => line.Split(' ').Select(word => int.Parse(word, CultureInfo.InvariantCulture)).ToArray()))
        {
            var first = new DateTime(month[0], month[1], 1);
            Assert.Equal(month[2], Instant.FromUtc(first).TaiMinusUtcS);
            Assert.Equal(first, Instant.FromUtc(first).Utc);
            Assert.Equal(first.AddMonths(1).AddSeconds(-0.5), Instant.FromUtc(first.AddMonths(1).AddSeconds(-0.5)).Utc);
        }
    }

    [Fact]
    public void A_leap_second_is_counted()
    {
        Assert.Equal(2, Utc("2017-01-01T00:00:00") - Utc("2016-12-31T23:59:59"));
        Assert.Equal(0.5, Utc("2017-01-01T00:00:00") - Utc("2016-366T23:59:60.5Z"));
    }

    [Theory]
    [InlineData("TAI", "05:00:37", 1e-9)]
    [InlineData("TT", "05:01:09.184", 1e-9)]
    [InlineData("GPS", "05:00:18", 1e-9)]
    [InlineData("TDB", "05:01:09.18419", 5e-5)]
    public void Each_scale_names_the_same_moment(string scale, string reading, double withinS) =>
        Assert.Equal(0, CcsdsTime.Parse($"2019-06-28T{reading}", CcsdsTime.Scale(scale)) - Utc("2019-06-28T05:00:00"), withinS);

    [Fact]
    public void A_nanosecond_is_not_lost() =>
        Assert.Equal(1e-9, Utc("2026-05-10T00:00:00") + 1e-9 - Utc("2026-05-10T00:00:00"), 1e-15);

    [Fact]
    public void Gmat_counts_days_of_tai() =>
        Assert.Equal(28662.708761574074m, Math.Round(Gmd.Epoch(Utc("2019-06-28T05:00:00")), 12));

    [Fact]
    public void Utc_before_its_leap_seconds_is_refused() => Refused("before 1972", () => Utc("1969-07-20T20:17:00"));
}
