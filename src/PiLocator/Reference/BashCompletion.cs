using System.CommandLine;

namespace PiLocator.Reference;

/// <summary>Tab completion with the words written into the script, so that a key press need not start .NET on a Pi.</summary>
internal static class BashCompletion
{
    public static string Of(Command root) => $$"""
        # shellcheck shell=bash disable=SC2207
        # Written by `pilocator generate completion`. Where it offers no word, the shell offers files.
        _pilocator() {
          local call=pilocator current=${COMP_WORDS[COMP_CWORD]} word words=
          for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
            case "$call $word" in
              {{string.Join(" | ", root.Walk().Skip(1).Select(at => $"'{at.Path}'"))}}) call="$call $word" ;;
            esac
          done
          case "$call,${COMP_WORDS[COMP_CWORD - 1]},$current" in
            {{string.Join("\n    ", root.Walk().SelectMany(at => Cases(at.Path, at.Command)))}}
          esac
          COMPREPLY=($(compgen -W "$words" -- "$current"))
        }
        complete -o default -F _pilocator pilocator

        """;

    /// <summary>The first that matches counts: a flag's value, then a flag, then a command.</summary>
    private static IEnumerable<string> Cases(string path, Command command) =>
    [
        .. command.Flags().Where(flag => flag.TakesValue()).Select(flag => Case($"'{path},{flag.Name},'*", Choices(flag))),
        Case($"'{path},'*,-*", command.Flags().Select(flag => flag.Name).Append("--help").Distinct()),
        Case($"'{path},'*", command.Children().Select(child => child.Name)),
    ];

    private static string Case(string pattern, IEnumerable<string> words) => $"{pattern}) words='{string.Join(' ', words)}' ;;";

    private static string[] Choices(Option flag) => flag.HelpName?.Split('|') is [_, _, ..] choices ? choices : [];
}
