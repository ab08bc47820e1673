using PiLocator.Formats.Tables;
using PiLocator.Formats.Tests.Text;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Tests.Tables;

public class TableTests
{
    private const string A = "2026-05-10T14:03:07Z", B = "2026-05-10T14:03:08Z";
    private static readonly Column Range = new("range_m", Quantity.Metres, "range"), Name = new("name");

    [Theory]
    [InlineData($"time,range_m\n{A},1234.5\n{B},-20\n")]
    [InlineData($"Range (m) , TIME \r\n1234.5, {A}\r\n\r\n   \r\n,\r\n-20, {B}")]
    [InlineData($"sep=;\nTime and range\nExported;today\n\ntime;range_m\n{A};1234,5\n{B};−20\n")]
    [InlineData($"time\trange_m\n{A}\t1.234,5\n{B}\t-20\n")]
    [InlineData($"time;range_m\n{A};1\u00A0234,5\n{B};-20\n")]
    [InlineData($"time|range_m|\n{A}|1.2345e3|\n{B}|-20|\n")]
    [InlineData($"# time range_m\n{A}   1234.5\n# a remark\n{B}   -20\n")]
    [InlineData($"\"time\",\"range_m\"\n\"{A}\",\"1,234.5\"\n\"{B}\",\"-20\"\n")]
    [InlineData($"time,range\n{A},1234.5 m\n{B},-0.02km\n")]
    [InlineData($"time,range\n(UTC),[km]\n{A},1.2345\n{B},-0.02\n")]
    [InlineData($"time,range_km\n{A},1.2345\ntime,range_km\n{B},-0.02\n")]
    [InlineData($"time,note,range_m\n{A},\"one,\ntwo \"\"2\"\"\",1234.5\n{B},5\" mast,-20\n")]
    [InlineData($"time,timestamp,range_m\n0.0,{A},1234.5\n1.0,{B},-20\n")]
    [InlineData("Date;Time;Range\n10.05.2026;14:03:07;1234,5\n10.05.2026;14:03:08;-20\n")]
    public void A_table_reads_the_same_however_it_was_saved(string text)
    {
        var rows = new Sample(text).ReadCleanly(Read);
        Assert.Equal([Sample.Utc("2026-05-10 14:03:07"), Sample.Utc("2026-05-10 14:03:08")], rows.Select(row => row.Time));
        Assert.Equal([1234.5, -20], rows.Select(row => Math.Round(row.RangeM, 9)));
    }

    [Theory]
    [InlineData($"time;range_m\n{A};1,234\n{B};2,5\n", 1.234)]
    [InlineData($"time;range_m\n{A};1,234\n", 1.234)]
    [InlineData($"time;range_m\n{A};1.234\n{B};2,5\n", 1234)]
    [InlineData($"time,range_m\n{A},1.234\n", 1.234)]
    [InlineData($"time,range_m,snr\n{A},\"1,234\",20.5\n", 1234)]
    public void The_rest_of_the_table_shows_what_a_mark_before_three_digits_is(string text, double first) =>
        Assert.Equal(first, new Sample(text).ReadCleanly(Read)[0].RangeM);

    [Fact]
    public void A_later_date_shows_whether_the_day_comes_first() => Assert.Equal(
        Sample.Utc("2026-05-12 23:59:59"),
        new Sample("time,range\n12/05/2026 23:59:59,1\n13/05/2026 00:00:01,2\n").ReadCleanly(Read)[0].Time);

    [Theory]
    [InlineData("", "sample: the file is empty")]
    [InlineData($"time,distance\n{A},1\n", "line 1: not a table: there is no column range_m in 'time,distance'")]
    [InlineData($"time,range,Range\n{A},1,2\n", "two columns are called range_m")]
    [InlineData($"time,range\n{A},1234,5\n{B},2,5\n", "line 2: 3 cells under 2 names; with decimal commas")]
    [InlineData($"time,range\n{A},\"1,234\"\n", "line 2: the comma in '1,234' may mark decimals or thousands")]
    [InlineData($"time,range\n{A},12 furlongs\n", "line 2: range_m '12 furlongs' is not a number")]
    [InlineData("time,range\n05/10/2026 14:03:07,1\n", "line 2: '05/10/2026' may have the day or the month first")]
    public void What_cannot_be_known_is_refused_with_its_cause(string text, string cause) =>
        Assert.Contains(cause, new Sample(text).Refusal(Read));

    [Theory]
    [InlineData($"{B},#DIV/0!\n", "range_m '#DIV/0!' is not a number")]
    [InlineData($"{B},NaN\n", "range_m is missing")]
    [InlineData($"{B},1e999\n", "range_m '1e999' is not a number")]
    [InlineData($"{B},(20)\n", "range_m '(20)' is not a number")]
    [InlineData($"{B}\n", "only 1 of 2 cells")]
    [InlineData($"{B},12\0\0", "cut off in the middle of a number")]
    [InlineData("\"Total,20\n", "only 1 of 2 cells")]
    public void A_damaged_row_is_skipped_and_counted_and_spoils_no_other(string row, string cause)
    {
        var good = string.Concat(Enumerable.Repeat($"{A},1234.5\n", 10));
        var sample = new Sample($"time,range\n{good}{row}{good}");
        Assert.Equal(Enumerable.Repeat(1234.5, 20), sample.Read(Read).Select(row => row.RangeM));
        Assert.Equal([$"sample: skipped 1 damaged row (line 12: {cause})"], sample.Warnings);
    }

    [Fact]
    public void Too_many_columns_are_refused() =>
        Assert.Contains("limit of 2000 columns", new Sample($"time,range{new string(',', Limits.Columns)}\n").Refusal(Read));

    [Theory]
    [InlineData("=HYPERLINK(\"x\")", "\"'=HYPERLINK(\"\"x\"\")\"")]
    [InlineData("@home", "'@home")]
    [InlineData("'-5", "''-5")]
    [InlineData("'tis", "'tis")]
    [InlineData("a;b", "\"a;b\"")]
    public void A_name_stays_text_and_reads_back(string name, string cell)
    {
        Assert.Equal(cell, Cells.FromText(name));
        var sample = new Sample($"time,name\n{A},{cell}\n");
        Assert.Equal([name], sample.ReadCleanly(input => Table.Open(input, "a table", Name).Read(row => row.Text(Name))));
    }

    private static List<(DateTime Time, double RangeM)> Read(Input input) =>
        Table.Open(input, "a table", Column.Time, Range).Read(row => (row.Time(), row.Number(Range)));
}
