using System.Net.Sockets;
using System.Text;
using PiLocator.Formats.Tables;
using PiLocator.Formats.Text;
using PiLocator.Space.Tracking;

namespace PiLocator.Devices.Rotators;

/// <summary>
/// One connection to Hamlib's rotctld. After a <see cref="DeviceException"/> it is out of step, and must be dropped.
/// </summary>
/// <remarks>
/// A command is a line. <c>P az el</c> and <c>S</c> answer <c>RPRT 0</c>; <c>p</c> answers two numbers; any may answer
/// <c>RPRT -n</c> instead. <c>\dump_state</c> answers the protocol's version, the model and the four limits, which
/// Hamlib 4.5 writes as <c>name=value</c> and follows with more, up to <c>done</c>.
/// </remarks>
internal sealed class Rotctld(NetworkAddress address, TimeSpan patience) : IDisposable
{
    private const int MostStateLines = 100;

    private readonly Socket _socket = new(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
    private readonly LineSplitter _splitter = new();
    private readonly Queue<string> _lines = [];
    private readonly byte[] _buffer = new byte[256];

    /// <summary>Connects, and returns the rotator's limits; the usual ones if the server does not tell them.</summary>
    public async Task<(Look Least, Look Most)> OpenAsync()
    {
        await InTime(async token => await _socket.ConnectAsync(address.Host, address.Port, token));
        if ((await AskAsync(@"\dump_state")).StartsWith("RPRT", StringComparison.Ordinal))
            return (new(0, 0), new(360, 90));

        await ReadAsync();
        string[] limits = [await ReadAsync(), await ReadAsync(), await ReadAsync(), await ReadAsync()];
        for (var more = limits[0].Contains('=', StringComparison.Ordinal) ? MostStateLines : 0; more > 0; more--)
        {
            if (await ReadAsync() == "done")
                break;
        }

        return (new(Number(limits[0]), Number(limits[2])), new(Number(limits[1]), Number(limits[3])));
    }

    public async Task<Look> PositionAsync() => new(Number(await AskAsync("p")), Number(await ReadAsync()));

    public Task PointAsync(Look look) => OrderAsync($"P {look.AzimuthDeg:F2} {look.ElevationDeg:F2}");

    public Task StopAsync() => OrderAsync("S");

    public void Dispose() => _socket.Dispose();

    private async Task OrderAsync(string command)
    {
        if (await AskAsync(command) is not "RPRT 0" and var answer)
            throw new DeviceException(
                $"rotctld at {address} answered {TextInput.Quote(answer)} to '{command}'; check the rotator and its cable");
    }

    private async Task<string> AskAsync(string command)
    {
        await InTime(async token => await _socket.SendAsync(Encoding.ASCII.GetBytes($"{command}\n"), token));
        return await ReadAsync();
    }

    private async Task<string> ReadAsync()
    {
        await InTime(async token =>
        {
            while (_lines.Count == 0)
            {
                var length = await _socket.ReceiveAsync(_buffer, token);
                if (length == 0)
                    throw new SocketException((int)SocketError.ConnectionReset);
                _splitter.Push(_buffer.AsSpan(0, length)).ForEach(_lines.Enqueue);
            }
        });
        return _lines.Dequeue().Trim();
    }

    // A server in a decimal-comma locale writes its numbers so.
    private double Number(string line) => NumberText.Plain(line.Split('=')[^1].Replace(',', '.'))
        ?? throw new DeviceException(
            $"rotctld at {address} answered {TextInput.Quote(line)} where an angle belongs; check the rotator and its cable");

    private async Task InTime(Func<CancellationToken, Task> work)
    {
        using var timeout = new CancellationTokenSource(patience);
        try
        {
            await work(timeout.Token);
        }
        catch (Exception fault) when (fault is SocketException or OperationCanceledException)
        {
            var cause = (fault as SocketException)?.SocketErrorCode ?? SocketError.TimedOut;
            throw new DeviceException($"no rotctld answers at {address} ({cause}): start it, or check the address", fault);
        }
    }
}
