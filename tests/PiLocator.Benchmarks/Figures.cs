using System.Globalization;

namespace PiLocator.Benchmarks;

/// <summary>What the benchmarks share: their arguments, their clock and their tables.</summary>
internal static class Figures
{
    /// <summary>The value after a flag, such as the folder in <c>--plots docs/images</c>.</summary>
    public static string? Flag(this string[] arguments, string name) =>
        arguments.SkipWhile(argument => argument != name).ElementAtOrDefault(1);

    public static int Flag(this string[] arguments, string name, int usual) =>
        arguments.Flag(name) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : usual;

    /// <summary>Processor time of this whole process, which other programs' load hardly changes.</summary>
    public static double CpuSeconds(Action work)
    {
        var before = Environment.CpuUsage.TotalTime;
        work();
        return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
    }

    /// <summary>The value that a share of them do not exceed: 0.5 for the median. Infinities count.</summary>
    public static double Quantile(this IEnumerable<double> values, double share) =>
        values.Order().ToArray() is { Length: > 0 } sorted ? sorted[Math.Max((int)Math.Ceiling(share * sorted.Length) - 1, 0)] : double.NaN;

    public static void Header(params string[] titles)
    {
        Row(titles);
        Console.WriteLine($"|{string.Concat(titles.Select(_ => "---|"))}");
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
