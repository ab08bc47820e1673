using System.Text;
using PiLocator.Core;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Tests.Text;

public class InputTests
{
    private static readonly byte[] Log =
        Encoding.ASCII.GetBytes(string.Concat(Enumerable.Range(0, 50_000).Select(n => $"{n}\n")));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-8", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void Text_reads_the_same_in_every_encoding(string name, bool withMark)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes = [.. withMark ? encoding.GetPreamble() : [], .. encoding.GetBytes("course 12°\r\nÅland\rb\n\nc")];
        Assert.Equal(
            [new(1, "course 12°"), new(2, "Åland"), new(3, "b"), new(4, ""), new Line(5, "c", Ended: false)],
            new Sample(bytes).ReadCleanly(Lines));
    }

    [Fact]
    public void A_line_that_ends_in_a_power_cuts_zeros_is_torn() =>
        Assert.Equal(
            [new(1, "whole"), new(2, "to", Ended: false), new Line(2, "next")], new Sample("whole\nto\0\0\0next\n").Read(Lines));

    [Fact]
    public void Gzip_is_unpacked_also_when_files_were_joined() =>
        Assert.Equal(100_000, new Sample([.. Sample.Gzip(Log), .. Sample.Gzip(Log)]).ReadCleanly(Lines).Count);

    [Fact]
    public void Damaged_gzip_is_refused()
    {
        var packed = Sample.Gzip(Log);
        packed[^6] ^= 1;
        Assert.Equal("sample: the gzip file is damaged", new Sample(packed).Refusal(Lines));
    }

    [Fact]
    public void Gzip_that_unpacks_beyond_belief_is_refused()
    {
        var packed = new MemoryStream();
        using (var gzip = new System.IO.Compression.GZipStream(packed, System.IO.Compression.CompressionLevel.Optimal))
            gzip.Write(new byte[2 * Limits.FreelyUnpackedBytes]);
        Assert.Contains("over 200 times its size", new Sample(packed.ToArray()).Refusal(input =>
        {
            input.CopyTo(Stream.Null);
            return 0;
        }));
    }

    [Fact]
    public void A_line_may_be_as_long_as_the_limit_and_no_longer()
    {
        Assert.Equal(2, new Sample($"a\n{new string('x', Limits.LineLength)}\n").Read(Lines).Count);
        Assert.StartsWith("sample, line 2: longer than the limit", new Sample($"a\n{new string('x', 65_537)}").Refusal(Lines));
    }

    [Fact]
    public void A_file_that_is_too_large_is_refused_unread()
    {
        using var folder = new ScratchFolder();
        using (var sparse = File.Create(folder["huge.csv"]))
            sparse.SetLength(Limits.LogBytes + 1);
        using var input = InputFile.Open(folder["huge.csv"]);
        Assert.Contains("limit of 1024 MB", Assert.Throws<InputException>(() => Lines(input)).Message);
        Assert.Equal(0, input.Position);
    }

    [Fact]
    public void More_records_than_the_limit_are_refused()
    {
        var damage = new Damage(Input.FromText("", "log"), "row");
        for (var row = 0; row < Limits.Records; row++)
            damage.Keep();
        Assert.Contains("limit of 2000000 rows", Assert.Throws<InputException>(damage.Keep).Message);
    }

    [Fact]
    public void A_missing_file_and_a_folder_are_named()
    {
        using var folder = new ScratchFolder();
        Assert.Equal($"{folder["x"]}: no such file", Assert.Throws<InputException>(() => InputFile.Open(folder["x"])).Message);
        Assert.Contains("is a folder", Assert.Throws<InputException>(() => InputFile.Open(folder.Path)).Message);
    }

    private static List<Line> Lines(Input input) => [.. input.Lines()];
}
