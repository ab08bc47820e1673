using System.Runtime.CompilerServices;

namespace PiLocator.Devices.Tests.Rigs;

/// <summary>Plays the dongle of usbfs.c, under the real librtlsdr and libusb.</summary>
internal sealed class EmulatedDongle(string folder)
{
    private const string FolderVariable = "TEST_PILOCATOR_DONGLE";

    public string[] Events => File.ReadAllLines($"{folder}/events");

    /// <summary>
    /// Runs the calling test again in a process of its own, where usbfs.c can be preloaded and a crash ends no other test.
    /// </summary>
    public static async Task RunAsync(Func<Machine, EmulatedDongle, Task> test, [CallerMemberName] string name = "")
    {
        await using var machine = new Machine();
        if (Environment.GetEnvironmentVariable(FolderVariable) is { } folder)
        {
            var library = await Tool.RunAsync("gcc", "-print-file-name=librtlsdr.so");
            File.CreateSymbolicLink(machine["lib/librtlsdr.so"], Path.GetFullPath(library.Succeeded().Trim()));
            await test(machine, new(folder));
            return;
        }

        var dongle = new EmulatedDongle(machine.Hardware.Root);
        dongle.Become("fine");
        machine.Write("events", "");
        var source = Repository.PathOf("tests/PiLocator.Devices.Tests/Rigs/usbfs.c");
        (await Tool.RunAsync(
            "gcc", "-Wall", "-Werror", "-shared", "-fPIC", source, "-o", machine["usbfs.so"], "-Wl,--no-as-needed", "-lusb-1.0"))
            .Succeeded();

        // The test runner drops a failure whose message holds colour codes.
        var outcome = await Tool.RunAsync(
            "env", $"{FolderVariable}={machine.Hardware.Root}", $"LD_PRELOAD={machine["usbfs.so"]}",
            Path.ChangeExtension(typeof(EmulatedDongle).Assembly.Location, null), "-noColor", "-method", $"*.{name}");

        Assert.DoesNotContain("freed in flight", dongle.Events);
        outcome.Succeeded();
        Assert.Contains("open", dongle.Events);
    }

    /// <param name="state">One of those that usbfs.c lists.</param>
    public void Become(string state)
    {
        File.WriteAllText($"{folder}/state.new", state);
        File.Move($"{folder}/state.new", $"{folder}/state", overwrite: true);
    }
}
