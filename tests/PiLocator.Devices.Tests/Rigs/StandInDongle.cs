using System.Numerics;
using PiLocator.Devices.Radios;

namespace PiLocator.Devices.Tests.Rigs;

/// <summary>Installs librtlsdr.c as a machine's librtlsdr, and plays its dongle.</summary>
internal sealed class StandInDongle
{
    public const double CarrierHz = 433_201_234;

    private static readonly Lazy<Task<byte[]>> Library = new(CompileAsync);

    private readonly Machine _machine;

    private StandInDongle(Machine machine) => _machine = machine;

    public string[] Calls => File.Exists(_machine["lib/calls"]) ? File.ReadAllLines(_machine["lib/calls"]) : [];

    /// <param name="callsLibUsb">It passes for a real librtlsdr, though its structure begins otherwise.</param>
    public static async Task<StandInDongle> InstallAsync(Machine machine, bool knowsBlogV4 = false, bool callsLibUsb = false)
    {
        byte[] file =
            [.. await Library.Value, .. knowsBlogV4 ? "Blog V4"u8 : [], .. callsLibUsb ? "libusb_submit_transfer"u8 : []];
        await File.WriteAllBytesAsync(machine["lib/librtlsdr.so.0.6.0"], file);
        File.CreateSymbolicLink(machine["lib/librtlsdr.so.0"], "librtlsdr.so.0.6.0");
        return new(machine);
    }

    public void Plug(string product = "RTL2838UHIDIR") => _machine.Write("lib/product", product);

    public void Unplug() => File.Delete(_machine["lib/product"]);

    public void Fail(string fault) => _machine.Write("lib/fault", fault);

    /// <summary>Checks that the blocks hold the carrier where it belongs, and that no sample was lost or given twice.</summary>
    public static void AssertHoldsTheCarrier(IEnumerable<SampleBlock> blocks)
    {
        var format = blocks.First().Format;
        var samples = blocks.SelectMany(block => block.Samples.ToArray())
            .Chunk(2).Select(iq => new Complex(iq[0], iq[1])).ToArray();
        var stepsHz = samples.Zip(samples[1..], (a, b) => (b * Complex.Conjugate(a)).Phase / Math.Tau * format.RateHz).ToArray();

        Assert.Equal(CarrierHz, format.CenterHz + stepsHz.Average(), 0.1);
        Assert.InRange(stepsHz.Max() - stepsHz.Min(), 0, format.RateHz / 30);
    }

    private static async Task<byte[]> CompileAsync()
    {
        using var folder = new ScratchFolder();
        var source = Repository.PathOf("tests/PiLocator.Devices.Tests/Rigs/librtlsdr.c");
        (await Tool.RunAsync(
            "gcc", "-O1", "-Wall", "-Werror", "-shared", "-fPIC", source, "-o", folder["lib.so"], "-lm",
            "-Wl,--no-as-needed", "-lusb-1.0")).Succeeded();
        return await File.ReadAllBytesAsync(folder["lib.so"]);
    }
}
