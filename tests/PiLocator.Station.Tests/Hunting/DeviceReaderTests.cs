using System.Runtime.CompilerServices;
using Microsoft.Extensions.Logging.Abstractions;
using PiLocator.Devices;
using PiLocator.Station.Services;

namespace PiLocator.Station.Tests.Hunting;

public sealed class DeviceReaderTests
{
    /// <summary>A service that ends faulted gives the station its exit status.</summary>
    [Fact]
    public async Task A_device_that_fails_just_as_the_station_stops_is_no_fault()
    {
        var cancel = TestContext.Current.CancellationToken;
        var gps = new FailsOnStop();
        using var reader = new Reader(gps);
        await reader.StartAsync(cancel);
        await gps.Opened.Task.WaitAsync(cancel);

        await reader.StopAsync(cancel);

        Assert.Equal(TaskStatus.Canceled, reader.ExecuteTask!.Status);
    }

    private sealed class FailsOnStop : ISource<int>
    {
        public TaskCompletionSource Opened { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public string Name => "missing";

        public async IAsyncEnumerable<int> ReadAsync([EnumeratorCancellation] CancellationToken cancel)
        {
            yield return 0;
            Opened.SetResult();
            await Task.Delay(Timeout.Infinite, cancel).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            throw new DeviceException("the GPS is not there");
        }
    }

    private sealed class Reader(ISource<int> source)
        : DeviceReader<int>("GPS", source, new(TimeProvider.System), TimeProvider.System, NullLogger.Instance)
    {
        protected override ValueTask TakeAsync(int report, CancellationToken stop) => default;

        protected override ValueTask LoseAsync(string cause, CancellationToken stop) => default;
    }
}
