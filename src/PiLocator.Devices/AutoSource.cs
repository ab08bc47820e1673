using System.Runtime.CompilerServices;
using PiLocator.Devices.Serial;

namespace PiLocator.Devices;

/// <summary>
/// Looks for a device afresh on each connection: first the one that needs no serial port of ours, then on the ports.
/// </summary>
/// <param name="preferred">gpsd, or a dongle. Once it has failed to deliver, the ports get their turn before it.</param>
/// <param name="wanted">What the user is told that we wait for, such as "a GPS".</param>
/// <param name="advice">What the user should do about it.</param>
internal abstract class AutoSource<TReport>(ISource<TReport> preferred, string wanted, string advice, Hardware hardware)
    : ISource<TReport>
{
    /// <summary>Its name while it has found nothing.</summary>
    public const string Unfound = "auto";

    private static readonly TimeSpan LookTime = TimeSpan.FromSeconds(3);

    private bool _preferredFailed;

    public string Name => Found?.Name ?? Unfound;

    protected ISource<TReport>? Found { get; private set; }

    protected Hardware Hardware => hardware;

    public async IAsyncEnumerable<TReport> ReadAsync([EnumeratorCancellation] CancellationToken cancel)
    {
        Found = null;
        var preferredIsThere = await IsPreferredThereAsync(cancel);
        var ports = preferredIsThere && !_preferredFailed ? [] : await hardware.Ports.SurveyAsync(Serves, LookTime, cancel);
        var port = ports.Find(Serves);
        var source = Found = port is not null ? SourceOn(port) : preferredIsThere ? preferred : throw Waiting(ports);
        _preferredFailed |= port is null;
        try
        {
            await foreach (var report in source.ReadAsync(cancel))
            {
                _preferredFailed &= port is not null;
                yield return report;
            }
        }
        finally
        {
            if (port is not null)
                hardware.Ports.Forget(port.Address);
        }
    }

    protected abstract Task<bool> IsPreferredThereAsync(CancellationToken cancel);

    protected abstract bool Serves(PortState port);

    protected abstract ISource<TReport> SourceOn(PortState port);

    private DeviceException Waiting(List<PortState> ports) => new(
        ports.Find(port => port.Fault is not null) is { } barred ? $"waiting for {wanted}; {barred.Fault}"
        : ports.Where(port => port.IsUnknown).Select(port => port.Address.Path).ToList() is [_, ..] paths
            ? $"waiting for {wanted}, and listening on {string.Join(" and ", paths)}: {advice}"
            : $"waiting for {wanted}: {advice}");
}
