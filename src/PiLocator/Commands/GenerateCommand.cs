using System.CommandLine;
using PiLocator.Reference;

namespace PiLocator.Commands;

/// <summary>The files that describe the commands. They are made from the commands themselves, so they cannot go stale.</summary>
internal static class GenerateCommand
{
    public static Command Create() => new("generate", "Print the manual page, the shell completion or a settings file")
    {
        Printing("manual", "Print the manual page, for man", ManualPage.Of),
        Printing("completion", "Print tab completion for bash: source <(pilocator generate completion)", BashCompletion.Of),
        Printing("settings", "Print a settings file that explains every setting", _ => SettingsFile.Text),
    };

    private static Command Printing(string name, string description, Func<Command, string> text)
    {
        var command = new Command(name, description);
        command.SetAction(call => Console.Write(text(call.RootCommandResult.Command)));
        return command;
    }
}
