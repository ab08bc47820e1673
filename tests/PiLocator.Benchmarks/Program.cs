using PiLocator.Benchmarks;
using PiLocator.Benchmarks.Locating;
using PiLocator.Benchmarks.Signals;

Benchmark[] benchmarks =
[
    new("counter", "The Nano's firmware beside the paper's counter [--beeps N] [--ms LENGTH]", CounterBenchmark.RunAsync),
    new("radio", "Processor time and allocations while reading a dongle [--seconds N]", RadioBenchmark.RunAsync),
    new("reading", "Time to read each kind of log at two sizes, and to refuse one [--fixes N]", ReadingBenchmark.Run),
    new("guidance", "Time to a 25 m ellipse, obeying the advice or not [--draws N]", GuidanceBenchmark.Run),
    new("plans", "Plans flown over beacons all over the area, beside a lawnmower and a circle [--radii M,M…] [--draws N] [--seed N] [--mhz N] [--oscillators steady,tcxo,crystal] [--plan-only] [plan's flags]", PlanBenchmark.Run),
    new("frequency", "Error of a beep's frequency against the Cramér–Rao bound [--iq] [--draws N] [--plots DIR]", FrequencyBenchmark.Run),
    new("sensitivity", "Miss against signal strength [--iq [--live]] [--approach] [--ways 1] [--db 3,6] [--draws N] [--plots DIR]", SensitivityBenchmark.Run),
    new("transmitters", "Miss against strength, for carriers, Morse, homers, FM and FSK [--steps N] [--draws N]", TransmittersBenchmark.Run),
    new("noise", "Fixes from recordings with no beacon [--draws N]", NoiseBenchmark.Run),
    new("listening", "Speed of pings against rtl_433 [--seconds N] [--program FILE] [--plots DIR]", SpeedBenchmark.Run),
    new("collars", "Time of locate with a list, beside one collar [--seconds N] [--program FILE]", CollarsBenchmark.Cost),
    new("collars-gain", "Gain from a list's common clock and drift [--draws N] [--seed N] [--seconds N]", CollarsBenchmark.Gain),
    new("station", "Processor and memory of run on IQ, with a page open [--minutes N] [--after MINUTES] [--gps-hz 1|5|10] [--db N] [--no-beacon] [--collars N [--apart HZ]] [--program FILE]", LiveStationBenchmark.RunAsync),
    new("start", "Time until the station serves, on a tenth of a core and a long journal [--hours N] [--panel KIND] [--program FILE]", StartBenchmark.RunAsync),
    new("honesty", "How often the ellipse holds the beacon, by kind of hunt [--kinds plain,troubled,foreign,NAME…] [--draws N (of each)] [--seed N] [--at S,S…] [--no-paper] [--plots DIR]", HonestyBenchmark.Run),
    new("time-to-fix", "Time to a 25 m fix, beside the paper's method [--draws N] [--plots DIR]", TimeToFixBenchmark.Run),
    new("solving", "Time to solve 600 to 60,000 pings, cold and live [--plots DIR]", SolveBenchmark.Run),
    new("long-hunt", "Memory and solves through a day of dropouts [--hours N] [--counter] [--log]", LongHuntBenchmark.RunAsync),
    new("sat-locate", "Misses and ellipses from made-up passes, beside the paper's [--draws N]", SatLocateBenchmark.Run),
    new("alcantara", "Pointing through a loss of signal, beside the paper's Table 3 [--draws N]", AlcantaraBenchmark.Run),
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
