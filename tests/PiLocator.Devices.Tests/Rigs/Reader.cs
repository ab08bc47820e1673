using System.Collections.Concurrent;
using PiLocator.Devices.Radios;

namespace PiLocator.Devices.Tests.Rigs;

/// <summary>Reads a source as the station does, connecting again after each fault, and keeps what comes.</summary>
internal sealed class Reader<T> : IAsyncDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly Task _reading;

    public Reader(ISource<T> source) => (Source, _reading) = (source, Task.Run(() => ReadAsync(source)));

    public ISource<T> Source { get; }

    public ConcurrentQueue<T> Reports { get; } = new();

    public ConcurrentQueue<string> Faults { get; } = new();

    /// <summary>The first report of a kind that fits, once it has come.</summary>
    public async Task<TKind> Report<TKind>(Func<TKind, bool>? fits = null) where TKind : T
    {
        await Until(() => Reports.OfType<TKind>().Any(fits ?? (_ => true)));
        return Reports.OfType<TKind>().First(fits ?? (_ => true));
    }

    /// <summary>The first fault with these words, once it has come.</summary>
    public async Task<string> Fault(string words)
    {
        await Until(() => Faults.Any(fault => fault.Contains(words, StringComparison.Ordinal)));
        return Faults.First(fault => fault.Contains(words, StringComparison.Ordinal));
    }

    public async Task Until(Func<bool> condition)
    {
        for (var giveUp = Environment.TickCount64 + 60_000; !condition(); await Task.Delay(10))
        {
            if (_reading.IsFaulted)
                await _reading;
            Assert.True(Environment.TickCount64 < giveUp,
                $"Gave up after {Reports.Count} reports, and: {string.Join(" | ", Faults.Distinct())}");
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => _reading);
    }

    private async Task ReadAsync(ISource<T> source)
    {
        while (true)
        {
            var fault = await Assert.ThrowsAnyAsync<Exception>(async () =>
            {
                await foreach (var report in source.ReadAsync(_stop.Token))
                    Reports.Enqueue(
                        report is SampleBlock block ? (T)(object)(block with { Samples = block.Samples.ToArray() }) : report);
            });
            Faults.Enqueue(fault is DeviceException ? fault.Message : throw fault);
            await Task.Delay(50, _stop.Token);
        }
    }
}
