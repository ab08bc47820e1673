using PiLocator.Devices.Serial;
using PiLocator.Devices.Tests.Rigs;

namespace PiLocator.Devices.Tests.Serial;

public class PortHolderTests
{
    [Fact]
    public void A_hunter_with_only_a_phone_is_given_no_command_against_ModemManager() =>
        Assert.DoesNotContain("sudo", PortHolder.Busy("ttyACM0", PortHolder.ModemManager).Message);

    [Fact]
    public async Task ModemManager_which_runs_on_most_systems_is_suspected_last()
    {
        await using var machine = new Machine();
        machine.Write("proc/5000001/comm", "ModemManager\n");
        machine.Write("proc/5000002/comm", "gpsd\n");
        machine.Write("proc/5000003/comm", "ModemManager\n");

        Assert.Equal(PortHolder.Gpsd, PortHolder.Likely(machine.Hardware));
    }
}
