using System.CommandLine;
using System.Text.Json.Nodes;
using PiLocator.Cli;
using PiLocator.Devices.Checks;
using PiLocator.Station.Journals;
using PiLocator.Station.Settings;

namespace PiLocator.Commands;

internal static class DoctorCommand
{
    private const double UsualWaitS = 20;
    private const string ServiceState = "/var/lib/pilocator";

    private static readonly Option<double?> Wait =
        Flags.Number("--wait", "S", $"How long to wait for a device, and for the beacon [default: {UsualWaitS}]", 1, 600);

    public static Command Create()
    {
        var command = new Command(
            "doctor",
            "Check devices, permissions, drivers and disk with run's settings, listen for the beacon, and say what to mend")
        {
            Flags.Json,
            Wait,
        };
        SettingFlags.AddTo(command);
        command.SetAction(RunAsync);
        return command;
    }

    /// <summary>Only systemd tells the packaged service its folder, which also holds what the page has set.</summary>
    private static StationSettings AsTheService(StationSettings settings) =>
        Environment.UserName == "pilocator" && settings.Data == new StationSettings().Data && Directory.Exists(ServiceState)
            ? settings with { Data = Path.Combine(ServiceState, "hunts") }
            : settings;

    private static async Task<int> RunAsync(ParseResult call, CancellationToken stop)
    {
        var (live, hardware, gps, radio) = StationSetup.Of(AsTheService(SettingFlags.Load(call)));
        var settings = live.Current;
        List<Finding> findings =
        [
            .. new MachineChecks(hardware).All(),
            DiskCheck.Of(settings.Data, settings.Record ? settings.RecordLimitBytes : 0, Disk.FreeBytes),
        ];
        if (live.Trouble is { } trouble)
            findings.Add(new("settings", Verdict.Warning, trouble, "set them again on the page"));

        // People see the first findings while the devices are still being listened to.
        Action<Finding> show = call.GetValue(Flags.Json) ? _ => { } : Print;
        findings.ForEach(show);
        var delivery = new DeliveryChecks(hardware, TimeSpan.FromSeconds(call.GetValue(Wait) ?? UsualWaitS));
        foreach (var listening in new[] { delivery.GpsAsync(gps, stop), delivery.RadioAsync(radio, stop) })
        {
            findings.Add(await listening);
            show(findings[^1]);
        }

        if (findings[^1].Verdict != Verdict.Fault)
        {
            findings.Add(await delivery.BeaconAsync(radio, settings.Hunt.Detect.Reconciled(), stop));
            show(findings[^1]);
        }

        var worst = findings.Max(finding => finding.Verdict);
        if (call.GetValue(Flags.Json))
            Output.Print(new JsonObject { ["status"] = Word(worst), ["checks"] = new JsonArray([.. findings.Select(ToJson)]) });
        else
            Console.WriteLine($"\n{Conclusion(worst, beacon: findings[^1].Verdict)}");
        return worst == Verdict.Fault ? ExitStatus.NoAnswer : ExitStatus.Done;
    }

    private static string Conclusion(Verdict worst, Verdict beacon) =>
        worst == Verdict.Fault ? "Not ready to hunt: mend each fault."
        : beacon == Verdict.Ok ? "Ready to hunt."
        : "The devices work, but the beacon was not heard, so the frequency and the antenna are untried.";

    private static void Print(Finding finding)
    {
        Console.WriteLine($"{Word(finding.Verdict),-8} {finding.Check,-12} {finding.Detail}");
        if (finding.Remedy is { } remedy)
            Console.WriteLine($"{"",-21} To mend it, {remedy}.");
    }

    private static JsonObject ToJson(Finding finding) => new()
    {
        ["check"] = finding.Check,
        ["status"] = Word(finding.Verdict),
        ["detail"] = finding.Detail,
        ["remedy"] = finding.Remedy,
    };

    private static string Word(Verdict verdict) => verdict.ToString().ToLowerInvariant();
}
