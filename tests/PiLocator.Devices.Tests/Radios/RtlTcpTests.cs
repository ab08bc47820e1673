using System.Net;
using System.Net.Sockets;
using PiLocator.Devices.Radios;
using PiLocator.Devices.Tests.Rigs;

namespace PiLocator.Devices.Tests.Radios;

public sealed class RtlTcpTests
{
    private static readonly byte[] Greeting = [.. "RTL0"u8, 0, 0, 0, 5, 0, 0, 0, 29];

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    [Fact]
    public async Task The_real_server_obeys_and_streams_the_carrier_and_its_end_is_noticed()
    {
        await using var machine = new Machine();
        var dongle = await StandInDongle.InstallAsync(machine);
        dongle.Plug();
        File.CreateSymbolicLink(machine["lib/librtlsdr.so.2"], "librtlsdr.so.0");
        var address = Daemon.FreeAddress();
        var server = machine.Own(
            new Daemon($"LD_LIBRARY_PATH={machine["lib"]}", "rtl_tcp", "-a", address.Host, "-p", $"{address.Port}"));
        var radio = machine.Radio($"rtltcp:{address}", new() { Ppm = -52, BiasTee = true });

        await radio.Until(() => dongle.Calls.Contains("set_bias_tee 1"));
        var before = radio.Reports.Count;
        await radio.Until(() => radio.Reports.Count > before + 36);
        radio.Faults.Clear();
        server.Stop();

        Assert.Equal(
            [
                "set_sample_rate 240000", "set_freq_correction -52", "set_center_freq 433160000", "set_agc_mode 0",
                "set_tuner_gain_mode 1", "set_tuner_gain 400", "set_bias_tee 1",
            ],
            dongle.Calls[^7..]);
        StandInDongle.AssertHoldsTheCarrier([.. radio.Reports.OfType<SampleBlock>().TakeLast(12)]);
        await radio.Fault("has closed the connection");
        await radio.Fault("no rtl_tcp answers");
    }

    [Fact]
    public async Task I_and_q_stay_paired_when_the_bytes_come_in_odd_numbers()
    {
        await using var machine = new Machine();
        var (radio, client) = await AcceptAsync(machine, Greeting);

        foreach (var bytes in Enumerable.Range(0, 600_000).Select(i => (byte)(i % 2 == 0 ? 200 : 100)).Chunk(19_999))
        {
            await client.SendAsync(bytes, Cancel);
            await Task.Delay(2, Cancel);
        }

        await radio.Until(() => radio.Reports.Count > 10);
        Assert.All(radio.Reports.OfType<SampleBlock>(), block => Assert.True(block.Samples.Span is [> 0.56f, .., < -0.21f]));
    }

    [Fact]
    public async Task A_server_that_stays_connected_but_sends_nothing_is_a_fault()
    {
        await using var machine = new Machine();
        var (radio, _) = await AcceptAsync(machine, Greeting);

        machine.Clock.Advance(TimeSpan.FromSeconds(6));

        Assert.Contains("restart it", await radio.Fault("sends no samples"));
    }

    [Fact]
    public async Task Another_kind_of_server_is_told_nothing()
    {
        await using var machine = new Machine();
        var (radio, client) = await AcceptAsync(machine, [.. "220 welcome\n"u8]);

        await radio.Fault("is not rtl_tcp");

        Assert.Equal(0, await client.ReceiveAsync(new byte[1], Cancel));
    }

    private static async Task<(Reader<RadioReport> Radio, Socket Client)> AcceptAsync(Machine machine, byte[] greeting)
    {
        var server = machine.Own(new TcpListener(IPAddress.Loopback, 0));
        server.Start();
        var radio = machine.Radio($"rtltcp:{server.LocalEndpoint}");
        var client = machine.Own(await server.AcceptSocketAsync(Cancel));
        await client.SendAsync(greeting, Cancel);
        return (radio, client);
    }
}
