using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.InteropServices.MemoryMarshal;

namespace PiLocator.Formats.Recordings;

internal enum SampleType
{
    U8,
    S8,
    U16,
    S16,
    S24,

    /// <summary>In the low three bytes of four.</summary>
    S24In32,
    U32,
    S32,
    F32,
    F64,
}

/// <summary>How one value of a sample is stored. Every machine that we run on is little-endian.</summary>
internal readonly record struct SampleEncoding(SampleType Type, bool IsBigEndian = false)
{
    /// <summary>A dongle's zero lies between 127 and 128.</summary>
    public const float U8Zero = 127.5f;

    private const ushort ShortZero = 0x8000;

    /// <summary>Some programs store raw counts in floats. Beyond those, the bytes are not floats at all.</summary>
    private const float LargestFloat = 1e10f;

    public int Bytes => Type switch
    {
        SampleType.U8 or SampleType.S8 => 1,
        SampleType.U16 or SampleType.S16 => 2,
        SampleType.S24 => 3,
        SampleType.F64 => 8,
        _ => 4,
    };

    /// <summary>Converts to floats with full scale at 1, and may overwrite the bytes.</summary>
    /// <returns>How many values were no usable number. They become zero.</returns>
    public int Decode(Span<byte> bytes, Span<float> values)
    {
        for (var at = 0; IsBigEndian && at < bytes.Length; at += Bytes)
            bytes.Slice(at, Bytes).Reverse();

        switch (Type)
        {
            case SampleType.U8:
                FromBytes(bytes, values, signBit: 0, U8Zero);
                return 0;
            case SampleType.S8:
                FromBytes(bytes, values, signBit: 0x80, zero: 0x80);
                return 0;
            case SampleType.U16 or SampleType.S16:
                FromShorts(Cast<byte, ushort>(bytes), values, signBit: (ushort)(Type == SampleType.S16 ? ShortZero : 0));
                return 0;
            case SampleType.S24 or SampleType.S24In32 or SampleType.U32 or SampleType.S32:
                FromWide(bytes, values);
                return 0;
            case SampleType.F32:
                Cast<byte, float>(bytes).CopyTo(values);
                return Clean(values);
            default:
                for (var index = 0; index < values.Length; index++)
                    values[index] = (float)BitConverter.ToDouble(bytes[(index * sizeof(double))..]);
                return Clean(values);
        }
    }

    /// <summary>A dongle gives millions of these a second. A signed value with its sign bit turned is an unsigned one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FromBytes(ReadOnlySpan<byte> bytes, Span<float> values, byte signBit, float zero)
    {
        var at = 0;
        for (; at <= bytes.Length - Vector<byte>.Count; at += Vector<byte>.Count)
        {
            Vector.Widen(new Vector<byte>(bytes[at..]) ^ new Vector<byte>(signBit), out var low, out var high);
            Store(low, 1 / zero, values[at..]);
            Store(high, 1 / zero, values[(at + Vector<ushort>.Count)..]);
        }

        for (; at < bytes.Length; at++)
            values[at] = (bytes[at] ^ signBit) * (1 / zero) - 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FromShorts(ReadOnlySpan<ushort> shorts, Span<float> values, ushort signBit)
    {
        var at = 0;
        for (; at <= shorts.Length - Vector<ushort>.Count; at += Vector<ushort>.Count)
            Store(new Vector<ushort>(shorts[at..]) ^ new Vector<ushort>(signBit), 1f / ShortZero, values[at..]);
        for (; at < shorts.Length; at++)
            values[at] = (shorts[at] ^ signBit) * (1f / ShortZero) - 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector<ushort> counts, float scale, Span<float> values)
    {
        Vector.Widen(counts, out var low, out var high);
        (Vector.ConvertToSingle(Vector.AsVectorInt32(low)) * scale - Vector<float>.One).CopyTo(values);
        (Vector.ConvertToSingle(Vector.AsVectorInt32(high)) * scale - Vector<float>.One).CopyTo(values[Vector<float>.Count..]);
    }

    private void FromWide(ReadOnlySpan<byte> bytes, Span<float> values)
    {
        var signBit = Type == SampleType.U32 ? int.MinValue : 0;
        var unusedBits = Type == SampleType.S24In32 ? 8 : 0;
        for (int index = 0, width = Bytes, end = width; index < values.Length; index++, end += width)
        {
            var lowest = width == sizeof(int) ? bytes[end - 4] : 0;
            var count = lowest | bytes[end - 3] << 8 | bytes[end - 2] << 16 | bytes[end - 1] << 24;
            values[index] = (count ^ signBit) / (float)(1L << (31 - unusedBits));
        }
    }

    // One NaN would spread through every filter after it.
    private static int Clean(Span<float> values)
    {
        var spoiled = 0;
        foreach (ref var value in values)
        {
            if (!(Math.Abs(value) <= LargestFloat))
            {
                value = 0;
                spoiled++;
            }
        }

        return spoiled;
    }
}
