using System.Net;
using System.Net.Sockets;
using PiLocator.Devices;
using PiLocator.Devices.Radios;

namespace PiLocator.Benchmarks;

/// <summary>
/// What it costs to read a dongle in real time. The figures include the stand-in server, which runs in this process.
/// </summary>
internal static class RadioBenchmark
{
    private const int BlocksPerSecond = 20, WarmUpBlocks = 100;

    public static async Task RunAsync(string[] arguments)
    {
        var (blocks, tuning) = (BlocksPerSecond * arguments.Flag("--seconds", 20), new RadioTuning());
        using var server = new TcpListener(IPAddress.Loopback, 0);
        server.Start();
        new Thread(() => Serve(server, 2 * (int)tuning.Format.RateHz / BlocksPerSecond)) { IsBackground = true }.Start();

        var radio = RadioSources.Create($"rtltcp:{server.LocalEndpoint}", tuning, Hardware.OfThisMachine(TimeProvider.System));
        var (count, bytes, cpu) = (-WarmUpBlocks, 0L, TimeSpan.Zero);
        await foreach (var _ in radio.ReadAsync(CancellationToken.None))
        {
            if (++count != 0 && count != blocks)
                continue;
            (bytes, cpu) = (GC.GetTotalAllocatedBytes(precise: true) - bytes, Environment.CpuUsage.TotalTime - cpu);
            if (count == blocks)
                break;
        }

        Figures.Header("Samples", "Share of a core", "Allocated for each block");
        Figures.Row($"{tuning.Format.RateHz / 1e3} kS/s", $"{cpu.TotalSeconds * BlocksPerSecond / blocks:P2}",
            $"{bytes / (double)blocks:F1} bytes");
    }

    private static void Serve(TcpListener server, int blockBytes)
    {
        using var client = server.AcceptSocket();
        var block = Enumerable.Range(0, blockBytes).Select(i => (byte)(120 + i % 16)).ToArray();
        client.Send("RTL0........"u8);
        while (client.Send(block, SocketFlags.None, out _) > 0)
            Thread.Sleep(1000 / BlocksPerSecond);
    }
}
