using CsCheck;
using PiLocator.Formats.Counter;

namespace PiLocator.Formats.Tests.Counter;

public sealed class CounterLineTests
{
    // As version 1 of the firmware writes them.
    private const string Beep = "$PPLCB,1108,1009,1423.70,29.6,102*6C", Status = "$PPLCS,4090,1,-64.9,15*5C";

    [Fact]
    public void The_firmwares_sentences_are_read()
    {
        Assert.Equal(new BeepSentence(1.108, 1.009, 1423.7, 29.6, 0.102), CounterLine.Parse(Beep));
        Assert.Equal(new StatusSentence(4.09, -64.9, 0.15), CounterLine.Parse(Status));
    }

    [Fact]
    public void A_later_firmware_may_add_fields() =>
        Assert.Equal(CounterLine.Parse(Beep), CounterLine.Parse(Checked($"{Beep[1..^3]},new,7")));

    [Fact]
    public void A_sentence_behind_a_torn_one_is_read() =>
        Assert.Equal(CounterLine.Parse(Beep), CounterLine.Parse($"$PPLCS,40{Beep}"));

    [Theory]
    [InlineData("712.4", 712.4)]
    [InlineData(" 712 \t", 712)]
    public void The_papers_bare_number_is_read(string line, double hz) =>
        Assert.Equal(new BarePitch(hz), CounterLine.Parse(line));

    [Theory]
    [InlineData("")]
    [InlineData("0.00")]
    [InlineData("-712.4")]
    [InlineData("nan")]
    [InlineData("ovf")]
    [InlineData("Infinity")]
    [InlineData("7e2")]
    [InlineData("712.4713.1")]
    [InlineData("712,4")]
    [InlineData("29.6,102*4A")]
    [InlineData("$PPLCB,1108,1009,1423.70,29.6,102")]
    public void Anything_else_is_no_beep(string line) => Assert.Null(CounterLine.Parse(line));

    [Theory]
    [InlineData("PPLCB,99999999999999999999,99999999999999999999,712.4,20,100")]
    [InlineData("PPLCB,1108,99999999999,712.4,20,100")]
    [InlineData("PPLCB,4000000000,1009,712.4,20,100")]
    [InlineData("PPLCB,1108,1009,99999999,20,100")]
    [InlineData("PPLCB,1108,1009,712.4,9999,100")]
    [InlineData("PPLCB,1108,1009,712.4,20,99999999")]
    [InlineData("PPLCS,4090,1,-99999,15")]
    public void A_well_formed_sentence_that_cannot_be_true_is_dropped(string body) =>
        Assert.Null(CounterLine.Parse(Checked(body)));

    [Fact]
    public void What_was_written_is_read_back() =>
        Gen.Select(Gen.UInt[600, uint.MaxValue], Gen.Int[25_000, 260_000], Gen.Int[1, 600]).Sample(
            (ms, centihertz, length) => CounterLine.Parse(Checked($"PPLCB,{ms},{ms - 600},{centihertz / 100.0:F2},20.0,{length}"))
                == new BeepSentence(ms / 1e3, (ms - 600) / 1e3, centihertz / 100.0, 20, length / 1e3),
            seed: "0N0XIzNsQ0O2", threads: 1);

    [Fact]
    public void One_wrong_or_lost_character_never_gives_another_beep() =>
        Gen.Select(Gen.Int[0, Beep.Length - 1], Gen.String[Gen.Char[' ', '~'], 0, 1]).Sample(
            (at, put) => CounterLine.Parse(Beep.Remove(at, 1).Insert(at, put)) is var line
                && (line is null || line == CounterLine.Parse(Beep)),
            seed: "0N0XIzNsQ0O2", iter: 5000, threads: 1);

    private static string Checked(string body) => $"${body}*{body.Aggregate(0, (sum, letter) => sum ^ letter):X2}";
}
