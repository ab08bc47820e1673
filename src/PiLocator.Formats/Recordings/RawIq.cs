using PiLocator.Formats.Text;

namespace PiLocator.Formats.Recordings;

/// <summary>IQ with no header. Its encoding comes from the hunter, the name's ending, or the look of the bytes.</summary>
internal static class RawIq
{
    /// <summary>Read rightly, radio noise is quiet. Read wrongly, it fills the scale.</summary>
    private const double Quieter = 0.5, FarQuieter = 0.25;
    private const int LeastBytesToJudge = 1024, MostBytesToJudge = 16_384;

    /// <summary>Very quiet samples can pass for text, but have no line ends.</summary>
    public static bool CouldBe(Input input) => input.Kind() switch
    {
        ContentKind.Binary => true,
        ContentKind.Text or ContentKind.Json => Named(input.Name) is not null && !input.Head.Contains((byte)'\n'),
        _ => false,
    };

    public static SampleEncoding EncodingOf(Input input, IqFormat? given)
    {
        var said = given ?? Named(input.Name);
        var seen = Seen(input.Head);
        if (said is null && seen is null)
            input.Warn($"it is read as cu8, though neither its name nor its bytes show that{Remedy("if it is not, give")}");
        if (said is { } read && seen is { } look && read != look)
        {
            // An overloaded dongle's bytes look signed.
            if (given is null && (read, look) is not (IqFormat.Cu8, IqFormat.Cs8))
                throw input.Fault($"it is named as {Name(read)}, but looks like {Name(look)}{Remedy("say which with")}");
            input.Warn($"it is read as {Name(read)}, but is overloaded or looks like {Name(look)}{Remedy("see")}");
        }

        return EncodingOf(said ?? seen ?? IqFormat.Cu8);

        string Remedy(string words) => input.Remedy($"{words} --iq-format", "end its name in .cu8, .cs8, .cs16 or .cf32");
    }

    /// <summary>The endings of rtl_433, GNU Radio, gqrx, inspectrum and Universal Radio Hacker.</summary>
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
        head = head[..(Math.Min(head.Length, MostBytesToJudge) / 8 * 8)];
        if (head.Length < LeastBytesToJudge || !head[8..].ContainsAnyExcept(head[..8]))
            return null;

        // The power of the even and the odd bytes as signed ones, and of the odd ones as a dongle's.
        var floats = 0;
        var even = 0.0;
        var odd = 0.0;
        var unsigned = 0.0;
        for (var at = 0; at < head.Length; at += 2)
        {
            floats += at % 4 == 0 && Math.Abs(BitConverter.ToSingle(head[at..])) is 0 or > 1e-12f and < 1e7f ? 1 : 0;
            if (head[at] == 0 && head[at + 1] == 0)
                continue;
            even += Square((sbyte)head[at]);
            odd += Square((sbyte)head[at + 1]);
            unsigned += Square(head[at + 1] - SampleEncoding.U8Zero);
        }

        return floats >= 0.999 * head.Length / 4 ? IqFormat.Cf32
            : unsigned < Quieter * odd && even > Quieter * odd ? IqFormat.Cu8
            : odd > FarQuieter * unsigned ? null
            : odd < FarQuieter * even ? IqFormat.Cs16
            : odd > Quieter * even && even > Quieter * odd ? IqFormat.Cs8
            : null;
    }

    private static double Square(double value) => value * value;
}
