using System.Net.Sockets;
using System.Runtime.CompilerServices;
using System.Threading.Channels;

namespace PiLocator.Devices;

/// <summary>Carries a device's reports from the thread that reads it to the station, and watches for silence.</summary>
/// <remarks>
/// Every reader is plain blocking code on a thread of its own. So arrivals are stamped on time however busy the station is,
/// and a driver that hangs is noticed like any other silence.
/// </remarks>
internal sealed class Feed<T>
{
    private const int MostWaiting = 256;
    private static readonly TimeSpan WatchPeriod = TimeSpan.FromSeconds(0.5), TimeToClose = TimeSpan.FromSeconds(2.5);

    private readonly Channel<T> reports = Channel.CreateUnbounded<T>(new() { SingleReader = true });
    private readonly TimeProvider clock;
    private volatile Patience? patience;
    private long lastHeard;
    private int waiting;

    private Feed(TimeProvider clock, CancellationToken stop) => (this.clock, Stop) = (clock, stop);

    /// <summary>Cancelled when the station has stopped listening, for whatever reason.</summary>
    public CancellationToken Stop { get; }

    public long Now => clock.GetTimestamp();

    /// <summary>Reports that the station has not finished with.</summary>
    public int Waiting => Volatile.Read(ref waiting);

    /// <summary>Runs <paramref name="read"/>, which returns or throws when the device is lost.</summary>
    /// <param name="name">The device, as the user names it.</param>
    public static async IAsyncEnumerable<T> ReadAsync(
        string name, TimeProvider clock, Action<Feed<T>> read, [EnumeratorCancellation] CancellationToken cancel)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        var feed = new Feed<T>(clock, stop.Token);
        var reader = Task.Factory.StartNew(() => feed.Run(name, read), default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        using var watch = clock.CreateTimer(_ => feed.CheckSilence(), null, WatchPeriod, WatchPeriod);

        // A wait that cannot be cancelled allocates nothing, so cancelling ends the channel instead.
        using var ending = cancel.Register(() => feed.reports.Writer.TryComplete());
        try
        {
            while (await feed.reports.Reader.WaitToReadAsync(CancellationToken.None))
            {
                while (feed.reports.Reader.TryRead(out var report))
                {
                    cancel.ThrowIfCancellationRequested();
                    yield return report;
                    Interlocked.Decrement(ref feed.waiting);
                }
            }
            cancel.ThrowIfCancellationRequested();
        }
        finally
        {
            // The device is closed before anyone opens it again, unless its driver hangs.
            await stop.CancelAsync();
            await reader.WaitAsync(TimeToClose, CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>From now on, this long without a report is a fault.</summary>
    public void Expect(TimeSpan within, Func<string> complaint)
    {
        Volatile.Write(ref lastHeard, Now);
        patience = new(within, complaint);
    }

    /// <summary>Hands a report over. If the station is far behind it waits first, and returns false.</summary>
    public bool Give(T report, int mostWaiting = MostWaiting)
    {
        var promptly = Waiting < mostWaiting;
        while (Waiting >= mostWaiting && !Stop.IsCancellationRequested)
        {
            Volatile.Write(ref lastHeard, Now);
            Thread.Sleep(10);
        }
        Volatile.Write(ref lastHeard, Now);
        Interlocked.Increment(ref waiting);
        reports.Writer.TryWrite(report);
        return promptly;
    }

    private void Run(string name, Action<Feed<T>> read)
    {
        Exception end = new DeviceException($"{name} has closed the connection");
        try
        {
            read(this);
        }
        catch (Exception fault) when (fault is IOException or SocketException)
        {
            end = new DeviceException(end.Message, fault);
        }
        catch (Exception fault)
        {
            end = fault;
        }
        reports.Writer.TryComplete(Stop.IsCancellationRequested ? null : end);
    }

    private void CheckSilence()
    {
        if (patience is { } limit && clock.GetElapsedTime(Volatile.Read(ref lastHeard)) > limit.Within)
            reports.Writer.TryComplete(new DeviceException(limit.Complaint()));
    }

    private sealed record Patience(TimeSpan Within, Func<string> Complaint);
}
