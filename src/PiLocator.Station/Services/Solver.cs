using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using PiLocator.Core.Hunts;
using PiLocator.Station.Wiring;

namespace PiLocator.Station.Services;

/// <summary>Solves the hunt again and again, on a copy, so that neither the readers nor the displays wait for it.</summary>
internal sealed class Solver(Rig rig, Pipes pipes, Inbox inbox, Pulses pulses, TimeProvider clock, ILogger<Solver> log)
    : BackgroundService
{
    /// <summary>A hunt that is played fast is solved more often, but the processor is no faster for it.</summary>
    private const double MostHaste = 5;

    /// <summary>What each solve took, for whoever measures it.</summary>
    public event Action<TimeSpan>? Timed;

    /// <summary>On a thread of its own, so that a long solve keeps none of the pool's from the readers.</summary>
    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.Factory.StartNew(() => Run(stoppingToken), stoppingToken, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private void Run(CancellationToken stop)
    {
        using var pulse = pulses.Start("solver");
        while (true)
        {
            pulse.Rest();
            var problem = pipes.Problems.Reader.ReadAsync(stop).AsTask().GetAwaiter().GetResult();
            pulse.Beat();
            var began = clock.GetTimestamp();
            var findings = problem.Solve();
            var cost = clock.GetElapsedTime(began);
            Timed?.Invoke(cost);
            log.Solved(problem.Observations.Pings.Count, cost);
            if (findings.Fault is { } fault)
                log.Failed("solver", fault);

            pulse.Rest();
            DeliverAndRestAsync(findings, cost, stop).GetAwaiter().GetResult();
        }
    }

    private async Task DeliverAndRestAsync(Findings findings, TimeSpan cost, CancellationToken stop)
    {
        await inbox.Writer.WriteAsync(new HuntInput.Solved(findings), stop);
        var rest = Problem.RestAfter(cost, findings.Solution.Answer, isOneOfMany: findings.BeaconId is not null);
        await Task.Delay(rest / Math.Min(rig.Speed, MostHaste), clock, stop);
        await inbox.Writer.WriteAsync(new StationInput.SolverRested(), stop);
    }
}
