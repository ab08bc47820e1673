using System.Text;
using PiLocator.Formats.Text;

namespace PiLocator.Formats.Recordings;

/// <summary>IQ with no header. Its encoding comes from the hunter, the name's ending, or the look of the bytes.</summary>
internal static class RawIq
{
    /// <summary>The right reading of radio noise has a small fraction of the power of a wrong one, which fills the whole scale.</summary>
    private const double PlainlyQuieter = 0.5;
    private const int LeastBytesToJudge = 1024;

    public static bool CouldBe(Input input) =>
        input.Kind() == ContentKind.Binary || Named(input.Name) is not null && !(Ascii.IsValid(input.Head) && input.Head.Contains((byte)'\n'));

    public static SampleEncoding EncodingOf(Input input, IqFormat? given)
    {
        var (named, seen) = (Named(input.Name), Seen(input.Head));
        if (given is null && named is not null && seen is not null && seen != named)
            throw input.Fault($"it is named as {Name(named.Value)}, but its bytes look like {Name(seen.Value)}; say which with --iq-format");
        if (given is not null && seen is not null && seen != given)
            input.Warn($"it is read as {Name(given.Value)}, but its bytes look like {Name(seen.Value)}");
        return EncodingOf(given ?? named ?? seen ?? throw input.Fault("the kind of samples is not known; give --iq-format cu8, cs8, cs16 or cf32"));
    }

    /// <summary>The endings of rtl_433, GNU Radio, gqrx, SDRangel, inspectrum and Universal Radio Hacker.</summary>
    public static IqFormat? Named(string path)
    {
        var name = path.ToLowerInvariant();
        name = name.EndsWith(".gz", StringComparison.Ordinal) ? name[..^3] : name;
        return Path.GetExtension(name) switch
        {
            ".cu8" or ".u8" or ".complex16u" => IqFormat.Cu8,
            ".cs8" or ".sc8" or ".ci8" or ".s8" or ".c8" or ".complex16s" => IqFormat.Cs8,
            ".cs16" or ".sc16" or ".ci16" or ".s16" or ".c16" or ".complex32s" => IqFormat.Cs16,
            ".cf32" or ".fc32" or ".f32" or ".cfile" or ".complex" => IqFormat.Cf32,
            ".raw" when name.EndsWith("_fc.raw", StringComparison.Ordinal) => IqFormat.Cf32,
            _ => null,
        };
    }

    private static SampleEncoding EncodingOf(IqFormat format) => new(format switch
    {
        IqFormat.Cu8 => SampleType.U8,
        IqFormat.Cs8 => SampleType.S8,
        IqFormat.Cs16 => SampleType.S16,
        _ => SampleType.F32,
    });

    private static string Name(IqFormat format) => format.ToString().ToLowerInvariant();

    /// <summary>Null where the bytes do not plainly show it.</summary>
    private static IqFormat? Seen(ReadOnlySpan<byte> head)
    {
        head = head[..(Math.Min(head.Length, 16_384) / 8 * 8)];
        if (head.Length < LeastBytesToJudge || !head[8..].ContainsAnyExcept(head[..8]))
            return null;

        // A float's last byte is its sign and size; so is that of an integer, but there the byte two before is like it.
        var (floats, high, low, offset) = (0, 0.0, 0.0, 0.0);
        for (var at = 0; at < head.Length; at += 2)
        {
            floats += at % 4 == 0 && Math.Abs(BitConverter.ToSingle(head[at..])) is 0 or > 1e-9f and < 1e7f ? 1 : 0;
            low += Square((sbyte)head[at]);
            high += Square((sbyte)head[at + 1]);
            offset += Square(head[at + 1] - SampleEncoding.U8Zero);
        }

        return floats >= 0.999 * head.Length / 4 ? IqFormat.Cf32
            : offset < PlainlyQuieter * high && low > PlainlyQuieter * high ? IqFormat.Cu8
            : high > PlainlyQuieter * offset ? null
            : high < 0.25 * low ? IqFormat.Cs16
            : high > PlainlyQuieter * low && low < PlainlyQuieter * offset ? IqFormat.Cs8
            : null;
    }

    private static double Square(double value) => value * value;
}
