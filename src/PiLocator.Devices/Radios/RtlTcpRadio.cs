using System.Buffers.Binary;
using System.Diagnostics;

namespace PiLocator.Devices.Radios;

/// <summary>A dongle behind rtl_tcp.</summary>
/// <remarks>
/// The server greets with "RTL0", its tuner's type and its number of gains, and then sends unsigned I and Q bytes.
/// A command is one byte and a big-endian 32-bit value; none is ever answered.
/// </remarks>
internal sealed class RtlTcpRadio(NetworkAddress address, RadioTuning tuning, TimeProvider clock) : IRadioSource
{
    public const int UsualPort = 1234;

    private const int ServerBufferBytes = 262_144;

    // The R820T and R828D take any gain, and use the nearest step. Their highest is 49.6 dB.
    private const int R820T = 5, R828D = 6, HighestGainTenthsDb = 496;
    private const double ShortestBlockS = 0.04, LongestBlockS = 0.05;

    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(5), TimeToObey = TimeSpan.FromSeconds(0.5);

    private enum Command : byte
    {
        Frequency = 1,
        SampleRate = 2,
        ManualGain = 3,
        Gain = 4,
        Ppm = 5,
        TestMode = 7,
        DigitalAgc = 8,
        DirectSampling = 9,
        GainStep = 13,
        BiasTee = 14,
    }

    public string Name => $"rtltcp:{address}";

    public IAsyncEnumerable<RadioReport> ReadAsync(CancellationToken cancel) =>
        Feed<RadioReport>.ReadAsync(Name, clock, Read, cancel);

    private void Read(Feed<RadioReport> feed)
    {
        feed.Expect(Silence, () => $"rtl_tcp at {address} sends no samples: stop any other program that uses it, or restart it");
        using var stream = address.Connect("rtl_tcp", feed.Stop);
        var greeting = new byte[12];
        stream.ReadExactly(greeting);
        if (!greeting.StartsWith("RTL0"u8))
            throw new DeviceException($"what answers at {address} is not rtl_tcp: check the port");

        var tuner = BinaryPrimitives.ReadUInt32BigEndian(greeting.AsSpan(4));
        var gainSteps = BinaryPrimitives.ReadUInt32BigEndian(greeting.AsSpan(8));
        stream.Write(Commands(tuner, gainSteps));
        SkipStaleBuffers(stream);

        var format = tuning.Format;
        var buffer = new byte[2 * (int)(LongestBlockS * format.RateHz)];
        var writer = new SampleWriter(feed, format, buffer.Length);
        while (!feed.Stop.IsCancellationRequested)
        {
            // Blocks end where the server's bursts do, if they can, so that arrivals tell the time of the last sample.
            var count = stream.ReadAtLeast(buffer, 2 * (int)(ShortestBlockS * format.RateHz));
            if (count % 2 == 1)
                stream.ReadExactly(buffer, count++, 1);
            writer.Write(buffer.AsSpan(0, count));
        }
    }

    // The server streams from the moment that it accepts us, at its old rate and frequency: a fresh one, a buffer in 64 ms.
    private static void SkipStaleBuffers(Stream stream)
    {
        var asked = Stopwatch.GetTimestamp();
        var stale = new byte[ServerBufferBytes];
        do
            stream.ReadExactly(stale);
        while (Stopwatch.GetElapsedTime(asked) < TimeToObey);
    }

    // Everything is set, since the server keeps what its last client chose. Direct sampling comes first: switching it off
    // starts the tuner afresh, which would undo the narrow filter that the sample rate has chosen.
    private byte[] Commands(uint tuner, uint gainSteps) =>
    [
        .. Encode(Command.DirectSampling, 0),
        .. Encode(Command.TestMode, 0),
        .. Encode(Command.SampleRate, (long)tuning.Format.RateHz),
        .. Encode(Command.Ppm, tuning.Ppm),
        .. Encode(Command.Frequency, (long)tuning.Format.CenterHz),
        .. Encode(Command.DigitalAgc, 0),
        .. Encode(Command.ManualGain, 1),
        .. Gain(tuner, gainSteps),
        .. Encode(Command.BiasTee, tuning.BiasTee ? 1 : 0),
    ];

    // Other tuners, such as the E4000, refuse a gain that is not one of their steps, and the server tells only their number.
    private byte[] Gain(uint tuner, uint steps) => tuner is R820T or R828D || steps == 0
        ? Encode(Command.Gain, tuning.GainTenthsDb)
        : Encode(Command.GainStep, (steps - 1) * Math.Clamp(tuning.GainTenthsDb, 0, HighestGainTenthsDb) / HighestGainTenthsDb);

    private static byte[] Encode(Command command, long value)
    {
        byte[] bytes = [(byte)command, 0, 0, 0, 0];
        BinaryPrimitives.WriteUInt32BigEndian(bytes.AsSpan(1), unchecked((uint)value));
        return bytes;
    }
}
