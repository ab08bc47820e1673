using PiLocator.Formats.Gpsd;

namespace PiLocator.Devices.Gps;

/// <summary>A GPS through gpsd, which also speaks the receivers' binary protocols.</summary>
internal sealed class GpsdGps(NetworkAddress address, TimeProvider clock) : IGpsSource
{
    // gpsd may first have to open the receiver and find its speed.
    private static readonly TimeSpan FirstReport = TimeSpan.FromSeconds(15), Silence = TimeSpan.FromSeconds(5);

    public string Name => $"gpsd:{address}";

    public IAsyncEnumerable<GpsReport> ReadAsync(CancellationToken cancel) =>
        Feed<GpsReport>.ReadAsync(Name, clock, Watch, cancel);

    /// <summary>The ports of the receivers that gpsd knows; null if no gpsd answers.</summary>
    public async Task<string[]?> ReceiversAsync(CancellationToken cancel)
    {
        try
        {
            return await Feed<string[]>.ReadAsync(Name, clock, AskForReceivers, cancel).FirstAsync(cancel);
        }
        catch (DeviceException)
        {
            return null;
        }
    }

    private void AskForReceivers(Feed<string[]> feed)
    {
        feed.Expect(Silence, Complaint);
        var lists = Converse("?DEVICES;\n", feed.Stop).Select(GpsdDecoder.Receivers).OfType<string[]>();
        if (lists.FirstOrDefault() is { } found)
            feed.Give(found);
    }

    private void Watch(Feed<GpsReport> feed)
    {
        var decoder = new GpsdDecoder();
        feed.Expect(FirstReport, Complaint);
        foreach (var line in Converse("""?WATCH={"enable":true,"json":true};""" + "\n", feed.Stop))
        {
            foreach (var report in decoder.Push(line, feed.Now))
            {
                feed.Expect(Silence, Complaint);
                feed.Give(new(report.Fix, report.Arrived));
            }
        }
    }

    private string Complaint() => $"gpsd at {address} reports no GPS: plug one in, and see whether 'cgps' shows it";

    private IEnumerable<string> Converse(string request, CancellationToken stop)
    {
        using var stream = address.Connect("gpsd", stop);
        stream.Write(System.Text.Encoding.ASCII.GetBytes(request));
        var lines = new LineSplitter(longest: 16_384);
        var buffer = new byte[4096];
        while (stream.Read(buffer) is > 0 and var count)
        {
            foreach (var line in lines.Push(buffer.AsSpan(0, count)))
                yield return line;
        }
    }
}
