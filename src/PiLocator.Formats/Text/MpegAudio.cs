namespace PiLocator.Formats.Text;

/// <summary>MP3 and AAC with no tag in front have no mark, only frames that each tell where the next begins.</summary>
internal static class MpegAudio
{
    private const int FramesToTell = 4;

    // ISO/IEC 11172-3 and 13818-3, layer III. Zero stands for a code that is not allowed.
    private static readonly int[] Mpeg1Kbps = [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 0];
    private static readonly int[] Mpeg2Kbps = [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160, 0];
    private static readonly int[] Mpeg1RatesHz = [44_100, 48_000, 32_000];

    public static bool Recognises(ReadOnlySpan<byte> head)
    {
        for (var frame = 0; frame < FramesToTell; frame++)
        {
            if (FrameBytes(head) is not (> 7 and var length) || length > head.Length)
                return false;
            head = head[length..];
        }

        return true;
    }

    private static int FrameBytes(ReadOnlySpan<byte> header) => header switch
    {
        [0xFF, 0xF0 or 0xF1 or 0xF8 or 0xF9, _, var high, var middle, var low, ..] => (high & 3) << 11 | middle << 3 | low >> 5,
        [0xFF, 0xFA or 0xFB, var codes, ..] => Layer3Bytes(codes, Mpeg1Kbps, 144_000),
        [0xFF, 0xF2 or 0xF3, var codes, ..] => Layer3Bytes(codes, Mpeg2Kbps, 144_000),
        [0xFF, 0xE2 or 0xE3, var codes, ..] => Layer3Bytes(codes, Mpeg2Kbps, 288_000),
        _ => 0,
    };

    /// <param name="scale">An eighth of a frame's samples, times 1000, times what divides MPEG-1's sample rate.</param>
    private static int Layer3Bytes(byte codes, int[] kbps, int scale) =>
        (codes >> 2 & 3) is < 3 and var rate ? scale * kbps[codes >> 4] / Mpeg1RatesHz[rate] + (codes >> 1 & 1) : 0;
}
