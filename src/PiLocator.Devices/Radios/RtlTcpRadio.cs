using System.Buffers.Binary;

namespace PiLocator.Devices.Radios;

/// <summary>A dongle behind rtl_tcp.</summary>
/// <remarks>
/// The server greets with "RTL0", its tuner's type and its number of gains, and then sends unsigned I and Q bytes.
/// A command is one byte and a big-endian 32-bit value; none is ever answered.
/// </remarks>
internal sealed class RtlTcpRadio(NetworkAddress address, RadioTuning tuning, TimeProvider clock) : IRadioSource
{
    public const int UsualPort = 1234;

    // The server's first buffer was begun before our commands, at another rate and frequency.
    private const int StaleBytes = 262_144;
    private const double ShortestBlockS = 0.04, LongestBlockS = 0.05;

    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(5);

    private enum Command : byte
    {
        Frequency = 1,
        SampleRate = 2,
        ManualGain = 3,
        Gain = 4,
        Ppm = 5,
        DigitalAgc = 8,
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

        stream.Write(Commands());
        stream.ReadExactly(new byte[StaleBytes]);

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

    // Everything is set, since the server keeps what its last client chose.
    private byte[] Commands() =>
    [
        .. Encode(Command.SampleRate, (long)tuning.Format.RateHz),
        .. Encode(Command.Ppm, tuning.Ppm),
        .. Encode(Command.Frequency, (long)tuning.Format.CenterHz),
        .. Encode(Command.DigitalAgc, 0),
        .. Encode(Command.ManualGain, 1),
        .. Encode(Command.Gain, tuning.GainTenthsDb),
        .. Encode(Command.BiasTee, tuning.BiasTee ? 1 : 0),
    ];

    private static byte[] Encode(Command command, long value)
    {
        byte[] bytes = [(byte)command, 0, 0, 0, 0];
        BinaryPrimitives.WriteUInt32BigEndian(bytes.AsSpan(1), unchecked((uint)value));
        return bytes;
    }
}
