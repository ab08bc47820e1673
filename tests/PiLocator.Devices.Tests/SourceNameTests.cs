using CsCheck;
using PiLocator.Core;
using PiLocator.Devices.Gps;
using PiLocator.Devices.Radios;

namespace PiLocator.Devices.Tests;

// Creating a source touches no device, so these names lead nowhere.
public sealed class SourceNameTests
{
    private static Hardware Nowhere => new(TimeProvider.System, "/nonexistent");

    [Theory]
    [InlineData("auto", "auto")]
    [InlineData(" Serial:/dev/ttyUSB0@4800", "serial:/dev/ttyUSB0@4800")]
    [InlineData("serial:/dev/serial/by-path/pci-0:1.2:1.0-port0", "serial:/dev/serial/by-path/pci-0:1.2:1.0-port0")]
    [InlineData("serial:/home/a@b/gps", "serial:/home/a@b/gps")]
    [InlineData("gpsd", "gpsd:127.0.0.1:2947")]
    [InlineData("gpsd:localhost", "gpsd:localhost:2947")]
    [InlineData("gpsd:[::1]:3000", "gpsd:[::1]:3000")]
    [InlineData("mavlink:udp:0.0.0.0:14551", "mavlink:udp:0.0.0.0:14551")]
    [InlineData("mavlink:/dev/serial0@921600", "mavlink:/dev/serial0@921600")]
    public void A_gps_is_named(string text, string name) => Assert.Equal(name, GpsSources.Create(text, Nowhere).Name);

    [Theory]
    [InlineData("arduino:/dev/ttyUSB1", "arduino:/dev/ttyUSB1")]
    [InlineData("rtlsdr", "rtlsdr")]
    [InlineData("rtlsdr:00000001", "rtlsdr:00000001")]
    [InlineData("rtltcp:localhost", "rtltcp:localhost:1234")]
    [InlineData("alsa", "alsa:default")]
    [InlineData("alsa:plughw:1,0", "alsa:plughw:1,0")]
    public void A_radio_is_named(string text, string name) => Assert.Equal(name, RadioSources.Create(text, new(), Nowhere).Name);

    [Theory]
    [InlineData("/dev/ttyUSB0", "use auto, serial:PATH[@BAUD], gpsd")]
    [InlineData("serial", "is not a GPS source")]
    [InlineData("auto:fast", "is not a GPS source")]
    [InlineData("serial:/dev/ttyUSB0@fast", "is not PATH@BAUD")]
    [InlineData("gpsd:localhost:99999", "is not HOST:PORT")]
    [InlineData("gpsd:2947", "is not HOST:PORT")]
    [InlineData("mavlink:udp:14550", "is not HOST:PORT")]
    [InlineData("mavlink:tcp:127.0.0.1:5760", "mavlink:udp:HOST:PORT")]
    public void A_wrong_name_gets_the_right_form(string text, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => GpsSources.Create(text, Nowhere)).Message);

    [Fact]
    public void Any_name_is_refused_or_gives_a_source_whose_name_means_the_same() =>
        Gen.Select(Gen.OneOf("serial:", "gpsd:", "mavlink:", "mavlink:udp:", ""), Gen.String[Gen.Char["a1:@[]./-9"], 0, 12])
            .Sample((kind, address) =>
            {
                var name = "";
                var fault = Record.Exception(() => { name = GpsSources.Create(kind + address, Nowhere).Name; });
                return fault is InputException || (fault is null && GpsSources.Create(name, Nowhere).Name == name);
            }, seed: "0N0XIzNsQ0O2", iter: 3000, threads: 1);

    [Fact]
    public void Lines_are_the_same_however_the_bytes_are_cut() =>
        Gen.Select(Gen.String[Gen.Char["ab\r\n"], 0, 200], Gen.Int[1, 20]).Sample((text, size) =>
        {
            var splitter = new LineSplitter();
            var lines = System.Text.Encoding.ASCII.GetBytes(text + "\n").Chunk(size).SelectMany(bytes => splitter.Push(bytes));
            return lines.SequenceEqual(text.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries));
        }, seed: "0N0XIzNsQ0O2", threads: 1);

    [Fact]
    public void Of_an_endless_line_only_the_end_is_kept()
    {
        var line = Assert.Single(new LineSplitter(longest: 100).Push([.. new byte[100_000], .. "end\n"u8]));

        Assert.InRange(line.Length, 100, 200);
        Assert.EndsWith("end", line);
    }
}
