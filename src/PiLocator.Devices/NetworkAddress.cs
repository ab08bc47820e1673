using System.Globalization;
using System.Net.Sockets;
using PiLocator.Core;

namespace PiLocator.Devices;

internal sealed record NetworkAddress(string Host, int Port)
{
    public static NetworkAddress LocalGpsd { get; } = new("127.0.0.1", 2947);

    /// <summary>HOST:PORT, with an IPv6 address in brackets. HOST alone will do where the protocol has a usual port.</summary>
    public static NetworkAddress Parse(string text, int? usualPort = null)
    {
        var colon = text.EndsWith(']') ? -1 : text.LastIndexOf(':');
        var host = (colon < 0 ? text : text[..colon]).Trim('[', ']');
        var port = colon < 0 ? usualPort
            : ushort.TryParse(text.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number
            : null;
        return port > 0 && !host.All(char.IsAsciiDigit) && Uri.CheckHostName(host) != UriHostNameType.Unknown
            ? new(host, port.Value)
            : throw new InputException($"'{text}' is not HOST:PORT, such as 127.0.0.1:{usualPort ?? 1234}");
    }

    /// <summary>
    /// A blocking connection that closes when <paramref name="stop"/> is cancelled, which ends a read under way.
    /// </summary>
    public NetworkStream Connect(string server, CancellationToken stop)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        stop.Register(socket.Dispose);
        try
        {
            socket.Connect(Host, Port);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch (SocketException fault)
        {
            throw new DeviceException(
                $"no {server} answers at {this} ({fault.SocketErrorCode}): start it, or check the address", fault);
        }
    }

    public override string ToString() => Host.Contains(':', StringComparison.Ordinal) ? $"[{Host}]:{Port}" : $"{Host}:{Port}";
}
