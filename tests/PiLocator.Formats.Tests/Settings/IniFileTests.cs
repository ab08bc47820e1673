using System.Text;
using PiLocator.Core;
using PiLocator.Formats.Settings;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Tests.Settings;

public sealed class IniFileTests
{
    [Theory]
    [InlineData("gps=serial:/dev/ttyUSB0@4800", "serial:/dev/ttyUSB0@4800")]
    [InlineData("\t gps :\u00A0gpsd:localhost:2947  ", "gpsd:localhost:2947")]
    [InlineData("gps = auto   # or gpsd", "auto")]
    [InlineData("gps = auto\t; or gpsd", "auto")]
    [InlineData("gps = port#2;b", "port#2;b")]
    [InlineData("gps = \"my # port\" # quoted", "my # port")]
    [InlineData("gps\u200B = “auto”", "auto")]
    [InlineData("gps = ", "")]
    [InlineData("gps = # not yet", "")]
    public void A_value_is_read_as_it_was_meant(string line, string value) =>
        Assert.Equal([new(4, "gps", value)], IniFile.Read(Input.FromText($"# a = b\n\n[station] ; here\n{line}", "a.ini")));

    [Theory]
    [InlineData("utf-8", "\r\n")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("latin1", "\r")]
    public void So_is_a_file_from_any_editor(string encodingName, string lineEnd)
    {
        var encoding = Encoding.GetEncoding(encodingName);
        byte[] bytes = [.. encoding.Preamble, .. encoding.GetBytes($"gain = 30,5{lineEnd}data = /home/zoë/hunts{lineEnd}")];

        Assert.Equal(
            [new(1, "gain", "30,5"), new(2, "data", "/home/zoë/hunts")], IniFile.Read(new(new MemoryStream(bytes), "a.ini")));
    }

    [Theory]
    [InlineData("frequency 433.2M")]
    [InlineData("= 5")]
    [InlineData("[station")]
    public void A_line_that_is_no_setting_is_named(string line) => Assert.StartsWith(
        $"a.ini, line 2: '{line}' is not a setting",
        Assert.Throws<InputException>(() => IniFile.Read(Input.FromText($"gain = 1\n{line}\n", "a.ini")).ToList()).Message);
}
