using System.CommandLine;

namespace PiLocator.Reference;

internal static class CommandTree
{
    /// <summary>A command and all beneath it that --help shows, each with the words that call it.</summary>
    public static IEnumerable<(string Path, Command Command)> Walk(this Command command, string path = "pilocator") =>
        command.Children().SelectMany(child => child.Walk($"{path} {child.Name}")).Prepend((path, command));

    public static IEnumerable<Command> Children(this Command command) => command.Subcommands.Where(child => !child.Hidden);

    public static IEnumerable<Option> Flags(this Command command) => command.Options.Where(flag => !flag.Hidden);

    public static bool TakesValue(this Option flag) => flag.Arity.MinimumNumberOfValues > 0;
}
