using System.Net;
using System.Net.Sockets;
using PiLocator.Devices.Serial;

namespace PiLocator.Devices.Gps;

/// <summary>The way to an autopilot.</summary>
internal interface IMavlinkLink
{
    string Name { get; }

    /// <summary>What to tell the user when no autopilot is heard.</summary>
    string Complaint { get; }

    /// <summary>How much longer than usual the first message may take.</summary>
    TimeSpan SearchTime { get; }

    void Listen(Understands understands, CancellationToken stop);

    /// <summary>Never waits; false if the frame could not be sent. Any thread may call it.</summary>
    bool Send(byte[] frame);
}

internal sealed class SerialLink(SerialAddress address, Hardware hardware) : IMavlinkLink
{
    private readonly SerialListener _port = new(address, [57_600, 115_200, 921_600, 230_400, 460_800, 38_400], hardware);

    public string Name => $"{_port.Address}";

    public string Complaint => _port.Complaint("MAVLink");

    public TimeSpan SearchTime => _port.SearchTime;

    public void Listen(Understands understands, CancellationToken stop) =>
        _port.Listen(understands, () => stop.IsCancellationRequested);

    public bool Send(byte[] frame) => _port.Write(frame);
}

/// <summary>
/// Listens at an address of this machine, as a ground station does, and answers whoever sends the vehicle's frames.
/// </summary>
internal sealed class UdpLink(NetworkAddress address, TimeProvider clock) : IMavlinkLink
{
    public const int UsualPort = 14550;

    private volatile Peer? _peer;

    public string Name => $"udp:{address}";

    public string Complaint => $"no MAVLink arrives at {Name}: have the autopilot or its router send to this address";

    public TimeSpan SearchTime => TimeSpan.Zero;

    public void Listen(Understands understands, CancellationToken stop)
    {
        using var socket = Bind();
        using var closing = stop.Register(socket.Dispose);
        var buffer = new byte[ushort.MaxValue];
        while (!stop.IsCancellationRequested)
        {
            var sender = socket.LocalEndPoint!;
            var count = socket.ReceiveFrom(buffer, ref sender);
            if (understands(buffer.AsSpan(0, count), clock.GetTimestamp()))
                _peer = new(socket, sender);
        }
    }

    public bool Send(byte[] frame)
    {
        try
        {
            return _peer is { } to && to.Socket.SendTo(frame, to.Address) == frame.Length;
        }
        catch (Exception fault) when (fault is SocketException or ObjectDisposedException)
        {
            return false;
        }
    }

    private Socket Bind()
    {
        Socket? socket = null;
        try
        {
            var host = IPAddress.TryParse(address.Host, out var literal)
                ? literal
                : Dns.GetHostAddresses(address.Host).MinBy(found => found.AddressFamily) ?? IPAddress.None;
            socket = new Socket(host.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
            socket.Bind(new IPEndPoint(host, address.Port));
            return socket;
        }
        catch (SocketException fault)
        {
            socket?.Dispose();
            throw new DeviceException(
                fault.SocketErrorCode == SocketError.AddressAlreadyInUse
                    ? $"another program listens at {Name}: have the router send to a second port for us"
                    : $"cannot listen at {Name}: the address must be this machine's own, or 0.0.0.0 for all of them",
                fault);
        }
    }

    private sealed record Peer(Socket Socket, EndPoint Address);
}
