using CsCheck;
using PiLocator.Core;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Tests.Text;

public class TimeTextTests
{
    [Theory]
    [InlineData("2026-05-20T14:03:07.250Z")]
    [InlineData("2026-05-20t14:03:07.250000000z")]
    [InlineData("2026-05-20 14:03:07.25")]
    [InlineData("2026-05-20 14:03:07,25 UTC")]
    [InlineData("2026-05-20T19:33:07.25+05:30")]
    [InlineData("2026-05-20 19:33:07.25 +0530")]
    [InlineData("2026-05-20 10:03:07.25-04")]
    [InlineData("2026-05-21 02:03:07.25 GMT+12")]
    [InlineData("2026/5/20 14:03:07.25")]
    [InlineData("20260520T140307.25Z")]
    [InlineData("20260520140307.25")]
    [InlineData("20.05.2026 14:03:07,25")]
    [InlineData("20.05.26 14:03:07.25")]
    [InlineData("20/05/2026 14:03:07.25")]
    [InlineData("5/20/2026 2:03:07.25 PM")]
    [InlineData("20 May 2026 14:03:07.25")]
    [InlineData("20-May-2026 14:03:07.25")]
    [InlineData("Wed, May 20, 2026, 2:03:07.25 p.m.")]
    [InlineData("1779285787.25")]
    [InlineData("1779285787,25")]
    [InlineData("1779285787250")]
    [InlineData("1779285787250000")]
    [InlineData("1779285787250000000")]
    [InlineData("1.77928578725E9")]
    public void One_moment_has_many_spellings(string text)
    {
        var time = TimeText.Parse(text);
        Assert.Equal((new DateTime(2026, 5, 20, 14, 3, 7, 250), DateTimeKind.Utc), (time, time.Kind));
    }

    [Theory]
    [InlineData("05/10/2026 14:03:07", "may have the day or the month first")]
    [InlineData("20/05/26 14:03:07", "no year of four digits")]
    [InlineData("14:03:07", "not a date and time")]
    [InlineData("May 20 14:03:07", "not a date and time")]
    [InlineData("2026-05-20", "not a date and time")]
    [InlineData("2026-02-30T14:03:07Z", "not a date and time")]
    [InlineData("2026-05-20 14:03:07 CEST", "not a date and time")]
    [InlineData("46162.585", "not a date and time")]
    [InlineData("1.77929E+09", "not a date and time")]
    public void What_is_not_plain_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => TimeText.Parse(text)).Message);

    [Theory]
    [InlineData("2026-05-20", 0)]
    [InlineData("20260520", 0)]
    [InlineData("2026-05-20 14:00", 14)]
    public void At_the_end_of_a_span_a_date_alone_is_the_start_of_its_day(string text, int hour)
    {
        var time = TimeText.ParseDayOrTime(text);
        Assert.Equal((new DateTime(2026, 5, 20, hour, 0, 0), DateTimeKind.Utc), (time, time.Kind));
    }

    [Theory]
    [InlineData("2026-02-30")]
    [InlineData("05/10/2026")]
    [InlineData("0001-01-01")]
    [InlineData("0026-05-20 14:03:07")]
    [InlineData("20.05.0026 14:03:07")]
    [InlineData("20 May 2026 2pm")]
    public void But_not_one_that_is_impossible_or_unclear(string text) =>
        Assert.Throws<InputException>(() => TimeText.ParseDayOrTime(text));

    [Fact]
    public void Midnight_is_twelve_AM() => Assert.Equal(new(2026, 5, 20, 0, 3, 7), TimeText.Parse("5/20/2026 12:03:07 AM"));

    [Fact]
    public void What_is_written_reads_back_to_the_nearest_millisecond() =>
        Gen.Long[0, 100 * 365 * TimeSpan.TicksPerDay].Select(DateTime.UnixEpoch.AddTicks).ForAll(
            time => Assert.Equal(time, TimeText.Parse(TimeText.Format(time)), TimeSpan.FromMilliseconds(0.5)));
}
