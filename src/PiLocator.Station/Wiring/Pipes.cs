using System.Threading.Channels;
using PiLocator.Core.Hunts;
using PiLocator.Station.Journals;

namespace PiLocator.Station.Wiring;

/// <summary>The channels between stages, other than the hunt's <see cref="Inbox"/>. All are bounded.</summary>
internal sealed class Pipes
{
    /// <summary>From the ping reader to the ping filter.</summary>
    public Channel<News> Beeps { get; } = Channel.CreateBounded<News>(1024);

    /// <summary>From the GPS reader to the detector's search for faint beeps. With no radio, only the latest are kept.</summary>
    public Channel<News.Fix> Track { get; } = Latest<News.Fix>(64);

    /// <summary>From the hunt to the ping reader.</summary>
    public Channel<Order> Orders { get; } = Latest<Order>(8);

    /// <summary>From the hunt to the solver.</summary>
    public Channel<Problem> Problems { get; } = Latest<Problem>(1);

    /// <summary>From the hunt to the journal: some twenty minutes' worth, should the card stall.</summary>
    public Channel<(HuntHeader Hunt, HuntEntry Entry)> Entries { get; } = Channel.CreateBounded<(HuntHeader, HuntEntry)>(16_384);

    /// <summary>From the ping reader to the recorder: some five minutes of the band around the beacon.</summary>
    public Channel<(Clip Clip, float[] Samples)> Band { get; } = Channel.CreateBounded<(Clip, float[])>(1024);

    /// <summary>Waits until every beep that has been heard so far is in the latest snapshot's answer.</summary>
    public async Task CatchUpAsync()
    {
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        await Beeps.Writer.WriteAsync(new News.CatchUp(done));
        await done.Task;
    }

    private static Channel<T> Latest<T>(int count) =>
        Channel.CreateBounded<T>(new BoundedChannelOptions(count) { FullMode = BoundedChannelFullMode.DropOldest });
}
