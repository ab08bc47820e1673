using System.Buffers.Binary;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace PiLocator.Formats.Recordings;

internal enum SampleType
{
    U8,
    S8,
    U16,
    S16,
    S24,
    S32,
    F32,
    F64,
}

/// <summary>How one value of a sample is stored. Every machine that we run on is little-endian.</summary>
internal readonly record struct SampleEncoding(SampleType Type, bool IsBigEndian = false)
{
    /// <summary>A dongle's zero lies between 127 and 128.</summary>
    public const float U8Zero = 127.5f;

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
                return Scale<byte>(bytes, values, U8Zero, U8Zero);
            case SampleType.S8:
                return Scale<sbyte>(bytes, values, 0, 1 << 7);
            case SampleType.U16:
                return Scale<ushort>(bytes, values, 1 << 15, 1 << 15);
            case SampleType.S16:
                return Scale<short>(bytes, values, 0, 1 << 15);
            case SampleType.S32:
                return Scale<int>(bytes, values, 0, 1L << 31);
            case SampleType.S24:
                for (var index = 0; index < values.Length; index++)
                    values[index] = Int24(bytes[(3 * index)..]) / (float)(1 << 23);
                return 0;
            case SampleType.F32:
                MemoryMarshal.Cast<byte, float>(bytes).CopyTo(values);
                return Clean(values);
            default:
                TensorPrimitives.ConvertTruncating<double, float>(MemoryMarshal.Cast<byte, double>(bytes), values);
                return Clean(values);
        }
    }

    private static int Int24(Span<byte> bytes) => bytes[0] | BinaryPrimitives.ReadInt16LittleEndian(bytes[1..]) << 8;

    private static int Scale<T>(Span<byte> bytes, Span<float> values, float zero, float fullScale)
        where T : struct, System.Numerics.INumberBase<T>
    {
        TensorPrimitives.ConvertTruncating<T, float>(MemoryMarshal.Cast<byte, T>(bytes), values);
        TensorPrimitives.Subtract(values, zero, values);
        TensorPrimitives.Multiply(values, 1 / fullScale, values);
        return 0;
    }

    // One NaN would spread through every filter after it.
    private static int Clean(Span<float> values)
    {
        if (TensorPrimitives.SumOfMagnitudes<float>(values) <= LargestFloat)
            return 0;

        var spoiled = 0;
        foreach (ref var value in values)
        {
            if (!(Math.Abs(value) <= LargestFloat))
                (value, spoiled) = (0, spoiled + 1);
        }

        return spoiled;
    }
}
