using System.CommandLine;

namespace PiLocator.Reference;

/// <summary>pilocator(1), in the macros of man(7), from the same descriptions as --help.</summary>
internal static class ManualPage
{
    /// <summary>Today, or the date that a reproducible build gives.</summary>
    private static DateTimeOffset Date => long.TryParse(Environment.GetEnvironmentVariable("SOURCE_DATE_EPOCH"), out var seconds)
        ? DateTimeOffset.FromUnixTimeSeconds(seconds)
        : TimeProvider.System.GetUtcNow();

    public static string Of(Command root) => $"""
        .TH PILOCATOR 1 {Date:yyyy-MM-dd} PiLocator "User Commands"
        .nh
        .ad l
        .SH NAME
        pilocator \- find a radio beacon from the Doppler shift of its beeps
        .SH SYNOPSIS
        .B pilocator
        .I command
        .RI [ flags ]
        .SH DESCRIPTION
        {Escape(root.Description)}
        Results go to standard output, and progress and warnings to standard error.
        Times are ISO 8601 in UTC, and azimuths are degrees clockwise from true north.
        {string.Join('\n', root.Flags().Select(Entry))}
        .SH COMMANDS
        {string.Join('\n', root.Walk().Where(at => !at.Command.Children().Any()).SelectMany(at => Section(at.Path, at.Command)))}
        .SH EXIT STATUS
        {Entry("0", "An answer, or the work is done.")}
        {Entry("1", "The input was read, but gives no answer.")}
        {Entry("2", "A wrong call, or input that cannot be used.")}
        .SH FILES
        {Entry("/etc/pilocator/pilocator.ini", "The station's settings. Variables override them, and flags override both.")}
        {Entry("/var/lib/pilocator/hunts", "The service's hunts, a folder for each.")}
        {Entry("/usr/share/doc/pilocator", "The whole manual.")}
        .SH SEE ALSO
        .BR pilocator\-hotspot (8)

        """;

    private static IEnumerable<string> Section(string path, Command command) =>
    [
        $".SS {Escape(string.Join(' ', [path, .. command.Arguments.Select(NameOf)]))}",
        Escape(command.Description),
        .. command.Arguments.Select(argument => Entry(NameOf(argument), argument.Description)),
        .. command.Flags().Select(Entry),
    ];

    private static string NameOf(Argument argument) => (argument.HelpName ?? argument.Name).ToUpperInvariant();

    private static string Entry(Option flag) => Entry(
        flag.Name,
        flag.Required ? $"{flag.Description} (required)" : flag.Description,
        flag.TakesValue() ? $@" \fI{Escape(flag.HelpName ?? "VALUE")}\fR" : "");

    private static string Entry(string term, string? description, string value = "") =>
        $".TP\n\\fB{Escape(term)}\\fR{value}\n{Escape(description)}";

    /// <summary>
    /// A line that starts with a dot or a quote would be a request, and a bare hyphen cannot be pasted into a shell.
    /// </summary>
    private static string Escape(string? text) =>
        @"\&" + string.Concat((text ?? "").ReplaceLineEndings(" ").EnumerateRunes().Select(rune => rune.Value switch
        {
            '\\' => @"\e",
            '-' => @"\-",
            '"' => @"\(dq",
            > 127 => $@"\[u{rune.Value:X4}]",
            _ => $"{rune}",
        }));
}
