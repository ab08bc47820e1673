using Microsoft.Extensions.Hosting;
using PiLocator.Core.Hunts;
using PiLocator.Core.Location;
using PiLocator.Station.Wiring;

namespace PiLocator.Station.Services;

/// <summary>Solves the hunt again and again, on a copy, so that neither the readers nor the displays wait for it.</summary>
internal sealed class Solver(Rig rig, Pipes pipes, Inbox inbox, Pulses pulses, TimeProvider clock) : BackgroundService
{
    /// <summary>A hunt that is played fast is solved more often, but the processor is no faster for it.</summary>
    private const double MostHaste = 5;

    /// <summary>What each solve took, for whoever measures it.</summary>
    public event Action<TimeSpan>? Timed;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var pulse = pulses.Start("solver");
        await foreach (var problem in pulse.Over(pipes.Problems.Reader.ReadAllAsync(stoppingToken)))
        {
            var began = clock.GetTimestamp();
            var findings = Solve(problem);
            var cost = clock.GetElapsedTime(began);
            Timed?.Invoke(cost);

            pulse.Rest();
            await inbox.Writer.WriteAsync(new News.Solved(findings), stoppingToken);
            await Task.Delay(Problem.RestAfter(cost) / Math.Min(rig.Speed, MostHaste), clock, stoppingToken);
            await inbox.Writer.WriteAsync(new News.SolverIdle(), stoppingToken);
        }
    }

    // A fault here must not end the hunt: the journal goes on, and the next ping brings a fresh try.
    private static Findings Solve(Problem problem)
    {
        try
        {
            return problem.Solve();
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            var reason = $"The solver failed, please report it with this hunt's folder: {fault.Message}";
            return new(problem.Hunt, new(Answer.None(reason, problem.Hunt.CarrierHz), []));
        }
    }
}
