using System.IO.Compression;
using System.Text;
using PiLocator.Core;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Tests.Text;

/// <summary>A file in memory, and the warnings that reading it gave.</summary>
internal sealed class Sample(byte[] bytes, string name = "sample")
{
    public Sample(string text, string name = "sample") : this(Encoding.UTF8.GetBytes(text), name) { }

    public List<string> Warnings { get; } = [];

    public static DateTime Utc(string text) => DateTimeOffset.Parse($"{text}Z", null).UtcDateTime;

    public static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(bytes);
        return packed.ToArray();
    }

    public T Read<T>(Func<Input, T> read)
    {
        using var input = new Input(new MemoryStream(bytes), name, Warnings.Add);
        return read(input);
    }

    /// <summary>What was read, which must have given no warning.</summary>
    public T ReadCleanly<T>(Func<Input, T> read)
    {
        var value = Read(read);
        Assert.Empty(Warnings);
        return value;
    }

    public string Refusal<T>(Func<Input, T> read) => Assert.Throws<InputException>(() => Read(read)).Message;
}
