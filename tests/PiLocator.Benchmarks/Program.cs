using PiLocator.Benchmarks;

Benchmark[] benchmarks =
[
    new("guidance", "Time to a 25 m ellipse, obeying the advice or not [--draws N]", GuidanceBenchmark.Run),
];

if (args is [var name, .. var rest] && benchmarks.FirstOrDefault(benchmark => benchmark.Name == name) is { } chosen)
{
    await chosen.RunAsync(rest);
    return 0;
}

Console.Error.WriteLine("Usage: tests/bench NAME [ARGUMENT…]");
foreach (var benchmark in benchmarks.OrderBy(benchmark => benchmark.Name))
    Console.Error.WriteLine($"  {benchmark.Name,-16} {benchmark.Description}");
return args.Length == 0 ? 0 : 2;
