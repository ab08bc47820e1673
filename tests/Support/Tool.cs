using System.Diagnostics;
using System.Text.Json.Nodes;

namespace PiLocator.Tests;

/// <summary>How a program ended, and what it printed.</summary>
internal sealed record Outcome(int Status, string Output, string Errors)
{
    public JsonNode Json => JsonNode.Parse(Output)!;

    /// <summary>Standard output, once the program is known to have succeeded.</summary>
    public string Succeeded()
    {
        Assert.True(Status == 0, $"Exit status {Status}: {Errors}{Output}");
        return Output;
    }
}

/// <summary>Runs real programs: the product, or another implementation to hold it against.</summary>
internal static class Tool
{
    /// <summary>The product's executable as it is built, in test projects that refer to it.</summary>
    public static string Built { get; } = Path.Combine(AppContext.BaseDirectory, "pilocator");

    /// <summary>The executable under test. CI names a published one, since trimming could break what a plain build runs.</summary>
    public static string PiLocator { get; } = Environment.GetEnvironmentVariable("TEST_PILOCATOR_PROGRAM") ?? Built;

    public static Process Start(string program, params string[] arguments) =>
        Process.Start(new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;

    public static Task<Outcome> RunAsync(string program, params string[] arguments) => PipeAsync([], program, arguments);

    public static async Task<Outcome> PipeAsync(byte[] input, string program, params string[] arguments)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(5));
        using var process = Start(program, arguments);
        using var stop = patience.Token.Register(() => process.Kill(entireProcessTree: true));
        var output = process.StandardOutput.ReadToEndAsync(patience.Token);
        var errors = process.StandardError.ReadToEndAsync(patience.Token);
        await process.StandardInput.BaseStream.WriteAsync(input, patience.Token);
        process.StandardInput.Close();
        await process.WaitForExitAsync(patience.Token);
        return new Outcome(process.ExitCode, await output, await errors);
    }
}
