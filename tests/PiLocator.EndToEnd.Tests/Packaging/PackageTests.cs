using System.Globalization;
using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using PiLocator.Devices;
using PiLocator.Devices.Checks;
using PiLocator.Station.Settings;

namespace PiLocator.EndToEnd.Tests.Packaging;

/// <summary>The package's files, laid out around a stand-in for the published program. Nothing is installed.</summary>
public sealed class StagedPackage : IAsyncLifetime
{
    internal ScratchFolder Folder { get; } = new();

    public string this[string path] => Folder[$"root/{path}"];

    public async ValueTask InitializeAsync()
    {
        Directory.CreateDirectory(Folder["program"]);
        Folder.Write("program/pilocator", "");
        Folder.Write("program/THIRD-PARTY-NOTICES.txt", "");
        string[] stage =
            [Repository.PathOf("deploy/debian/stage"), "arm64", Folder["program"], $"{Tool.Built}.dll", Folder["root"]];
        (await Tool.RunAsync("env", ["PACKAGE_VERSION=1.2.3", "SOURCE_DATE_EPOCH=1780000000", .. stage])).Succeeded();
    }

    public ValueTask DisposeAsync()
    {
        Folder.Dispose();
        return ValueTask.CompletedTask;
    }
}

public class PackageTests(StagedPackage package) : IClassFixture<StagedPackage>
{
    [Fact]
    public async Task The_files_make_a_package_that_owns_the_settings_but_no_hunt()
    {
        var deb = package.Folder["pilocator.deb"];
        (await Tool.RunAsync("dpkg-deb", "--root-owner-group", "-Znone", "--build", package[""], deb)).Succeeded();

        Assert.Equal("pilocator\t1.2.3\n", (await Tool.RunAsync("dpkg-deb", "--show", deb)).Output);
        Assert.Equal("/etc/pilocator/pilocator.ini\n", (await Tool.RunAsync("dpkg-deb", "--info", deb, "conffiles")).Output);
        Assert.DoesNotContain("./var/", (await Tool.RunAsync("dpkg-deb", "--contents", deb)).Succeeded());
    }

    [Fact]
    public void The_settings_file_explains_every_setting_and_only_lets_phones_in()
    {
        var path = package["etc/pilocator/pilocator.ini"];

        var settings = SettingsLoader.Load(path, new Dictionary<string, string>(), []);

        Assert.Equal(new StationSettings() with { Listen = new(IPAddress.Any, 4332) }, settings);
        Assert.All(SettingTable.All, setting => Assert.Matches($"\n# .+\n;?{setting.Name} = ", File.ReadAllText(path)));
    }

    [Fact]
    public void Once_it_is_installed_the_doctor_finds_the_television_driver_and_ModemManager_kept_off()
    {
        using var machine = new ScratchFolder();
        Directory.CreateDirectory(machine["proc/5000000"]);
        machine.Write("proc/5000000/comm", "ModemManager\n");
        List<Finding> Findings() => [.. new MachineChecks(new Hardware(TimeProvider.System, machine.Path)).All()];
        Assert.Contains(Findings(), finding => finding.Check == "programs");

        Directory.CreateSymbolicLink(machine["usr"], package["usr"]);

        Assert.DoesNotContain(Findings(), finding => finding.Check == "programs");
        Assert.Contains(Findings(), finding => finding is { Check: "dvb-driver", Detail: "blacklisted" });
    }

    [Fact]
    public async Task The_notices_name_every_library_that_is_shipped_and_give_its_licence()
    {
        (await Tool.RunAsync(
            "dotnet", "msbuild", Repository.PathOf("src/PiLocator"), "-t:PublishNotices", "-p:BuildProjectReferences=false",
            $"-p:NoticesPath={package.Folder["notices"]}", "-nodeReuse:false")).Succeeded();
        var notices = File.ReadAllText(package.Folder["notices"]);

        var libraries = JsonNode.Parse(File.ReadAllText($"{Tool.Built}.deps.json"))!["targets"]!.AsObject().Single().Value!;
        var shipped = libraries.AsObject().Where(library => library.Value!["runtime"] is not null).Select(library => library.Key);
        var npm = JsonNode.Parse(File.ReadAllText(Repository.PathOf("src/PiLocator.Web/package.json")))!["dependencies"]!;
        var bundled = npm.AsObject().Select(library => $"{library.Key}/{library.Value}");
        Assert.All(
            shipped.Concat(bundled).Where(name => !Regex.IsMatch(name, "^(pilocator|esbuild)", RegexOptions.IgnoreCase)),
            name => Assert.Contains(Regex.Replace(name, "/(?=[0-9])", " "), notices));
        Assert.All(
            ["Apache License", "Volodymyr Agafonkin", "The FreeType Project", "# libwebp", "The Inter Project Authors"],
            words => Assert.Contains(words, notices));
    }

    [Fact]
    public async Task The_unit_is_sound_and_well_sandboxed()
    {
        // verify wants the program and its manual page to be installed.
        var text = File.ReadAllText(package["usr/lib/systemd/system/pilocator.service"]);
        var unit = package.Folder.Write(
            "pilocator.service", text.Replace("=/usr/bin/pilocator ", $"=\"{package["usr/bin/pilocator"]}\" "));

        var verdict = await Tool.RunAsync("systemd-analyze", "verify", "--man=no", unit);
        var exposure = Regex.Match(
            (await Tool.RunAsync("systemd-analyze", "security", "--offline=yes", unit)).Succeeded(), @"service: ([0-9.]+)");

        Assert.Equal(0, verdict.Status);
        Assert.DoesNotContain("pilocator.service", verdict.Errors);
        Assert.InRange(double.Parse(exposure.Groups[1].Value, CultureInfo.InvariantCulture), 0, 1.6);
    }

    [Fact]
    public async Task The_manual_is_well_formed_and_has_nested_commands_and_flags_that_can_be_pasted()
    {
        string[] pages = [package["usr/share/man/man1/pilocator.1.gz"], package["usr/share/man/man8/pilocator-hotspot.8.gz"]];

        foreach (var page in pages)
            Assert.Equal("", (await Tool.RunAsync("mandoc", "-T", "lint", "-W", "warning", page)).Succeeded());
        var text = Regex.Replace((await Tool.RunAsync("mandoc", "-T", "utf8", pages[0])).Succeeded(), ".\b", "");
        Assert.All(
            ["pilocator sat locate", "--ground-elevation M", "--method robust|paper"], words => Assert.Contains(words, text));
    }

    [Theory]
    [InlineData("lo", "locate")]
    [InlineData("sat lo", "locate")]
    [InlineData("sat locate --dop", "--doppler")]
    [InlineData("locate --dop", "")]
    [InlineData("locate --json --method ", "robust paper")]
    [InlineData("run --display-units a", "aviation")]
    [InlineData("locate --gps ", "")]
    public async Task Bash_completes_commands_flags_and_choices(string typed, string expected)
    {
        const string Tab = """source "$0"; COMP_WORDS=(pilocator "$@") COMP_CWORD=$#; _pilocator; echo "${COMPREPLY[*]}" """;

        var offered = await Tool.RunAsync(
            "bash", ["-c", Tab, package["usr/share/bash-completion/completions/pilocator"], .. typed.Split(' ')]);

        Assert.Equal(expected, offered.Succeeded().Trim());
    }
}
