using PiLocator.Devices.Native;
using PiLocator.Devices.Radios;
using PiLocator.Devices.Serial;

namespace PiLocator.Devices.Checks;

/// <summary>What can be told about the machine without opening any device.</summary>
internal sealed class MachineChecks(Hardware hardware)
{
    private const string DvbDriver = "dvb_usb_rtl28xxu";

    public IEnumerable<Finding> All() =>
        [.. Ports(), .. Rivals(), .. Memberships(), Dvb(), Library(), .. SoundCards(), .. Power()];

    private IEnumerable<Finding> Ports() =>
        hardware.Ports.List()
            .Select(path =>
                !Libc.MayReadAndWrite(path)
                    ? new("ports", Verdict.Fault, $"{path} is not ours to open", Groups.Join(Groups.SerialPorts))
                : PortHolder.Of(path, hardware) is { } holder ? new("ports", Verdict.Ok, $"{path}, held by {holder}")
                : new Finding("ports", Verdict.Ok, path))
            .DefaultIfEmpty(new("ports", Verdict.Ok, "there is no serial port"));

    private IEnumerable<Finding> Rivals()
    {
        var running = PortHolder.Running(hardware).ToList();
        if (running.Contains(PortHolder.Station))
            yield return Rival(PortHolder.Station, "another pilocator is running, and may hold the devices");
        if (running.Contains(PortHolder.ModemManager) && !IsConfigured("udev/rules.d", "*pilocator*", "ID_MM_DEVICE_IGNORE"))
            yield return Rival(PortHolder.ModemManager, "ModemManager is running, and holds each new serial port for a while");

        static Finding Rival(string name, string detail) => new("programs", Verdict.Warning, detail, PortHolder.Remedies[name]);
    }

    private IEnumerable<Finding> Memberships()
    {
        string[] needed = [Groups.SerialPorts, Groups.Usb, Groups.Sound];
        if (Status("Uid:") is [_, "0", ..])
            return [new("groups", Verdict.Ok, "root needs none")];

        string[] own = [.. Status("Groups:"), .. Status("Gid:")];
        var missing =
            from line in hardware.ReadText("etc/group").Split('\n')
            let fields = line.Split(':')
            where fields is [var name, _, var id, _] && needed.Contains(name) && !own.Contains(id)
            select fields[3].Split(',').Contains(Environment.UserName)
                ? new Finding(
                    "groups", Verdict.Warning, $"{Environment.UserName} joined {fields[0]} after logging in", "log in again")
                : new Finding("groups", Verdict.Warning, $"{Environment.UserName} is not in {fields[0]}", Groups.Join(fields[0]));
        return missing.DefaultIfEmpty(
            new("groups", Verdict.Ok, $"{Environment.UserName} lacks none of {string.Join(", ", needed)}"));
    }

    // Some builds of librtlsdr push the driver aside by themselves, so whether it is a fault shows when the dongle is opened.
    private Finding Dvb() =>
        Directory.Exists(hardware.PathOf($"sys/module/{DvbDriver}"))
            ? new(
                "dvb-driver", Verdict.Warning, $"{DvbDriver} is loaded, and takes dongles for television", Dongle.RemoveDvbDriver)
            : new("dvb-driver", Verdict.Ok,
                IsConfigured("modprobe.d", "*.conf", $"blacklist {DvbDriver}") ? "blacklisted" : "not loaded");

    private Finding Library()
    {
        const string check = "librtlsdr";
        var dongles = DongleLabel.OnUsb(hardware);
        try
        {
            return LibRtlSdr.Load(hardware) switch
            {
                null when dongles.Count > 0 =>
                    new(check, Verdict.Fault, "not installed, and a dongle is plugged in", Dongle.InstallLibrary),
                null => new(check, Verdict.Ok, "not installed; only an RTL-SDR needs it"),
                var library when dongles.Find(dongle => !library.Serves(dongle.Product)) is { } newer => new(
                    check,
                    Verdict.Fault,
                    $"version {library.Version}, too old for this {newer.Product}",
                    Dongle.UpgradeLibrary),
                var library when library.Serves(LibRtlSdr.BlogV4) => new(check, Verdict.Ok, $"version {library.Version}"),
                var library => new(check, Verdict.Ok, $"version {library.Version}; an RTL-SDR Blog V4 would need 2.0.1"),
            };
        }
        catch (DeviceException fault)
        {
            return Finding.FromMessage(check, dongles.Count > 0 ? Verdict.Fault : Verdict.Warning, fault.Message);
        }
    }

    private IEnumerable<Finding> SoundCards() =>
        SoundCard.ThatRecord(hardware).Select(card => new Finding("sound-cards", Verdict.Ok, $"--radio alsa:{card} can record"));

    // A Raspberry Pi's own sensor. A sagging supply is the usual cause of a dongle that hangs.
    private IEnumerable<Finding> Power() =>
        from sensor in hardware.List("sys/class/hwmon")
        where hardware.ReadText($"{sensor}/name") == "rpi_volt"
        select hardware.ReadText($"{sensor}/in0_lcrit_alarm") == "1"
            ? new Finding(
                "power", Verdict.Warning, "the supply's voltage is too low", "use a 5.1 V supply of 3 A, and a short cable")
            : new Finding("power", Verdict.Ok, "the supply's voltage holds");

    private string[] Status(string field) =>
        hardware.ReadText("proc/self/status").Split('\n').FirstOrDefault(line => line.StartsWith(field, StringComparison.Ordinal))
            ?[field.Length..].Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries) ?? [];

    private bool IsConfigured(string folder, string files, string text) =>
        hardware.List($"etc/{folder}", files).Concat(hardware.List($"usr/lib/{folder}", files))
            .SelectMany(file => hardware.ReadText(file).Split('\n'))
            .Any(line => !line.TrimStart().StartsWith('#') && line.Contains(text, StringComparison.Ordinal));
}
