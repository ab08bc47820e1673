using Microsoft.Extensions.DependencyInjection;

namespace PiLocator.Station.Terminal;

/// <summary>Where the station's own display goes.</summary>
/// <param name="IsScreen">The news goes to a terminal, which gets the whole screen in place of lines.</param>
internal sealed record Outputs(TextWriter News, TextWriter Faults, bool IsScreen = false)
{
    public static Outputs OfConsole() =>
        new(Console.Out, Console.Error, !Console.IsOutputRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb");

    /// <summary>A log on a full disk, or a terminal that has gone, must not end the hunt.</summary>
    public static void TryWrite(TextWriter writer, string text)
    {
        try
        {
            writer.Write(text);
        }
        catch (Exception fault) when (Journals.Disk.IsFault(fault))
        {
        }
    }

    public void AddTo(IServiceCollection services)
    {
        services.AddSingleton(this);
        if (!IsScreen)
        {
            services.AddHostedService<PlainLines>();
            return;
        }

        services.AddSingleton<TerminalDisplay>().AddHostedService(provider => provider.GetRequiredService<TerminalDisplay>());
        if (!Console.IsInputRedirected)
            services.AddHostedService<Keyboard>();
    }
}
