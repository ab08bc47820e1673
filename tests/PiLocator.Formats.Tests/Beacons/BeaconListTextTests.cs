using PiLocator.Core;
using PiLocator.Core.Signals.Collars;
using PiLocator.Formats.Beacons;

namespace PiLocator.Formats.Tests.Beacons;

public class BeaconListTextTests
{
    [Theory]
    [InlineData("name,frequency\ndoe,150.125\nbuck,150.14")]
    [InlineData("name,frequency\ndoe,150125\nbuck,150140000\ndoe,150.125\n")]
    [InlineData("Flight of 3 May\r\n\r\nSex;Animal ID;Freq (MHz)\r\nf;doe;150,125\r\nm;buck;150,140\r\n")]
    [InlineData("name\tfrequency_khz\ndoe\t150,125\nbuck\t150,140\n")]
    [InlineData("name;frequency (kHz)\ndoe;150.125\nbuck;150.140\n")]
    [InlineData("name|frequency\ndoe|150.125 MHz\nbuck|150140k\nlost|\nTotal|300.265\n")]
    [InlineData("name,frequency_hz\ndoe,\"150,125,000\"\nbuck,1.5014E+08\n")]
    [InlineData("name frequency\ndoe 150.125\nbuck 150.140\n")]
    [InlineData("name;frequency\ndoe;150,125\nbuck;150,140\n")]
    [InlineData("name,MHz,pulse rate\ndoe,150.125,?\nbuck,150.14,n/a\nDOE,150.125,\n")]
    [InlineData("doe = 150.125; buck=150140 kHz;")]
    [InlineData("doe = 150.125;\nbuck = 150.14\n")]
    public void A_list_is_read_as_people_keep_it(string text) =>
        Assert.Equal([new("doe", 150_125_000), new("buck", 150_140_000)], BeaconListText.Parse(text).All);

    [Theory]
    [InlineData("name,frequency\ndoe,150.125\nbuck,15O.14x\n", "line 3")]
    [InlineData("name,frequency_hz\ndoe,150.1255\n", "check its unit")]
    [InlineData("name,frequency,pulses_per_minute\ndoe,150.125,0\n", "line 2")]
    [InlineData("name,channel\ndoe,3\n", "no column frequency")]
    [InlineData("name,frequency\n\n", "no beacon")]
    [InlineData("/etc/hostname", "is not NAME = FREQUENCY")]
    public void What_cannot_be_read_is_refused_so_that_no_animal_is_left_out_unseen(string text, string fault) =>
        Assert.Contains(fault, Assert.Throws<InputException>(() => BeaconListText.Parse(text)).Message);

    [Fact]
    public void Of_a_living_and_a_dead_animals_rates_the_first_is_expected() =>
        Assert.Equal(40, BeaconListText.Parse("name,frequency,pulse rate\ndoe,150.125,40 / 80").All[0].PulsesPerMinute);

    [Fact]
    public void The_line_that_a_journal_keeps_begins_no_formula()
    {
        var list = new BeaconList([new("+cmd|x", 150e6)]);

        Assert.Equal("%2Bcmd|x = 150M", BeaconListText.Show(list));
        Assert.Equal(list, BeaconListText.Parse(BeaconListText.Show(list)));
    }

    [Fact]
    public void Any_name_comes_back_from_the_line_and_from_the_table()
    {
        var list = new BeaconList([new("=1+1; \"50%3B\" @ Ågot, <b>", 148_012_345, 42.5), new("007", 433_920_000)]);

        Assert.Equal(list, BeaconListText.Parse(BeaconListText.Show(list)));
        Assert.Equal(list, BeaconListText.Parse(BeaconListText.ToTable(list)));
    }
}
