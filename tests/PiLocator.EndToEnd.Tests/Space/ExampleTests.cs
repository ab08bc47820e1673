using System.Globalization;
using System.Text.RegularExpressions;

namespace PiLocator.EndToEnd.Tests.Space;

/// <summary>Runs each command of examples/README.md in a shell, as it is written there.</summary>
public partial class ExampleTests
{
    private static readonly MatchCollection Sessions = Session()
        .Matches(File.ReadAllText(Repository.PathOf("examples/README.md")));

    public static TheoryData<string> Commands { get; } = ["sat passes", "sat locate", "sat track", "vlbi simulate", "vlbi fit"];

    [Theory]
    [MemberData(nameof(Commands))]
    public async Task The_examples_print_what_their_page_shows(string command)
    {
        using var folder = new ScratchFolder();
        Directory.CreateSymbolicLink(folder["examples"], Repository.PathOf("examples"));
        var sessions = Sessions.Where(session => session.Groups["call"].Value.StartsWith(command, StringComparison.Ordinal))
            .ToArray();

        Assert.NotEmpty(sessions);
        foreach (var (call, shown) in sessions.Select(session => (session.Groups["call"].Value, session.Groups["shown"].Value)))
        {
            var printed = (await Tool.RunAsync("sh", "-c", $"cd \"$1\" && \"$2\" {call}", "sh", folder.Path, Tool.PiLocator))
                .Succeeded();

            // Another processor may round the last digit the other way.
            Assert.Equal(Number().Replace(shown, "#"), Number().Replace(printed, "#"));
            foreach (var (expected, actual) in Number().Matches(shown).Zip(Number().Matches(printed)))
                Assert.Equal(Value(expected), Value(actual), 1.5 * Math.Pow(10, -expected.Groups["decimals"].Length));
            if (call.Split(' ') is [.., "--export", var picture])
                Assert.Equal("PNG"u8, File.ReadAllBytes(folder[picture]).AsSpan(1, 3));
        }
    }

    private static double Value(Match number) => double.Parse(number.Value, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^\$ pilocator (?<call>(.*\\\n)*.*)\n(?<shown>([^$`].*\n)*)", RegexOptions.Multiline)]
    private static partial Regex Session();

    [GeneratedRegex(@"[0-9]+(\.(?<decimals>[0-9]+))?")]
    private static partial Regex Number();
}
