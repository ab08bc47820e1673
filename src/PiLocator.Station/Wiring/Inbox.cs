using System.Threading.Channels;
using PiLocator.Core.Hunts;

namespace PiLocator.Station.Wiring;

/// <summary>The one way in to the hunt, for readers, solver, keys, buttons and the page alike.</summary>
internal sealed class Inbox
{
    private readonly Channel<News> _news = Channel.CreateBounded<News>(new BoundedChannelOptions(1024) { SingleReader = true });

    public ChannelReader<News> Reader => _news.Reader;

    public ChannelWriter<News> Writer => _news.Writer;

    /// <summary>Never waits. False if the hunt is too far behind to take it.</summary>
    public bool Send(HuntCommand command) => Writer.TryWrite(new News.Command(command));
}
