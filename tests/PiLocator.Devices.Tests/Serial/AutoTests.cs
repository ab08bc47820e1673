using System.Text;
using CsCheck;
using PiLocator.Devices.Gps;
using PiLocator.Devices.Radios;
using PiLocator.Devices.Serial;
using PiLocator.Devices.Tests.Rigs;

namespace PiLocator.Devices.Tests.Serial;

public sealed class AutoTests
{
    [Fact]
    public async Task Each_device_is_known_by_what_it_sends_also_after_the_ports_have_swapped()
    {
        await using var machine = new Machine();
        var swapped = false;
        var stranger = machine.Plug("dev/ttyACM0").Repeat(_ => $"21.5\r\n{Sentences.Checked("WIMWV,214.8,R,0.1,K,A")}");
        Pty[] ports =
        [
            machine.Plug("dev/ttyUSB0").Repeat(second => swapped ? Sentences.Gps(second) : Sentences.Counter(second)),
            machine.Plug("dev/ttyUSB1").Repeat(second => swapped ? Sentences.Counter(second) : Sentences.Gps(second)),
        ];
        var (gps, radio) = (machine.Gps("auto"), machine.Radio("auto"));
        await gps.Until(() => !gps.Reports.IsEmpty && !radio.Reports.IsEmpty);
        Assert.Equal(($"serial:{ports[1].Path}@4800", $"arduino:{ports[0].Path}@4800"), (gps.Source.Name, radio.Source.Name));

        Array.ForEach(ports, port => port.Unplug());
        await gps.Until(() => !gps.Faults.IsEmpty && !radio.Faults.IsEmpty);
        swapped = true;
        gps.Reports.Clear();
        radio.Reports.Clear();
        Array.ForEach(ports, port => port.Plug());
        machine.Hurry();

        await gps.Until(() => !gps.Reports.IsEmpty && gps.Source.Name.Contains(ports[0].Path));
        await radio.Until(() => !radio.Reports.IsEmpty && radio.Source.Name.Contains(ports[1].Path));
        Assert.Empty(stranger.Received());
    }

    [Fact]
    public async Task It_says_what_it_waits_for_and_takes_a_device_when_it_appears()
    {
        await using var machine = new Machine();
        var (gps, radio) = (machine.Gps("auto"), machine.Radio("auto"));
        Assert.Equal("waiting for a GPS: plug one in", await gps.Fault("waiting"));
        Assert.Contains("plug in an RTL-SDR or the Arduino", await radio.Fault("waiting for a radio"));

        var port = machine.Plug("dev/ttyUSB0", 9600).Repeat(_ => "712.4\r\n");
        machine.Hurry();

        Assert.Equal(712.4, (await radio.Report<CountedBeep>()).FrequencyHz);
        await radio.Until(() => radio.Source.Name == $"arduino:{port.Path}@9600");
        Assert.Empty(gps.Reports);
    }

    [Theory]
    [InlineData("raspberrypi,5-model-b\0brcm,bcm2712\0", true)]
    [InlineData("raspberrypi,4-model-b\0brcm,bcm2711\0", false)]
    public async Task The_header_of_a_Pi_5_is_listed_and_the_Bluetooth_of_a_Pi_4_is_not(string compatible, bool listed)
    {
        await using var machine = new Machine();
        machine.Write("proc/device-tree/compatible", compatible);
        var port = machine.Plug("dev/ttyAMA0");

        Assert.Equal(listed, machine.Hardware.Ports.List().Contains(port.Path));
    }

    [Fact]
    public async Task A_port_is_not_yet_open_and_echoing_while_its_holder_is_looked_for()
    {
        await using var machine = new Machine();
        var port = machine.Plug("dev/ttyUSB0");

        // The search waits at this pipe until it is closed.
        var slowProcess = machine["proc/5000000/comm"];
        (await Tool.RunAsync("mkfifo", slowProcess)).Succeeded();
        var opening = Task.Run(() => new SerialLine(port.Path, 4800, machine.Hardware));
        await using (File.Open(slowProcess, FileMode.Open, FileAccess.Write, FileShare.ReadWrite))
        {
            // That one is the rig's own.
            Assert.Single(Directory.GetFiles("/proc/self/fd"), file => Hardware.Target(file) == Hardware.Target(port.Path));
        }

        using var line = await opening;
        Assert.True(port.IsOpen);
    }

    [Fact]
    public async Task A_port_is_listed_once_by_its_lasting_name_and_the_console_never()
    {
        await using var machine = new Machine();
        var (gps, plain, console) = (machine.Plug("dev/ttyUSB0"), machine.Plug("dev/ttyUSB1"), machine.Plug("dev/serial0"));
        var byId = File.CreateSymbolicLink(machine["dev/serial/by-id/usb-Prolific-if00-port0"], "../../ttyUSB0").FullName;
        File.CreateSymbolicLink(machine["dev/serial/by-id/usb-gone"], "../../ttyUSB7");
        machine.Write("sys/class/tty/console/active", $"tty1 {Path.GetFileName(Hardware.Target(console.Path))}\n");
        gps.Repeat(Sentences.Gps);
        var reader = machine.Gps("auto");

        await reader.Report<GpsReport>();

        Assert.Equal([byId, plain.Path], machine.Hardware.Ports.List());
        Assert.Equal($"serial:{byId}@4800", reader.Source.Name);
    }

    [Fact]
    public async Task A_port_that_the_user_named_is_left_alone()
    {
        await using var machine = new Machine();
        var port = machine.Plug("dev/ttyUSB0").Repeat(Sentences.Gps);
        RadioSources.Create($"arduino:{Hardware.Target(port.Path)}", new(), machine.Hardware);

        Assert.Equal("waiting for a GPS: plug one in", await machine.Gps("auto").Fault("waiting"));
    }

    [Fact]
    public async Task A_busy_port_is_named_in_words_that_do_not_change_from_try_to_try()
    {
        await using var machine = new Machine();
        machine.Run("ModemManager", holding: machine.Plug("dev/ttyACM0").Repeat(Sentences.Gps));
        var gps = machine.Gps("auto");
        await gps.Fault("held by ModemManager");
        gps.Faults.Clear();

        machine.Hurry();
        await gps.Until(() => gps.Faults.Count > 20);
        Assert.Single(gps.Faults.Distinct());

        Directory.Delete(machine["proc"], recursive: true);
        await gps.Report<GpsReport>();
    }

    [Theory]
    [InlineData(true, "gpsd:")]
    [InlineData(false, "serial:")]
    public async Task A_real_gpsd_is_used_if_it_has_the_receiver(bool hasIt, string kind)
    {
        var address = Daemon.FreeAddress();
        await using var machine = new Machine(address);
        var port = machine.Plug("dev/ttyUSB0").Repeat(Sentences.Gps);
        machine.Own(Daemon.Gpsd(address, machine, hasIt ? port : null));
        var waiting = machine.Radio("rtlsdr");
        await waiting.Until(() => new GpsdGps(address, machine.Clock).ReceiversAsync(default).Result?.Length == (hasIt ? 1 : 0));

        var gps = machine.Gps("auto");

        await gps.Report<GpsReport>(report => report.Fix is not null);
        Assert.StartsWith(kind, gps.Source.Name);
    }

    [Fact]
    public void Noise_is_no_device() => Gen.Byte.Array[0, 4000].Sample(
        bytes =>
        {
            var sniffer = new Sniffer();
            sniffer.Push(bytes);
            return sniffer.Device is null;
        },
        seed: "0N0XIzNsQ0O2", iter: 300, threads: 1);

    [Fact]
    public void A_gps_is_known_behind_any_noise_and_without_a_fix() => Gen.Byte.Array[0, 1000].Sample(
        noise =>
        {
            var sniffer = new Sniffer();
            return sniffer.Push([.. noise, .. Encoding.ASCII.GetBytes(Sentences.NoFix(0))]) && sniffer.Device == SerialDevice.Gps;
        },
        seed: "0N0XIzNsQ0O2", threads: 1);
}
