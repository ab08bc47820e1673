using PiLocator.Formats.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace PiLocator.Formats.Recordings;

/// <summary>SDRangel's IQ recordings (its sdrbase/dsp/filerecord.h).</summary>
/// <remarks>
/// The header is little-endian: the rate in 4 bytes, the centre in 8, the Unix time in 8, the bits of a value in 4, a filler
/// in 4, and the CRC-32 of those 28. The time is in milliseconds, or from older versions in seconds.
/// </remarks>
internal static class Sdriq
{
    public const string Ending = ".sdriq";

    private const int CenterAt = 4, StartAt = 12, BitsAt = 20, CrcAt = 28, HeaderBytes = 32;
    private const ulong Year2000S = 946_684_800, Year2100S = 4_102_444_800;

    public static bool Recognises(ReadOnlySpan<byte> head) =>
        head.Length >= HeaderBytes && ReadUInt32LittleEndian(head[BitsAt..]) is 16 or 24
        && ReadUInt32LittleEndian(head[CrcAt..]) == Crc32(head[..CrcAt]);

    /// <summary>Leaves the input at the first sample.</summary>
    public static Description ReadHeader(Input input)
    {
        var header = input.Peek(HeaderBytes);
        var description = new Description(
            new(header[BitsAt] == 16 ? SampleType.S16 : SampleType.S24In32),
            Channels: 2,
            RateHz: ReadUInt32LittleEndian(header) is > 0 and var rateHz ? rateHz : null,
            CenterHz: ReadUInt64LittleEndian(header[CenterAt..]) is > 0 and var centerHz ? centerHz : null,
            Start: ReadUInt64LittleEndian(header[StartAt..]) switch
            {
                > Year2000S and < Year2100S and var seconds => DateTime.UnixEpoch.AddSeconds(seconds),
                > Year2000S * 1000 and < Year2100S * 1000 and var millis => DateTime.UnixEpoch.AddMilliseconds(millis),
                _ => null,
            });
        input.Skip(HeaderBytes);
        return description;
    }

    /// <summary>That of zip and Ethernet. A library for 28 bytes would be one more download for the phone app.</summary>
    private static uint Crc32(ReadOnlySpan<byte> bytes)
    {
        var crc = uint.MaxValue;
        foreach (var octet in bytes)
        {
            crc ^= octet;
            for (var bit = 0; bit < 8; bit++)
                crc = (crc >> 1) ^ ((crc & 1) * 0xEDB8_8320);
        }

        return ~crc;
    }
}
