namespace PiLocator.Benchmarks;

/// <summary>A measurement that prints a Markdown table. It is given the arguments that follow its name.</summary>
internal sealed record Benchmark(string Name, string Description, Func<string[], Task> RunAsync)
{
    public Benchmark(string name, string description, Action<string[]> run)
        : this(name, description, arguments => Task.Run(() => run(arguments)))
    {
    }
}
