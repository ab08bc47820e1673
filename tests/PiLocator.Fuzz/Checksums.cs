using PiLocator.Formats.Mavlink;
using PiLocator.Formats.Space;

namespace PiLocator.Fuzz;

/// <summary>A fuzzer hardly ever hits a checksum. These put them right, so that its changes reach the fields behind.</summary>
internal static class Checksums
{
    private static readonly Dictionary<int, byte> MavlinkCrcExtra = new() { [0] = 50, [2] = 137, [24] = 24, [33] = 104 };

    public static byte[] MendNmea(byte[] bytes)
    {
        var (mended, sum) = (bytes.ToArray(), 0);
        for (var at = 0; at < mended.Length - 2; at++)
        {
            if (mended[at] == '*')
                ((byte)sum).TryFormat(mended.AsSpan(at + 1), out _, "X2", provider: null);
            sum = mended[at] == '$' ? 0 : sum ^ mended[at];
        }

        return mended;
    }

    public static byte[] MendTle(byte[] bytes)
    {
        const int width = 69;
        var lines = Targets.Text(bytes).Split('\n');
        var mended = lines.Select(line => line.Length == width ? line[..^1] + TwoLineElements.Checksum(line) : line);
        return System.Text.Encoding.UTF8.GetBytes(string.Join('\n', mended));
    }

    public static byte[] MendMavlink(byte[] bytes)
    {
        var mended = bytes.ToArray();
        for (var at = 0; at < mended.Length; at++)
        {
            var frame = mended.AsSpan(at);
            if (MavlinkFrame.LengthOf(frame) is not (> 0 and var length) || length > frame.Length)
                continue;

            var (id, end) = frame[0] == 0xFE ? (frame[5], 6 + frame[1]) : (frame[7], 10 + frame[1]);
            if (MavlinkCrcExtra.TryGetValue(id, out var extra))
                BitConverter.TryWriteBytes(frame[end..], Crc([.. frame[1..end], extra]));
        }

        return mended;
    }

    /// <summary>MAVLink's CRC-16/MCRF4XX.</summary>
    public static ushort Crc(byte[] bytes) => (ushort)bytes.Aggregate(0xFFFF, (sum, next) =>
    {
        var mixed = (byte)(next ^ sum ^ (next ^ sum) << 4);
        return (sum >> 8 ^ mixed << 8 ^ mixed << 3 ^ mixed >> 4) & 0xFFFF;
    });
}
