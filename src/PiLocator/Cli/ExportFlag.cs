using System.CommandLine;
using System.CommandLine.Parsing;
using PiLocator.Drawing.Reports;
using PiLocator.Formats.Exports;

namespace PiLocator.Cli;

/// <summary><c>--export FILE</c>, which may be given several times. A wrong name is refused before the work starts.</summary>
internal static class ExportFlag
{
    public static Option<string[]> Option { get; } = new("--export")
    {
        HelpName = "FILE",
        Description = $"Also write the result to a file, by its extension: {Exporter.Extensions}. May be repeated",
        Arity = ArgumentArity.OneOrMore,
        Validators = { Validate },
    };

    /// <summary>Writes each file that was asked for. The report is made only if there is one.</summary>
    public static void Write(ParseResult call, Func<Report> makeReport)
    {
        if (call.GetValue(Option) is not { Length: > 0 } paths)
            return;

        var report = makeReport();
        foreach (var path in paths)
        {
            File.WriteAllBytes(path, Exporter.For(path).ToBytes(report));
            Output.Tell($"wrote {path}");
        }
    }

    private static void Validate(OptionResult flag)
    {
        var command = (CommandResult)flag.Parent!;
        var inputs = command.Children.Where(other => other != flag)
            .SelectMany(other => other.Tokens).Select(token => token.Value).ToArray();
        foreach (var problem in flag.Tokens.Select(token => Problem(token.Value, inputs)).OfType<string>())
            flag.AddError($"--export: {problem}.");
    }

    private static string? Problem(string path, string[] inputs) =>
        Exporter.Find(path) is null ? $"'{path}' must end in one of {Exporter.Extensions}"
        : Directory.Exists(path) ? $"'{path}' is a folder"
        : !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))) ? $"the folder for '{path}' does not exist"
        : File.Exists(path) && inputs.Where(File.Exists).Any(input => RealPath(input) == RealPath(path))
            ? $"'{path}' is also an input, and would be lost; choose another name"
        : null;

    private static string RealPath(string path) =>
        File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)?.FullName ?? Path.GetFullPath(path);
}
