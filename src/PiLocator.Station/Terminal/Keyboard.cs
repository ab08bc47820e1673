using Microsoft.Extensions.Hosting;
using PiLocator.Core.Hunts;
using PiLocator.Station.Wiring;

namespace PiLocator.Station.Terminal;

/// <summary>Turns keys into commands.</summary>
internal sealed class Keyboard(Inbox inbox, TerminalDisplay display, IHostApplicationLifetime lifetime) : BackgroundService
{
    // Waiting for a key cannot be cancelled, so it has a thread of its own, which ends with the process.
    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.Factory.StartNew(ReadKeys, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)
            .WaitAsync(stoppingToken);

    private static HuntCommand? CommandOf(char key) => key switch
    {
        'm' or ' ' => HuntCommand.Mark,
        'u' => HuntCommand.Unmark,
        'n' => HuntCommand.NewHunt,
        'p' => HuntCommand.TogglePause,
        'b' => HuntCommand.NextBeacon,
        >= '1' and <= '9' => HuntCommand.Follow(key - '0'),
        _ => null,
    };

    private void ReadKeys()
    {
        try
        {
            while (char.ToLowerInvariant(Console.ReadKey(intercept: true).KeyChar) is var key and not 'q')
            {
                if (key == 'k')
                    display.ToggleKey();
                else if (CommandOf(key) is { } command)
                    inbox.Send(command);
            }

            lifetime.StopApplication();
        }
        catch (Exception fault) when (fault is IOException or InvalidOperationException)
        {
            // The terminal has gone. The hunt goes on without keys.
        }
    }
}
