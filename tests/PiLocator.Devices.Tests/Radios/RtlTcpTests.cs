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
                "set_direct_sampling 0", "set_testmode 0", "set_sample_rate 240000", "set_freq_correction -52",
                "set_center_freq 433160000", "set_agc_mode 0", "set_tuner_gain_mode 1", "set_tuner_gain 400", "set_bias_tee 1",
            ],
            dongle.Calls[^9..]);
        StandInDongle.AssertHoldsTheCarrier([.. radio.Reports.OfType<SampleBlock>().TakeLast(12)]);
        await radio.Fault("has closed the connection");
        await radio.Fault("no rtl_tcp answers");
    }

    [Fact]
    public async Task I_and_q_stay_paired_when_the_bytes_come_in_odd_numbers()
    {
        await using var machine = new Machine();
        var (radio, client) = await AcceptAsync(machine, Greeting);

        var samples = Enumerable.InfiniteSequence(0, 1).Select(i => (byte)(i % 2 == 0 ? 200 : 100));
        foreach (var bytes in samples.Chunk(19_999).TakeWhile(_ => radio.Reports.Count <= 10))
        {
            await client.SendAsync(bytes, Cancel);
            await Task.Delay(2, Cancel);
        }

        Assert.All(radio.Reports.OfType<SampleBlock>(), block => Assert.True(block.Samples.Span is [> 0.56f, .., < -0.21f]));
    }

    [Fact]
    public async Task What_the_server_sends_before_it_has_obeyed_is_left_out()
    {
        await using var machine = new Machine();
        var (radio, client) = await AcceptAsync(machine, Greeting);
        byte[] fresh = [.. Enumerable.Repeat((byte)200, 262_144)];

        await client.SendAsync(new byte[2 * fresh.Length], Cancel);
        while (radio.Reports.Count < 5)
            await client.SendAsync(fresh, Cancel);

        Assert.True(radio.Reports.OfType<SampleBlock>().First().Samples.Span[0] > 0.56f);
    }

    [Fact]
    public async Task An_E4000_is_given_one_of_its_own_steps_of_gain()
    {
        await using var machine = new Machine();
        var (_, client) = await AcceptAsync(machine, [.. "RTL0"u8, 0, 0, 0, 1, 0, 0, 0, 14]);
        var commands = new byte[45];

        await new NetworkStream(client).ReadExactlyAsync(commands, Cancel);

        Assert.Contains<byte[]>([13, 0, 0, 0, 10], commands.Chunk(5));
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
