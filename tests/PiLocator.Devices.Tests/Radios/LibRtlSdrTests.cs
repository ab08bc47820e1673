using System.Text.RegularExpressions;
using PiLocator.Devices.Native;
using PiLocator.Devices.Tests.Rigs;

namespace PiLocator.Devices.Tests.Radios;

/// <summary>The bindings against Debian's own library and header. None of its functions is called.</summary>
public sealed class LibRtlSdrTests
{
    private static readonly Dictionary<string, string> Types = new()
    {
        ["void"] = "Void",
        ["int"] = "Int32",
        ["enum rtlsdr_tuner"] = "Int32",
        ["uint32_t"] = "UInt32",
        ["int *"] = "Int32*",
        ["char *"] = "Byte*",
        ["unsigned char *"] = "Byte*",
        ["void *"] = "IntPtr",
        ["rtlsdr_dev_t *"] = "IntPtr",
        ["rtlsdr_dev_t **"] = "IntPtr*",
    };

    private readonly string _header = File.ReadAllText("/usr/include/rtl-sdr.h");

    [Fact]
    public async Task The_real_library_has_every_function_and_tells_its_version()
    {
        await using var machine = new Machine();
        var file = Path.GetFullPath((await Tool.RunAsync("gcc", "-print-file-name=librtlsdr.so")).Succeeded().Trim());
        File.CreateSymbolicLink(machine["lib/librtlsdr.so"], file);
        var packaged = (await Tool.RunAsync("dpkg-query", "-W", "-f", "${source:Upstream-Version}", "librtlsdr-dev")).Succeeded();

        var library = LibRtlSdr.Load(machine.Hardware)!;

        Assert.Equal(packaged[..3], library.Version[..3]);
        Assert.Equal(!packaged.StartsWith('0'), library.Serves("Blog V4"));
    }

    [Fact]
    public void Each_function_is_bound_as_the_real_header_declares_it()
    {
        var functions = typeof(LibRtlSdr).GetFields().Where(field => field.FieldType.IsFunctionPointer).ToList();

        Assert.Equal(16, functions.Count);
        Assert.All(functions, field => Assert.Equal(
            Declared($@"RTLSDR_API (?<result>[\w ]+) rtlsdr{Regex.Replace(field.Name, "[A-Z]", "_$0").ToLowerInvariant()}"),
            Bound(field.FieldType)));
    }

    private static string Signature(string result, IEnumerable<string> parameters) => $"{result}({string.Join(", ", parameters)})";

    private static string Bound(Type type) => type.IsFunctionPointer
        ? Signature(Bound(type.GetFunctionPointerReturnType()), type.GetFunctionPointerParameterTypes().Select(Bound))
        : type.Name;

    private string Declared(string start)
    {
        var match = Regex.Match(_header, start + @"\((?<parameters>[^)]*)\)");
        var parameters = match.Groups["parameters"].Value.Split(',')
            .Where(parameter => parameter != "void")
            .Select(parameter => Regex.Replace(parameter, @"\w+$", "").Trim())
            .Select(type => Types.GetValueOrDefault(type) ?? Declared($@"typedef (?<result>\w+)\(\*{type}\)"));
        return Signature(Types[match.Groups["result"].Value], parameters);
    }
}
